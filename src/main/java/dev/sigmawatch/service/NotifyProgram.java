package dev.sigmawatch.service;

import dev.sigmawatch.diagnostic.Text;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends messages to systemd by running systemd-notify, which needs no native library of ours. The
 * message then comes from a child process, so the unit needs NotifyAccess=all.
 */
final class NotifyProgram implements Consumer<String> {
  private static final Logger LOG = LoggerFactory.getLogger(NotifyProgram.class);

  /** The program itself waits up to 5 s for systemd to take the message. */
  private static final int PATIENCE_SECONDS = 6;

  /** A short queue, since a late WATCHDOG=1 would vouch for a daemon that has hung meanwhile. */
  private final Executor sender =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(2),
          new DefaultThreadFactory("systemd-notify", true),
          new ThreadPoolExecutor.DiscardPolicy());

  private boolean failureLogged;

  /** Returns at once. */
  @Override
  public void accept(String message) {
    sender.execute(() -> run(message));
  }

  private void run(String message) {
    try {
      Process program =
          new ProcessBuilder("systemd-notify", message)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      if (!program.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        program.destroyForcibly();
        logFirstFailure("it did not finish");
      } else if (program.exitValue() != 0) {
        logFirstFailure("its exit status is " + program.exitValue());
      }
    } catch (IOException e) {
      logFirstFailure(Text.cause(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void logFirstFailure(String cause) {
    if (!failureLogged) {
      failureLogged = true;
      LOG.error(
          "cannot notify systemd with systemd-notify: {}. It will restart the daemon.", cause);
    }
  }
}
