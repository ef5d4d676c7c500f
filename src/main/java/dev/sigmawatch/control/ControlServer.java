package dev.sigmawatch.control;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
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
    List<String> handle(ControlRequest request, BooleanSupplier clientWaits);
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
                  + "; until then, reset and exclude need the daemon stopped"));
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
}
