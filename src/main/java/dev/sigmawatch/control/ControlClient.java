package dev.sigmawatch.control;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.store.Latches;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Gets an operator's request carried out: by the daemon if one runs, and else on its files. */
@Internal
public final class ControlClient {
  private static final int PATIENCE_SECONDS = 20;

  private ControlClient() {}

  /** Returns what to tell the operator, or throws {@link BadInputException}. */
  public static List<String> submit(Path stateDir, ControlRequest request) {
    Path socket = ControlSocket.in(stateDir);
    if (Files.exists(socket)) {
      if (!Files.isWritable(socket)) {
        throw BadInputException.cannot(
            "use", socket, new IOException("permission denied; run as the daemon's user or root"));
      }
      try (SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX)) {
        ControlSocket.reach(socket, channel::connect);
        return ask(channel, request);
      } catch (ConnectException nobodyListens) {
        // A daemon that was killed has left it behind. The folder's lock settles the matter.
      } catch (IOException e) {
        throw BadInputException.cannot("use", socket, e);
      }
    }
    try (Latches latches = Latches.open(stateDir)) {
      return request.applyTo(latches);
    }
  }

  private static List<String> ask(SocketChannel channel, ControlRequest request) {
    Scheduler timer = HostClock.SYSTEM.newScheduler("control-timer");
    timer.after(TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS), () -> ControlSocket.close(channel));
    try {
      DataOutputStream out =
          new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(channel)));
      ControlSocket.writeRequest(request, out);
      out.flush();
      return ControlSocket.readReply(
          new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel))));
    } catch (IOException e) {
      throw new BadInputException(
          "the daemon did not answer, so this may or may not have been done; see its log and its page",
          e);
    } finally {
      timer.close(Duration.ZERO);
    }
  }
}
