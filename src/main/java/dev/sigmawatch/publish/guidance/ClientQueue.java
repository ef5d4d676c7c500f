package dev.sigmawatch.publish.guidance;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusJson;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.SocketChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The lines that wait to be sent to one client. Netty would queue bytes without limit, so a line
 * stays here, unencoded and shared with other clients, until the socket has room for it.
 */
// A write or close that fails closes the channel, and the server hears of that.
@SuppressWarnings("FutureReturnValueIgnored")
final class ClientQueue {
  private final SocketChannel channel;
  private final StatusEncoder encoder;
  private final HostClock clock;
  private final Deque<QueuedLine> queue = new ArrayDeque<>();
  private Set<String> stations;
  private boolean wantsSatellites = true;
  private long queuedBytes;

  /** When the socket last took a line, or a line entered the empty queue. */
  private long lastProgressNanos;

  private long seq;
  private boolean sending;
  private boolean unflushed;
  private boolean finishing;
  private boolean dropped;
  private boolean inputEnded;

  /** A queued line. Its station is null when it concerns the connection itself. */
  record QueuedLine(@Nullable String station, OutgoingLine line, long sinceNanos) {}

  ClientQueue(SocketChannel channel, Set<String> stations, StatusEncoder encoder, HostClock clock) {
    this.channel = channel;
    this.encoder = encoder;
    this.clock = clock;
    this.stations = stations;
  }

  SocketChannel channel() {
    return channel;
  }

  Set<String> stations() {
    return stations;
  }

  boolean wantsSatellites() {
    return wantsSatellites;
  }

  void subscribe(Set<String> wanted, boolean withSatellites) {
    wantsSatellites = withSatellites;
    stations = wanted;
    queue.removeIf(queued -> !wants(queued));
    queuedBytes = queue.stream().mapToLong(queued -> queued.line().size()).sum();
  }

  /** Queues the line if it is for this client. */
  void offer(QueuedLine queued) {
    if (wants(queued)) {
      if (queue.isEmpty()) {
        lastProgressNanos = queued.sinceNanos();
      }
      queue.add(queued);
      queuedBytes += queued.line().size();
    }
  }

  /** Writes as much as the socket takes, but may leave the last few kilobytes for {@link #send}. */
  void write() {
    // A flush that makes the channel writable comes back here, from within the loop below.
    if (sending) {
      return;
    }
    sending = true;
    try {
      while (!queue.isEmpty() && channel.isWritable()) {
        lastProgressNanos = clock.nanos();
        OutgoingLine line = queue.remove().line();
        queuedBytes -= line.size();
        channel
            .write(line.message(encoder, wantsSatellites).line(seq++, channel.alloc()))
            .addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
        unflushed = channel.isWritable();
        if (!unflushed) {
          channel.flush();
        }
      }
    } finally {
      sending = false;
    }
  }

  /** Sends as much as the socket takes. */
  void send() {
    if (sending) {
      return;
    }
    write();
    if (unflushed) {
      unflushed = false;
      channel.flush();
    }
    if (finishing && queue.isEmpty()) {
      finishing = false;
      channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
    }
  }

  /** Closes the connection once all that is queued has been sent. */
  void finish() {
    finishing = true;
    send();
  }

  /** Resets the connection, which also discards the stale lines in the socket's send buffer. */
  void drop() {
    dropped = true;
    queue.clear();
    queuedBytes = 0;
    if (channel.isActive()) {
      channel.config().setOption(ChannelOption.SO_LINGER, 0);
    }
    // From the head of the pipeline, so that TLS does not first wait to send its close_notify.
    channel.pipeline().firstContext().close();
  }

  void markInputEnded() {
    inputEnded = true;
  }

  /** Whether the client has closed its sending direction, or its whole socket: both look alike. */
  boolean inputEnded() {
    return inputEnded;
  }

  boolean isDropped() {
    return dropped;
  }

  long queuedBytes() {
    return queuedBytes;
  }

  /** How long the oldest queued line has waited. */
  long waitedNanos(long nowNanos) {
    return queue.isEmpty() ? 0 : nowNanos - queue.element().sinceNanos();
  }

  /** How long lines have waited without the socket taking any. */
  long stalledNanos(long nowNanos) {
    return queue.isEmpty() ? 0 : nowNanos - lastProgressNanos;
  }

  /** How long there has been nothing to send. */
  long idleNanos(long nowNanos) {
    return queue.isEmpty() && channel.isWritable() ? nowNanos - lastProgressNanos : 0;
  }

  private boolean wants(QueuedLine queued) {
    return queued.station() == null || stations.contains(queued.station());
  }

  /** A line that waits to be sent. The queues of all clients share one instance. */
  sealed interface OutgoingLine {
    /** The message as it must read if it is sent now. It is good until the encoder's next use. */
    Message message(StatusEncoder encoder, boolean withSatellites);

    /** About how long the line is. Never changes. */
    int size();

    /** A message whose text does not depend on when it is sent. */
    record Fixed(Message message) implements OutgoingLine {
      @Override
      public Message message(StatusEncoder encoder, boolean withSatellites) {
        return message;
      }

      @Override
      public int size() {
        return message.size();
      }
    }

    /**
     * A status. It is encoded when a client takes it, so that time spent in a queue comes off
     * {@code valid_for_ms} and an expired epoch is never sent as available.
     */
    record Status(StationStatus status) implements OutgoingLine {
      @Override
      public Message message(StatusEncoder encoder, boolean withSatellites) {
        return encoder.encode(status, withSatellites);
      }

      @Override
      public int size() {
        return StatusJson.expectedBytes(status);
      }
    }
  }
}
