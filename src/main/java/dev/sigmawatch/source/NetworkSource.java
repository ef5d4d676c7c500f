package dev.sigmawatch.source;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.publish.Listener;
import dev.sigmawatch.source.LinkFailure.Kind;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.IoEventLoop;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslContext;
import java.net.InetAddress;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * An NTRIP or TCP source, or an upload: resolves the host, waits as the {@link Dialer} says,
 * connects, and starts again after any failure.
 */
// Netty's futures can be ignored: their failures reach the listeners and the channel handler.
@SuppressWarnings("FutureReturnValueIgnored")
final class NetworkSource implements ByteSource, Upload, Connection.Owner {
  private static final int CONNECT_TIMEOUT_MILLIS = 10_000;

  /** Bounds the time that one attempt spends on a host with many dead addresses. */
  private static final int MAX_ADDRESSES = 4;

  private final Endpoint endpoint;
  private final EventLoop loop;
  private final Dialer dialer;
  private final HostClock clock;
  private final Scheduler scheduler;

  private volatile boolean paused;
  private volatile boolean closed;
  private volatile @Nullable Ecef position;
  private volatile @Nullable Connection connection;

  // Used on the loop only.
  private Listener listener = (bytes, offset, length) -> {};
  private ReconnectPolicy policy = ReconnectPolicy.OWN;
  private int failures;

  NetworkSource(Endpoint endpoint, EventLoop loop, Dialer dialer, HostClock clock) {
    this.endpoint = endpoint;
    this.loop = loop;
    this.dialer = dialer;
    this.clock = clock;
    scheduler = clock.schedulerOn(loop);
  }

  @Override
  public void start(Listener newListener) {
    after(
        0,
        () -> {
          listener = newListener;
          lookUp();
        });
  }

  private void lookUp() {
    dialer
        .lookUp(endpoint.address().host())
        .whenComplete((found, failure) -> after(0, () -> awaitTurn(found)));
  }

  private void awaitTurn(@Nullable List<InetAddress> addresses) {
    if (addresses == null) {
      retry(
          new LinkFailure(
              Kind.LOOKUP, "the host name is not known; check it, and this machine's DNS"));
      return;
    }
    if (endpoint.caster() != null) {
      policy = ReconnectPolicy.towardCasterAt(addresses.get(0));
    }
    after(dialer.nanosUntilTurn(endpoint.address(), policy), () -> connect(addresses, 0));
  }

  private void connect(List<InetAddress> addresses, int index) {
    Connection attempt = new Connection(endpoint, listener, this, clock, scheduler);
    boolean nio = loop instanceof IoEventLoop io && io.isIoType(NioIoHandler.class);
    ChannelFuture connecting =
        new Bootstrap()
            .group(loop)
            .channelFactory(() -> nio ? new NioSocketChannel() : new EpollSocketChannel())
            .disableResolver()
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MILLIS)
            .option(ChannelOption.SO_KEEPALIVE, true)
            // One small read per loop iteration, so that a fast stream cannot starve other
            // stations.
            .option(
                ChannelOption.RECVBUF_ALLOCATOR,
                new AdaptiveRecvByteBufAllocator(512, 2048, Connection.MAX_READ_BYTES)
                    .maxMessagesPerRead(1))
            .handler(attempt)
            .connect(addresses.get(index), endpoint.address().port());
    connection = attempt;
    connecting.addListener(
        done -> {
          if (done.isSuccess() || closed) {
            return;
          }
          if (index + 1 < Math.min(addresses.size(), MAX_ADDRESSES)) {
            connect(addresses, index + 1);
          } else {
            retry(cannotConnect(done.cause()));
          }
        });
  }

  private static LinkFailure cannotConnect(Throwable failure) {
    // Netty appends the address, and its epoll transport puts the system call in front.
    String cause = Text.cause(failure).replaceAll("^.*failed[^:]*: |: \\S*/.*$", "");
    return new LinkFailure(
        Kind.CONNECT,
        "cannot connect ("
            + cause.toLowerCase(Locale.ROOT)
            + "); check host and port, and that the server is running");
  }

  @Override
  public void onEnded(LinkFailure failure, int validDataSeconds) {
    if (validDataSeconds >= policy.backoffResetSeconds) {
      failures = 0;
    }
    retry(failure);
  }

  private void retry(LinkFailure failure) {
    connection = null;
    if (closed) {
      return;
    }
    double seconds =
        policy.waitSeconds(failure, failures++, ThreadLocalRandom.current().nextDouble());
    after(Math.round(seconds * 1e9), this::lookUp);
    listener.onLinkDown(
        Notice.warning(
            "link-" + failure.kind().name().toLowerCase(Locale.ROOT),
            Text.printable(
                Text.format(
                    "%s: %s; next try in %.0f s", endpoint.name(), failure.text(), seconds))));
  }

  private void after(long delayNanos, Runnable step) {
    scheduler.after(
        delayNanos,
        () -> {
          if (!closed) {
            step.run();
          }
        });
  }

  @Override
  public void send(byte[] bytes) {
    Connection current = connection;
    if (current != null) {
      current.send(bytes);
    }
  }

  @Override
  public void markValidData() {
    Connection current = connection;
    if (current != null) {
      current.markValidData();
    }
  }

  @Override
  public void pause() {
    setPaused(true);
  }

  @Override
  public void resume() {
    setPaused(false);
  }

  private void setPaused(boolean value) {
    paused = value;
    if (loop.inEventLoop()) {
      updateConnection();
    } else {
      scheduler.execute(this::updateConnection);
    }
  }

  private void updateConnection() {
    Connection current = connection;
    if (current != null) {
      current.applyOwnerState();
    }
  }

  @Override
  public void setPosition(Ecef newPosition) {
    position = newPosition;
  }

  @Override
  public void close() {
    closed = true;
    scheduler.execute(this::updateConnection);
  }

  @Override
  public boolean isPaused() {
    return paused;
  }

  @Override
  public boolean isClosed() {
    return closed;
  }

  @Override
  public @Nullable Ecef position() {
    return position;
  }

  /**
   * The settings that all connections of one network source share.
   *
   * @param name the URI without credentials
   * @param caster null for plain TCP
   * @param orbitsOnly whether the stream is read for its orbits and not for observations
   */
  record Endpoint(
      String name,
      HostPort address,
      @Nullable SslContext tls,
      @Nullable Caster caster,
      boolean orbitsOnly) {

    /** Which way the stream flows, and whether an upload is chunked, as in NTRIP 2. */
    enum Direction {
      DOWNLOAD,
      UPLOAD,
      CHUNKED_UPLOAD
    }

    /** The request holds the password, so it is kept out of {@code toString}. */
    record Caster(String mountpoint, String request, boolean gga, Direction direction) {
      @Override
      public String toString() {
        return SourceUri.Ntrip.shown(mountpoint);
      }
    }
  }
}
