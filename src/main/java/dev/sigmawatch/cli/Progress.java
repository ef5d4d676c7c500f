package dev.sigmawatch.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.DoubleConsumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * A progress bar on standard error, if that is a terminal and the work takes over 0.5 s. It takes
 * the fraction that is done, and is wiped on close.
 */
final class Progress implements DoubleConsumer, AutoCloseable {
  private static final long QUIET_NANOS = 500_000_000;
  private static final int STEPS = 1000;
  private static final int WIDTH = 78;
  private static final String WIPE_LINE = "\033[K";

  private final String task;
  private final boolean terminal = isTerminal();
  private final long startNanos = System.nanoTime();
  private @Nullable ProgressBar bar;
  private boolean closed;

  /** The task is a word or two, such as "Reading". */
  Progress(String task) {
    this.task = task;
  }

  /** Asks about standard error, since System.console() looks only at standard input and output. */
  @SuppressWarnings("SystemConsoleNull") // Only a fallback, and right on Java 17 and 25.
  private static boolean isTerminal() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException notLinux) {
      return System.console() != null;
    }
  }

  @Override
  public void accept(double fraction) {
    if (!terminal || System.nanoTime() - startNanos < QUIET_NANOS) {
      return;
    }
    if (bar == null) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(task)
              .setInitialMax(STEPS)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
              .build();
    }
    bar.stepTo(Math.round(fraction * STEPS));
  }

  /** The cursor goes back to the start, so that a log line replaces the bar. */
  private synchronized void draw(String line) {
    if (!closed) {
      System.err.print(line + WIPE_LINE + "\r");
      System.err.flush();
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      synchronized (this) {
        draw("");
        closed = true;
      }
      bar.close();
    }
  }
}
