package dev.sigmawatch.control;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.store.Account;
import dev.sigmawatch.store.DaemonMark;
import dev.sigmawatch.store.StoredStations;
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
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Gets an operator's request carried out: by the daemon if one runs, and else on its files. */
public final class ControlClient {
  private static final int TIMEOUT_SECONDS = 20;

  /** A daemon makes a removed folder again within a second, and its socket within another. */
  private static final long SOCKET_WAIT_NANOS = TimeUnit.SECONDS.toNanos(3);

  private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  private ControlClient() {}

  /** Returns what to tell the operator, or throws {@link BadInputException}. */
  public static List<String> submit(Path stateDir, ControlRequest request) {
    HostClock clock = HostClock.SYSTEM;
    long deadline = clock.nanos() + SOCKET_WAIT_NANOS;
    while (true) {
      List<String> reply = askIfListening(ControlSocket.in(stateDir), request);
      if (reply != null) {
        return reply;
      }
      if (clock.nanos() - deadline > 0) {
        requireNoDaemon(stateDir);
      }
      if (DaemonMark.bearers(stateDir).isEmpty()) {
        return applyOffline(stateDir, request);
      }
      clock.await(new CompletableFuture<>(), clock.nanos() + RETRY_NANOS);
    }
  }

  private static @Nullable List<String> askIfListening(Path socket, ControlRequest request) {
    if (!Files.exists(socket)) {
      return null;
    }
    if (!Files.isWritable(socket)) {
      throw BadInputException.cannot(
          "use", socket, new IOException("permission denied; run as the daemon's user or root"));
    }
    try (SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX)) {
      ControlSocket.reach(socket, channel::connect);
      return ask(channel, request);
    } catch (ConnectException leftByAKilledDaemon) {
      return null;
    } catch (IOException e) {
      throw BadInputException.cannot("use", socket, e);
    }
  }

  private static List<String> applyOffline(Path stateDir, ControlRequest request) {
    try (StoredStations latches = StoredStations.open(stateDir)) {
      // Again under the lock, which keeps any later daemon from starting.
      requireNoDaemon(stateDir);
      return request.applyTo(latches, new Account(accountOfThisProcess(), sudoUser()));
    }
  }

  /** Asks the operating system, since the command line can set the property {@code user.name}. */
  private static String accountOfThisProcess() {
    return ProcessHandle.current().info().user().orElseGet(ControlClient::numberOfThisAccount);
  }

  /** For an account without a name, as in a container. */
  private static String numberOfThisAccount() {
    try {
      return Files.getOwner(Path.of("/proc/self")).getName();
    } catch (IOException notLinux) {
      return "unknown";
    }
  }

  private static String sudoUser() {
    return Objects.requireNonNullElse(System.getenv("SUDO_USER"), "");
  }

  private static void requireNoDaemon(Path stateDir) {
    List<DaemonMark.Bearer> daemons = DaemonMark.bearers(stateDir);
    if (!daemons.isEmpty()) {
      throw new BadInputException(
          "nothing was changed: a daemon ("
              + daemons.get(0)
              + ") runs on "
              + stateDir
              + " but has no control socket there, as when it cannot write to the folder; see its log, and repair the folder or stop the daemon");
    }
  }

  private static List<String> ask(SocketChannel channel, ControlRequest request) {
    Scheduler timer = HostClock.SYSTEM.newScheduler("control-timer");
    timer.after(TimeUnit.SECONDS.toNanos(TIMEOUT_SECONDS), () -> ControlSocket.close(channel));
    try {
      DataOutputStream out =
          new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(channel)));
      ControlSocket.writeRequest(request, sudoUser(), out);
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
