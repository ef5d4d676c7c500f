package dev.sigmawatch.source;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.source.LinkFailure.Kind;
import dev.sigmawatch.source.NetworkSource.Endpoint;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One connection of a network source: sends the request, reads, and reports why it ended. */
// A write or close that fails shows as the end of the channel.
@SuppressWarnings("FutureReturnValueIgnored")
final class Connection extends SimpleChannelInboundHandler<ByteBuf> implements NtripReply.Stream {
  /** The source that opened this connection, and will open the next. */
  interface Owner {
    boolean isPaused();

    boolean isClosed();

    @Nullable Ecef position();

    /** Called once, unless the connection was never made. */
    void onEnded(LinkFailure failure, int validDataSeconds);
  }

  static final int MAX_READ_BYTES = 16_384;

  private static final int REPLY_TIMEOUT_SECONDS = 20;
  private static final int GGA_PERIOD_SECONDS = 10;
  private static final int UPLOAD_BUFFER_BYTES = 32 << 10;
  private static final int UPLOAD_TIMEOUT_MILLIS = 20_000;
  private static final ThreadLocal<byte[]> SCRATCH =
      ThreadLocal.withInitial(() -> new byte[MAX_READ_BYTES]);

  private final Endpoint endpoint;
  private final ByteSource.Listener listener;
  private final Owner owner;
  private final HostClock clock;
  private final Scheduler scheduler;
  private final SilenceWatch silence;
  private final @Nullable NtripReply reply;
  private final Endpoint.Direction direction;
  private final AtomicBoolean validData = new AtomicBoolean();

  private @Nullable Channel channel;
  private Scheduler.@Nullable Timer ticker;
  private boolean accepted;
  private boolean ended;
  private int secondsWithoutReply;
  private int secondsUntilGga;
  private long bytesSinceValidData;

  Connection(
      Endpoint endpoint,
      ByteSource.Listener listener,
      Owner owner,
      HostClock clock,
      Scheduler scheduler) {
    this.endpoint = endpoint;
    this.listener = listener;
    this.owner = owner;
    this.clock = clock;
    this.scheduler = scheduler;
    this.silence = new SilenceWatch(endpoint.orbitsOnly());
    Endpoint.Caster caster = endpoint.caster();
    this.direction = caster == null ? Endpoint.Direction.DOWNLOAD : caster.direction();
    this.reply = caster == null ? null : new NtripReply(caster.mountpoint(), this, clock::now);
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    channel = context.channel();
    if (direction != Endpoint.Direction.DOWNLOAD) {
      // Old epochs must not pile up. Only Linux has the timeout; elsewhere it is not set.
      channel.config().setOption(ChannelOption.SO_SNDBUF, UPLOAD_BUFFER_BYTES);
      channel.config().setOption(EpollChannelOption.TCP_USER_TIMEOUT, UPLOAD_TIMEOUT_MILLIS);
    }
    SslContext tls = endpoint.tls();
    if (tls != null) {
      // Host and port give the engine its server name and the name to verify.
      HostPort peer = endpoint.address();
      context.pipeline().addFirst(tls.newHandler(context.alloc(), peer.host(), peer.port()));
    }
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    ticker = scheduler.every(TimeUnit.SECONDS.toNanos(1), this::tick);
    applyOwnerState();
    Endpoint.Caster caster = endpoint.caster();
    if (caster != null) {
      // With TLS this waits for the handshake, so an unverified peer never sees the password.
      context.writeAndFlush(Unpooled.copiedBuffer(caster.request(), StandardCharsets.US_ASCII));
    } else {
      onAccepted();
    }
  }

  /** Pauses, resumes or closes the channel to match the owner's state. */
  void applyOwnerState() {
    if (channel == null) {
      return;
    }
    if (owner.isClosed()) {
      channel.close();
    } else {
      channel.config().setAutoRead(!owner.isPaused());
    }
  }

  /**
   * Sends an upload's bytes. A caster that has fallen behind gets a new connection and no old data.
   */
  void send(byte[] bytes) {
    if (channel == null || !accepted || ended) {
      return;
    }
    if (!channel.isWritable()) {
      end(Kind.SILENT, "the caster does not take the data as fast as it comes; check the network");
      return;
    }
    channel.writeAndFlush(
        direction == Endpoint.Direction.CHUNKED_UPLOAD
            ? Upload.chunk(channel.alloc(), bytes)
            : Unpooled.wrappedBuffer(bytes));
  }

