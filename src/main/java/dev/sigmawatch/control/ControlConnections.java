package dev.sigmawatch.control;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The clients of the control socket. Each has its own thread, so a silent one delays nobody. */
final class ControlConnections {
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
  private final Semaphore room = new Semaphore(MAX_REQUESTS);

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
        ControlSocket.writeReply(false, List.of(Text.cause(refusal)), new DataOutputStream(reply));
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
    ControlRequest request =
        ControlSocket.readRequest(
            new DataInputStream(new BufferedInputStream(Channels.newInputStream(client))));
    client.configureBlocking(false);
    if (!silent.remove(client) || !room.tryAcquire()) {
      throw new BadInputException("nothing was changed: too many commands are waiting; try again");
    }
    try {
      synchronized (this) {
        return handler.handle(request, () -> stillWaits(client, request));
      }
    } finally {
      room.release();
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
