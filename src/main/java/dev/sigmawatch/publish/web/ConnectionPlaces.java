package dev.sigmawatch.publish.web;

import io.netty.channel.Channel;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Limits the HTTP connections so that pages, event streams and silent peers cannot lock out a
 * health probe or a scrape. Once all keep-alive (lasting) slots are taken, a connection gets a
 * spare slot for one request. When those are taken too, the oldest spare connection is closed. Used
 * on the listener's thread only.
 */
@SuppressWarnings("FutureReturnValueIgnored") // nothing waits on a close
final class ConnectionPlaces {
  private final int maxLasting;
  private final int maxSpare;
  private final Set<Channel> lasting = new HashSet<>();

  /** Oldest first. */
  private final Set<Channel> spare = new LinkedHashSet<>();

  /** The spare connections that have asked for a probe or a scrape. They are closed last. */
  private final Set<Channel> monitoring = new HashSet<>();

  ConnectionPlaces(int maxLasting, int maxSpare) {
    this.maxLasting = maxLasting;
    this.maxSpare = maxSpare;
  }

  /** Gives a new connection a place until it closes. */
  void admit(Channel connection) {
    if (lasting.size() < maxLasting) {
      lasting.add(connection);
    } else {
      if (spare.size() >= maxSpare) {
        closeOldestSpare();
      }
      spare.add(connection);
    }
    connection.closeFuture().addListener(closed -> free(connection));
  }

  /** Whether the connection may stay open after an answer, or carry an event stream. */
  boolean isLasting(Channel connection) {
    return lasting.contains(connection);
  }

  void markMonitoring(Channel connection) {
    if (spare.contains(connection)) {
      monitoring.add(connection);
    }
  }

  private void closeOldestSpare() {
    Channel oldest =
        spare.stream()
            .filter(connection -> !monitoring.contains(connection))
            .findFirst()
            .orElseGet(() -> spare.iterator().next());
    free(oldest);
    // From the head of the pipeline, so that TLS does not first wait to send its close_notify.
    oldest.pipeline().firstContext().close();
  }

  private void free(Channel connection) {
    lasting.remove(connection);
    spare.remove(connection);
    monitoring.remove(connection);
  }
}
