package dev.sigmawatch.publish.guidance;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.publish.Listener;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusObserver;
import dev.sigmawatch.publish.Tls;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.LineBasedFrameDecoder;
import io.netty.handler.ssl.SslHandler;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The guidance port. Station threads only hand it statuses; its own thread does the rest. */
// Nothing waits on a close, and the periodic review ends with the listener.
@SuppressWarnings("FutureReturnValueIgnored")
public final class GuidanceServer implements StatusObserver, AutoCloseable {
  /** Statuses sent between two looks at the sockets. */
  private static final int BATCH = 32;

  private static final int REVIEW_MILLIS = 250;
  private static final int FLUSH_MILLIS = 700;

  // Lines in these buffers age unseen, so they are kept as small as a full data rate allows.
  private static final WriteBufferWaterMark WATER_MARK = new WriteBufferWaterMark(1, 16 << 10);
  private static final int MIN_SEND_BUFFER_BYTES = 64 << 10;
  private static final int SEND_BUFFER_BYTES_PER_STATION = 1 << 10;

  private final GuidanceSettings settings;
  private final @Nullable Tls tls;
  private final int stationCount;
  private final int maxRequestBytes;
  private final GuidanceTraffic traffic = new GuidanceTraffic();
  private final Audience audience;
  private final Listener listener;
  private final ChannelGroup connections;
  private final Queue<StationStatus> inbox = new ConcurrentLinkedQueue<>();
  private final AtomicInteger inboxSize = new AtomicInteger();
  private boolean closing;

  private GuidanceServer(
      GuidanceSettings settings, IntegritySettings integrity, List<StationStatus> initial) {
    List<String> stations = initial.stream().map(StationStatus::station).toList();
    Message hello = GuidanceMessages.hello(initial.get(0).mode(), stations, integrity);
    this.settings = settings;
    tls = settings.tls() == null ? null : Tls.forServer(settings.tls());
    stationCount = stations.size();
    // Room to name every station, as hello does.
    maxRequestBytes = 4096 + 2 * hello.size();
    audience = new Audience(hello, initial, traffic);
    listener = new Listener("guidance");
    connections = new DefaultChannelGroup(listener.loop());
  }

  /**
   * Starts to listen.
   *
   * @param initial a status for each station, at least one
   */
  public static GuidanceServer start(
      GuidanceSettings settings, IntegritySettings integrity, List<StationStatus> initial) {
    GuidanceServer server = new GuidanceServer(settings, integrity, initial);
    server.listener.bind(settings.listen(), Audience.MAX_WAIT_MILLIS, server::accept);
    server
        .listener
        .loop()
        .scheduleWithFixedDelay(
            server.audience::review, REVIEW_MILLIS, REVIEW_MILLIS, TimeUnit.MILLISECONDS);
    return server;
  }

  @Override
  public void onStatus(StationStatus status) {
    inbox.add(status);
    if (inboxSize.getAndIncrement() == 0) {
      try {
        listener.loop().execute(this::sendBatch);
      } catch (RejectedExecutionException closed) {
        inbox.clear();
      }
    }
  }

  /**
   * Whether sources should not be read for now: statuses come faster than this server's thread
   * sends them, or, in replay mode only, faster than a reading client takes them.
   */
  public boolean congested() {
    return inboxSize.get() > 2 * (BATCH + stationCount) || audience.wantsPause();
  }

  public InetSocketAddress address() {
    return listener.address();
  }

  public int clients() {
    return traffic.clients();
  }

  public GuidanceTraffic traffic() {
    return traffic;
  }

  /** Sends what it has been given to the clients that read, and stops, within a second. */
  @Override
  public void close() {
    if (listener.loop().isShuttingDown()) {
      return;
    }
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(FLUSH_MILLIS);
    listener.loop().submit(this::finishClients).awaitUninterruptibly(FLUSH_MILLIS);
    connections
        .newCloseFuture()
        .awaitUninterruptibly(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    listener.close();
  }

  private void finishClients() {
    closing = true;
    audience.publish(take(Integer.MAX_VALUE));
    audience.clients().forEach(Client::finish);
  }

  private void sendBatch() {
    // The size is raised after the status is added, so this many are certain to be there.
    int count = Math.min(BATCH, inboxSize.get());
    try {
      audience.publish(take(count));
    } finally {
      if (inboxSize.addAndGet(-count) > 0 && !closing) {
        // Netty runs plain tasks for up to a second on end, but polls the sockets before a timed
        // one.
        listener.loop().schedule(this::sendBatch, 0, TimeUnit.NANOSECONDS);
      }
    }
  }

  private List<StationStatus> take(int limit) {
    List<StationStatus> statuses = new ArrayList<>();
    while (statuses.size() < limit && !inbox.isEmpty()) {
      statuses.add(inbox.remove());
    }
    return statuses;
  }

  private void accept(SocketChannel channel) {
    InetAddress peer = channel.remoteAddress().getAddress();
    if (closing) {
      channel.close();
    } else if (!settings.allow().isEmpty()
        && settings.allow().stream().noneMatch(range -> range.contains(peer))) {
      refuse(channel, "its address is not in guidance.allow");
    } else if (connections.size() >= settings.maxClients()) {
      refuse(channel, "guidance.max_clients (" + settings.maxClients() + ") are connected");
    } else {
      admit(channel);
    }
  }

  private void admit(SocketChannel channel) {
    connections.add(channel);
    channel
        .config()
        .setAllowHalfClosure(true)
        .setSendBufferSize(MIN_SEND_BUFFER_BYTES + SEND_BUFFER_BYTES_PER_STATION * stationCount)
        .setWriteBufferWaterMark(WATER_MARK);
    ClientHandler handler = new ClientHandler(audience);
    channel.pipeline().addLast(new LineBasedFrameDecoder(maxRequestBytes, true, true), handler);
    if (tls == null) {
      handler.join(channel);
      return;
    }
    SslHandler secure = tls.serverHandler(channel.alloc());
    channel.pipeline().addFirst(secure);
    secure
        .handshakeFuture()
        .addListener(
            handshake -> {
              if (handshake.isSuccess()) {
                handler.join(channel);
              } else {
                refuse(channel, "TLS failed (" + briefly(handshake.cause()) + ")");
              }
            });
  }

  private void refuse(SocketChannel channel, String why) {
    Audience.warnSparingly(
        traffic.countRefused(),
        "refused guidance client " + channel.remoteAddress().getHostString() + ": " + why);
    channel.close();
  }

  /** Netty's message for a client that does not speak TLS may quote all that it sent. */
  private static String briefly(Throwable failure) {
    String text = Text.printable(Text.cause(failure));
    return text.substring(0, Math.min(text.length(), 120));
  }
}
