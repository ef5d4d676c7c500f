package dev.sigmawatch.service;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.LayoutBase;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.spi.ContextAwareBase;
import dev.sigmawatch.diagnostic.Text;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.slf4j.LoggerFactory;

/**
 * Sends the log to standard error, one line an event. Logback finds this class as a service on the
 * first use of a logger, which spares it the search for XML and the parsing of it.
 */
public final class Logging extends ContextAwareBase implements Configurator {
  /** Names the level: error, warn, info (the default) or debug. */
  private static final String LEVEL_VARIABLE = "SIGMAWATCH_LOG";

  private static final String APPENDER = "stderr";
  private static final int QUEUED_LINES = 8192;
  private static final int FLUSH_MILLIS = 200;

  @Override
  public ExecutionStatus configure(LoggerContext context) {
    LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
    encoder.setContext(context);
    encoder.setCharset(StandardCharsets.UTF_8);
    encoder.setLayout(new Line());
    encoder.start();

    ConsoleAppender<ILoggingEvent> appender = new ConsoleAppender<>();
    appender.setContext(context);
    appender.setName(APPENDER);
    appender.setTarget("System.err");
    appender.setEncoder(encoder);
    appender.start();

    // Libraries stay at WARN whatever is asked: their debug output can hold a request's password.
    Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
    root.setLevel(Level.WARN);
    root.addAppender(appender);
    context
        .getLogger("dev.sigmawatch")
        .setLevel(Level.toLevel(System.getenv(LEVEL_VARIABLE), Level.INFO));
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }

  /**
   * Moves the writing to its own thread, so that a full pipe drops log lines and blocks no station.
   *
   * @return what to run before the process ends, to write what still waits
   */
  public static Runnable inBackground() {
    Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    AsyncAppender queue = new AsyncAppender();
    queue.setContext(root.getLoggerContext());
    queue.setQueueSize(QUEUED_LINES);
    queue.setNeverBlock(true);
    queue.setMaxFlushTime(FLUSH_MILLIS);
    queue.addAppender(root.getAppender(APPENDER));
    queue.start();
    root.addAppender(queue);
    root.detachAppender(APPENDER);
    return queue::stop;
  }

  /** UTC time, level and message. A stack trace is indented, so it cannot pass for an event. */
  static final class Line extends LayoutBase<ILoggingEvent> {
    @Override
    public String doLayout(ILoggingEvent event) {
      String level = event.getLevel().toString();
      StringBuilder line = new StringBuilder(160);
      line.append(Instant.ofEpochSecond(event.getTimeStamp() / 1000))
          .append(' ')
          .append(level)
          .append(" ".repeat(6 - level.length()))
          .append(Text.printable(String.valueOf(event.getFormattedMessage())))
          .append('\n');
      IThrowableProxy failure = event.getThrowableProxy();
      if (failure != null) {
        for (String frame : ThrowableProxyUtil.asString(failure).lines().toList()) {
          line.append("    ").append(Text.printable(frame.strip())).append('\n');
        }
      }
      return line.toString();
    }
  }
}
