package dev.sigmawatch.publish.guidance;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.SocketChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One connection's place in the stream. Netty would queue bytes without limit, so a line stays
 * here, unencoded and shared with other clients, until the socket has room for it.
 */
// A write or close that fails closes the channel, and the server hears of that.
@SuppressWarnings("FutureReturnValueIgnored")
final class Client {
  private final SocketChannel channel;
  private final Deque<Waiting> queue = new ArrayDeque<>();
  private Set<String> stations;
  private long queuedBytes;
  private long lastProgressNanos;
  private long seq;
  private boolean sending;
  private boolean finishing;
  private boolean dropped;

  /** A queued line. Its station is null when it concerns the connection itself. */
  record Waiting(@Nullable String station, Outgoing line, long sinceNanos) {}

  Client(SocketChannel channel, Set<String> stations) {
    this.channel = channel;
    this.stations = stations;
  }

  SocketChannel channel() {
    return channel;
  }

  Set<String> stations() {
    return stations;
  }

  void subscribe(Set<String> wanted) {
    stations = wanted;
    queue.removeIf(waiting -> !wants(waiting));
    queuedBytes = queue.stream().mapToLong(waiting -> waiting.line().size()).sum();
  }

  /** Queues the line if it is for this client. */
  void offer(Waiting waiting) {
    if (wants(waiting)) {
      if (queue.isEmpty()) {
        lastProgressNanos = waiting.sinceNanos();
      }
      queue.add(waiting);
      queuedBytes += waiting.line().size();
    }
  }

  /** Sends as much as the socket takes. */
  void send() {
    // A flush reports the room that it made by calling this method again.
    if (sending) {
      return;
    }
    sending = true;
    try {
      while (!queue.isEmpty() && channel.isWritable()) {
        lastProgressNanos = System.nanoTime();
        while (!queue.isEmpty() && channel.isWritable()) {
          Outgoing line = queue.remove().line();
          queuedBytes -= line.size();
          channel
              .write(Unpooled.wrappedBuffer(line.message(lastProgressNanos).line(seq++)))
              .addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
        }
        channel.flush();
      }
    } finally {
      sending = false;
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
    // From the head of the pipeline, so that TLS does not wait to say goodbye.
    channel.pipeline().firstContext().close();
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

  private boolean wants(Waiting waiting) {
    return waiting.station() == null || stations.contains(waiting.station());
  }
}