  void markValidData() {
    validData.set(true);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf buffer) {
    byte[] scratch = SCRATCH.get();
    while (buffer.isReadable() && !ended) {
      int length = Math.min(buffer.readableBytes(), scratch.length);
      buffer.readBytes(scratch, 0, length);
      if (reply == null) {
        onBytes(scratch, 0, length);
      } else {
        LinkFailure failure = reply.feed(scratch, 0, length);
        if (failure != null) {
          end(failure);
        }
      }
    }
  }

  @Override
  public void onAccepted() {
    accepted = true;
    if (!owner.isClosed()) {
      sendGgaIfDue();
      listener.onLinkUp();
    }
  }

  @Override
  public void onBytes(byte[] bytes, int offset, int length) {
    bytesSinceValidData += length;
    if (!owner.isClosed()) {
      listener.onBytes(bytes, offset, length);
    }
  }

  private void tick() {
    // A header without its blank line ends only with the first data, which may wait for the GGA.
    if (accepted || (reply != null && reply.isInHeaderOfStream())) {
      sendGgaIfDue();
    }
    if (owner.isPaused()) {
      return;
    }
    if (!accepted) {
      if (++secondsWithoutReply >= REPLY_TIMEOUT_SECONDS) {
        end(
            Kind.REPLY,
            "no reply in "
                + REPLY_TIMEOUT_SECONDS
                + " s; check that the port is a caster's, and whether it needs ntrips://");
      }
      return;
    }
    // A caster sends nothing to an upload, so its silence means nothing.
    boolean valid = validData.getAndSet(false) || direction != Endpoint.Direction.DOWNLOAD;
    if (valid) {
      bytesSinceValidData = 0;
    }
    if (silence.tick(valid)) {
      endAfterSilence();
    }
  }

  private void endAfterSilence() {
    Endpoint.Caster caster = endpoint.caster();
    int seconds = silence.limitSeconds();
    // The line end and headers that may follow "ICY 200 OK" are not data.
    if (bytesSinceValidData > 512) {
      String wanted = endpoint.orbitsOnly() ? "orbits" : "observations";
      end(
          Kind.UNUSABLE,
          Text.format(
              "%d bytes but no usable %s in %d s; 'sigmawatch inspect' shows what the stream holds",
              bytesSinceValidData, wanted, seconds));
    } else if (caster != null && !caster.gga() && silence.validDataSeconds() == 0) {
      end(
          Kind.SILENT,
          "no data for "
              + seconds
              + " s; check the receiver, or set gga if the mountpoint needs a position");
    } else {
      end(Kind.SILENT, "no data for " + seconds + " s; check the receiver and the network");
    }
  }

  private void sendGgaIfDue() {
    Endpoint.Caster caster = endpoint.caster();
    if (caster == null || !caster.gga() || channel == null || --secondsUntilGga > 0) {
      return;
    }
    Ecef position = owner.position();
    if (position == null) {
      listener.onNotice(
          Notice.warning(
              "gga-position",
              endpoint.name()
                  + ": gga is on but no position is known; set the station's position"));
    } else if (channel.isWritable()) {
      channel.writeAndFlush(Unpooled.wrappedBuffer(NtripRequest.gga(position, clock.now())));
      secondsUntilGga = GGA_PERIOD_SECONDS;
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof SslHandshakeCompletionEvent handshake && !handshake.isSuccess()) {
      end(CasterTls.explain(handshake.cause()));
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
    end(Kind.CLOSED, "the connection broke (" + Text.cause(failure) + ")");
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    end(
        Kind.CLOSED,
        accepted
            ? "the server closed the connection"
            : "the server closed the connection without a reply; check the port, ntrip_version and whether it needs ntrips://");
  }

  /** Ends the connection with this failure, unless the partial reply shows a more specific one. */
  private void end(Kind kind, String text) {
    LinkFailure fromReply = reply == null || ended ? null : reply.failureSoFar();
    end(fromReply != null ? fromReply : new LinkFailure(kind, text));
  }

  private void end(LinkFailure failure) {
    // No ticker means that the channel never connected. Netty's connect future reports that.
    if (ended || channel == null || ticker == null) {
      return;
    }
    ended = true;
    ticker.cancel();
    channel.close();
    owner.onEnded(failure, silence.validDataSeconds());
  }
}
