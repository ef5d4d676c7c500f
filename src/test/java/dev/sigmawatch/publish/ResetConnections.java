package dev.sigmawatch.publish;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import org.slf4j.LoggerFactory;

/**
 * Connects and resets, as a load balancer's TCP check does, and records what is logged meanwhile.
 */
public final class ResetConnections implements AutoCloseable {
  private final Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
  private final ListAppender<ILoggingEvent> log = new ListAppender<>();

  public ResetConnections() {
    log.start();
    root.addAppender(log);
  }

  public void make(InetSocketAddress server, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      try (Socket socket = new Socket()) {
        socket.setSoLinger(true, 0);
        socket.connect(server);
      }
    }
  }

  public List<String> logLines() {
    synchronized (log) {
      return log.list.stream().map(ILoggingEvent::getFormattedMessage).toList();
    }
  }

  @Override
  public void close() {
    root.detachAppender(log);
  }
}
