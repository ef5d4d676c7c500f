package dev.sigmawatch.control;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.store.Account;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import jdk.net.ExtendedSocketOptions;
import org.jspecify.annotations.Nullable;

/** Answers on the state folder's control socket, which only the daemon's user and root can use. */
public final class ControlServer implements AutoCloseable {
  private static final long CHECK_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** Carries out requests, one at a time. */
  @FunctionalInterface
  public interface Handler {
    /**
     * Returns the lines of the reply, or throws {@link BadInputException}.
     *
     * @param clientWaits to be asked just before anything is changed; it never blocks
     */
    List<String> handle(ControlRequest request, Account account, BooleanSupplier clientWaits);
  }

  private final Path socket;
  private final BooleanSupplier folderIsOurs;
  private final ControlConnections connections;
  private final Consumer<Notice> notices;
  private final Scheduler timer;
  private final Scheduler serving;
  private volatile @Nullable ServerSocketChannel listening;

  /**
   * Starts to listen. If that fails, or the socket is deleted, it tries again each second.
   *
   * @param folderIsOurs whether this process holds the folder's lock
   */
  public ControlServer(
      Path stateDir,
      BooleanSupplier folderIsOurs,
      Handler handler,
      Consumer<Notice> notices,
      HostClock clock) {
    socket = ControlSocket.in(stateDir);
    this.folderIsOurs = folderIsOurs;

    this.notices = notices;
    timer = clock.newScheduler("control-timer");
    serving = clock.newScheduler("control");
    connections = new ControlConnections(handler, notices, timer, clock);
    keepListening();
    timer.every(CHECK_NANOS, this::keepListening);
  }

  private void keepListening() {
    ServerSocketChannel before = listening;
    if ((before != null && before.isOpen() && Files.exists(socket))
        || !folderIsOurs.getAsBoolean()) {
      return;
    }
    stopListening();
    try {
      ServerSocketChannel channel = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
      listening = channel;
      bind(channel);
      serving.execute(() -> serve(channel));
    } catch (IOException | UnsupportedOperationException e) {
      stopListening();
      notices.accept(
          Notice.warning(
              "control",
              "cannot listen on "
                  + socket
                  + ": "
                  + Text.cause(e)
                  + "; until then, reset, exclude and adopt need the daemon stopped"));
    }
  }

  /** The socket is made in a private folder, so that it is never open to others, whatever umask. */
  private void bind(ServerSocketChannel channel) throws IOException {
    Path folder = Files.createTempDirectory(socket.resolveSibling(""), "control");
    Path draft = folder.resolve("s");
    try {
      ControlSocket.reach(draft, channel::bind);
      Files.setPosixFilePermissions(draft, PosixFilePermissions.fromString("rw-------"));
      Files.move(draft, socket, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
      Files.delete(folder);
    }
  }

  private void serve(ServerSocketChannel channel) {
    try {
      while (channel.isOpen()) {
        connections.add(channel.accept());
      }
    } catch (IOException closedOrOutOfDescriptors) {
      ControlSocket.close(channel);
    }
  }

  private void stopListening() {
    ServerSocketChannel channel = listening;
    listening = null;
    if (channel != null) {
      ControlSocket.close(channel);
    }
  }

  /** To be called while the folder is still locked, so that no other daemon's socket is deleted. */
  @Override
  public void close() {
    timer.close(Duration.ZERO);
    boolean ours = listening != null && folderIsOurs.getAsBoolean();
    stopListening();
    serving.close(Duration.ZERO);
    connections.closeSilent();
    try {
      if (ours) {
        Files.deleteIfExists(socket);
      }
    } catch (IOException e) {
      // A command finds that nobody listens, and the next daemon replaces it.
    }
  }

  /** The clients of the control socket. Each has its own thread, so a silent one delays nobody. */
  private static final class ControlConnections {
    /** Past this, the client that has been silent longest is cut off. */
    private static final int MAX_SILENT = 16;

    /** Past this many whole requests that wait their turn, the next is refused. */
    private static final int MAX_REQUESTS = 64;

    private static final long SILENCE_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final ControlServer.Handler handler;
    private final Consumer<Notice> notices;
    private final Scheduler timer;
    private final HostClock clock;
    private final Queue<SocketChannel> silent = new ConcurrentLinkedQueue<>();
    private final Semaphore requestPermits = new Semaphore(MAX_REQUESTS);

    ControlConnections(
        ControlServer.Handler handler, Consumer<Notice> notices, Scheduler timer, HostClock clock) {
      this.handler = handler;
      this.notices = notices;
      this.timer = timer;
      this.clock = clock;
    }

    void add(SocketChannel client) {
      SocketChannel oldest = silent.peek();
      if (oldest != null && silent.size() >= MAX_SILENT) {
        cutOffIfSilent(oldest);
      }
      silent.add(client);
      Scheduler.Timer cutOff = timer.after(SILENCE_NANOS, () -> cutOffIfSilent(client));
      Scheduler thread = clock.newScheduler("control-client");
      thread.execute(
          () -> {
            serve(client);
            cutOff.cancel();
            thread.close(Duration.ZERO);
          });
    }

    void closeSilent() {
      silent.forEach(this::cutOffIfSilent);
    }

    private void cutOffIfSilent(SocketChannel client) {
      if (silent.remove(client)) {
        ControlSocket.close(client);
      }
    }

    private void serve(SocketChannel client) {
      try (client) {
        ByteArrayOutputStream reply = new ByteArrayOutputStream();
        try {
          ControlSocket.writeReply(true, carryOut(client), new DataOutputStream(reply));
        } catch (BadInputException refusal) {
          ControlSocket.writeReply(
              false, List.of(Text.cause(refusal)), new DataOutputStream(reply));
        }
        // A reply is far smaller than the socket's buffer, so one write takes it whole.
        client.write(ByteBuffer.wrap(reply.toByteArray()));
      } catch (IOException gone) {
        // The client sent half a request, or did not wait for the reply.
      } catch (RuntimeException failure) {
        notices.accept(
            Notice.warning(
                "control-failure", "a command failed. This is a bug; report it: " + failure));
      } finally {
        silent.remove(client);
      }
    }

    private List<String> carryOut(SocketChannel client) throws IOException {
      String peer = client.getOption(ExtendedSocketOptions.SO_PEERCRED).user().getName();
      ControlSocket.Received received =
          ControlSocket.readRequest(
              new DataInputStream(new BufferedInputStream(Channels.newInputStream(client))), peer);
      ControlRequest request = received.request();
      client.configureBlocking(false);
      if (!silent.remove(client) || !requestPermits.tryAcquire()) {
        throw new BadInputException(
            "nothing was changed: too many commands are waiting; try again");
      }
      try {
        synchronized (this) {
          return handler.handle(request, received.account(), () -> stillWaits(client, request));
        }
      } finally {
        requestPermits.release();
      }
    }

    /** A client sends nothing after its request, so there is only the end of the stream to read. */
    private boolean stillWaits(SocketChannel client, ControlRequest request) {
      try {
        if (client.read(ByteBuffer.allocate(1)) == 0) {
          return true;
        }
      } catch (IOException reset) {
        // The client has gone, as at the end of the stream.
      }
      notices.accept(
          Notice.warning(
              "control-abandoned",
              "a command on "
                  + request.target()
                  + " was not carried out, as its client had given up"));
      return false;
    }
  }
}
