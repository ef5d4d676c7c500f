package dev.sigmawatch.publish.guidance;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.publish.Listener;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusObserver;
import dev.sigmawatch.publish.ThrottledLog;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The guidance port. A caller only hands it statuses; its own thread encodes and sends them. */
// Nothing waits on a close or on the next batch.
@SuppressWarnings("FutureReturnValueIgnored")
public final class GuidanceServer implements StatusObserver, AutoCloseable {
  /** How many statuses are sent before the sockets are polled again. */
  private static final int BATCH = 32;

  private static final long CHECK_NANOS = 250_000_000;
  private static final int FLUSH_MILLIS = 700;

  // The time that a line spends in these buffers cannot be taken off its valid_for_ms, so they are
  // as small as a full data rate allows.
  private static final WriteBufferWaterMark WATER_MARK = new WriteBufferWaterMark(1, 16 << 10);
  private static final int MIN_SEND_BUFFER_BYTES = 64 << 10;
  private static final int SEND_BUFFER_BYTES_PER_STATION = 1 << 10;

  private final GuidanceSettings settings;
  private final HostClock clock;
  private final ThrottledLog log;
  private final @Nullable Tls tls;
  private final int stationCount;
  private final int maxRequestBytes;
  private final GuidanceTraffic traffic = new GuidanceTraffic();
  private final ConnectedClients clients;
  private final Listener listener;
  private final ChannelGroup connections;
  private final Queue<StationStatus> unsent = new ConcurrentLinkedQueue<>();
  private final AtomicInteger unsentSize = new AtomicInteger();
  private boolean closing;

  private GuidanceServer(
      GuidanceSettings settings,
      IntegritySettings integrity,
      List<StationStatus> initial,
      HostClock clock) {
    List<String> stations = initial.stream().map(StationStatus::station).toList();
    StationStatus first = initial.get(0);
    MonitorSettings monitor = first.report().facts().integrityCase().monitor();
    Map<String, List<Approach>> served = new LinkedHashMap<>();
    initial.forEach(status -> served.put(status.station(), status.report().served()));
    Message hello = GuidanceMessages.hello(first.mode(), served, monitor, integrity);
    this.settings = settings;
    this.clock = clock;
    log = new ThrottledLog(clock);
    tls = settings.tls() == null ? null : Tls.forServer(settings.tls());
    stationCount = stations.size();
    // Room to name every station, as hello does.
    maxRequestBytes = 4096 + 2 * hello.size();
    clients = new ConnectedClients(hello, initial, traffic, clock);
    listener = new Listener("guidance");
    connections = new DefaultChannelGroup(listener.loop());
  }

  /**
   * Starts to listen.
   *
   * @param initial a status for each station, at least one
   */
  public static GuidanceServer start(
      GuidanceSettings settings,
      IntegritySettings integrity,
      List<StationStatus> initial,
      HostClock clock) {
    GuidanceServer server = new GuidanceServer(settings, integrity, initial, clock);
    server.listener.bind(settings.listen(), ConnectedClients.MAX_WAIT_MILLIS, server::accept);
    clock.schedulerOn(server.listener.loop()).every(CHECK_NANOS, server.clients::checkClients);
    return server;
  }

  @Override
  public void onStatus(StationStatus status) {
    unsent.add(status);
    if (unsentSize.getAndIncrement() == 0) {
      try {
        listener.loop().execute(this::sendBatch);
      } catch (RejectedExecutionException closed) {
        unsent.clear();
      }
    }
  }

  /**
   * Whether sources should not be read for now: statuses come faster than this server's thread
   * sends them, or, in replay mode only, faster than a reading client takes them.
   */
  public boolean congested() {
    return unsentSize.get() > 2 * (BATCH + stationCount) || clients.wantsPause();
  }

  /**
   * The port's thread. A status given to {@link #onStatus} there goes out with no thread to wake.
   */
  public ScheduledExecutorService thread() {
    return listener.loop();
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
    long deadline = clock.nanos() + TimeUnit.MILLISECONDS.toNanos(FLUSH_MILLIS);
    listener.loop().submit(this::finishClients).awaitUninterruptibly(FLUSH_MILLIS);
    connections
        .newCloseFuture()
        .awaitUninterruptibly(deadline - clock.nanos(), TimeUnit.NANOSECONDS);
    listener.close();
  }

  private void finishClients() {
    closing = true;
    clients.publish(take(Integer.MAX_VALUE));
    clients.finishAll();
  }

  private void sendBatch() {
    // The size is raised after the status is added, so this many are certain to be there.
    int count = Math.min(BATCH, unsentSize.get());
    try {
      clients.publish(take(count));
    } finally {
      if (unsentSize.addAndGet(-count) > 0 && !closing) {
        // Netty runs plain tasks for up to a second on end, but polls the sockets before a timed
        // one.
        listener.loop().schedule(this::sendBatch, 0, TimeUnit.NANOSECONDS);
      }
    }
  }

  private List<StationStatus> take(int limit) {
    List<StationStatus> statuses = new ArrayList<>();
    while (statuses.size() < limit && !unsent.isEmpty()) {
      statuses.add(unsent.remove());
    }
    return statuses;
  }

  private void accept(SocketChannel channel) {
    InetAddress peer = channel.remoteAddress().getAddress();
    if (closing) {
      channel.close();
    } else if (!settings.allow().isEmpty()
        && settings.allow().stream().noneMatch(range -> range.contains(peer))) {
      refuse(channel, "its address is not in guidance.allow", "");
    } else if (connections.size() >= settings.maxClients() && !clients.dropOneUnsubscribed()) {
      refuse(channel, "guidance.max_clients (" + settings.maxClients() + ") are connected", "");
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
    ClientHandler handler = new ClientHandler(clients, clock);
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
                refuse(channel, "TLS failed", " (" + briefly(handshake.cause()) + ")");
              }
            });
  }

  /** The reason must be fixed text, as the log remembers each one. The detail may be any. */
  private void refuse(SocketChannel channel, String why, String detail) {
    traffic.countRefused();
    String peer = channel.remoteAddress().getHostString();
    log.warn(why, "refused guidance client " + peer + ": " + why + detail);
    channel.close();
  }

  /** Netty's message for a client that does not speak TLS may quote all that it sent. */
  private static String briefly(Throwable failure) {
    String text = Text.printable(Text.cause(failure));
    return text.substring(0, Math.min(text.length(), 120));
  }
}
