package dev.sigmawatch.relay;

import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Version;
import dev.sigmawatch.publish.RelayTraffic;
import dev.sigmawatch.publish.ThrottledLog;
import dev.sigmawatch.publish.Tls;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.unix.Errors;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Answers NTRIP 1 and 2 clients, and hands each to its mountpoint. One thread owns it. */
// Nothing waits on a write or a close.
@SuppressWarnings("FutureReturnValueIgnored")
final class Caster {
  /** A client is dropped when its link has taken nothing for this long. */
  static final int DEAD_LINK_MILLIS = 10_000;

  /**
   * Or when its buffers have been full for this long. A replayed feed waits meanwhile, so it is
   * less than the shortest life of an epoch.
   */
  private static final long FULL_NANOS = 1_500_000_000;

  /** Linux's ETIMEDOUT, which the native transport negates. */
  private static final int TIMED_OUT = -110;

  private static final long REQUEST_NANOS = 10_000_000_000L;
  private static final int MAX_REQUEST_LINE_BYTES = 1024;
  private static final int SEND_BUFFER_BYTES = 32 << 10;
  private static final WriteBufferWaterMark WATER_MARK = new WriteBufferWaterMark(1, 16 << 10);

  private final RelaySettings settings;
  private final Map<String, Mountpoint> mountpoints;
  private final RelayTraffic traffic;
  private final Scheduler timers;
  private final ThrottledLog log;
  private final @Nullable Tls tls;
  private final @Nullable Users users;

  /** The connections that get no stream yet, oldest first. */
  private final Set<Channel> waiting = new LinkedHashSet<>();

  private final AtomicInteger stalled = new AtomicInteger();
  private int streaming;

  /** Reads the users and the keys, and refuses an address that anyone could use. */
  Caster(
      InetSocketAddress address,
      RelaySettings settings,
      Map<String, Mountpoint> mountpoints,
      RelayTraffic traffic,
      Scheduler timers,
      ThrottledLog log) {
    if (!address.getAddress().isLoopbackAddress()
        && settings.usersFile() == null
        && settings.allow().isEmpty()) {
      throw new BadInputException(
          "the relay would be open to anyone on "
              + NetUtil.toSocketAddressString(address)
              + "; set relay.users_file or relay.allow, or listen on 127.0.0.1");
    }
    this.settings = settings;
    this.mountpoints = mountpoints;
    this.traffic = traffic;
    this.timers = timers;
    this.log = log;
    tls = settings.tls() == null ? null : Tls.forServer(settings.tls());
    users = settings.usersFile() == null ? null : new Users(settings.usersFile());
  }

  /** Whether some client's buffers are full. Any thread may ask. */
  boolean hasStalledClient() {
    return stalled.get() > 0;
  }

  void accept(SocketChannel channel) {
    InetAddress peer = channel.remoteAddress().getAddress();
    if (!settings.allow().isEmpty()
        && settings.allow().stream().noneMatch(range -> range.contains(peer))) {
      noteRefusal(peer, "its address is not in relay.allow");
      channel.close();
      return;
    }
    // Connections that never ask for a stream must not keep out those that do.
    if (waiting.size() >= settings.maxClients()) {
      Channel oldest = waiting.iterator().next();
      waiting.remove(oldest);
      reset(oldest);
    }
    waiting.add(channel);
    channel.config().setSendBufferSize(SEND_BUFFER_BYTES).setWriteBufferWaterMark(WATER_MARK);
    if (tls != null) {
      channel.pipeline().addLast(tls.serverHandler(channel.alloc()));
    }
    // Some receivers end their lines without a carriage return.
    HttpDecoderConfig limits =
        new HttpDecoderConfig()
            .setMaxInitialLineLength(MAX_REQUEST_LINE_BYTES)
            .setStrictLineParsing(false);
    channel.pipeline().addLast(new HttpRequestDecoder(limits), new Session(channel, peer));
  }

  /** The reason must be fixed text, as the log remembers each one. */
  private void noteRefusal(InetAddress peer, String why) {
    traffic.refused().incrementAndGet();
    log.warn(why, "refused relay client " + peer.getHostAddress() + ": " + why);
  }

  /** Also discards what is in the socket's buffer, and does not wait for TLS to say goodbye. */
  private static void reset(Channel channel) {
    if (channel.isActive()) {
      channel.config().setOption(ChannelOption.SO_LINGER, 0);
      channel.pipeline().firstContext().close();
    }
  }

  /** One connection. What follows its request, such as a rover's GGA, is ignored. */
  private final class Session extends SimpleChannelInboundHandler<Object> {
    private final Channel channel;
    private final InetAddress peer;
    private Scheduler.Timer deadline;
    private @Nullable Mountpoint mountpoint;
    private boolean asked;
    private boolean version2;
    private boolean full;

    Session(Channel channel, InetAddress peer) {
      this.channel = channel;
      this.peer = peer;
      deadline = timers.after(REQUEST_NANOS, () -> reset(channel));
      channel.closeFuture().addListener(closed -> onClosed());
    }

    private void onClosed() {
      deadline.cancel();
      waiting.remove(channel);
      streaming -= mountpoint == null ? 0 : 1;
      setFull(false);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Object message) {
      if (message instanceof HttpRequest request && !asked && channel.isActive()) {
        asked = true;
        context.pipeline().remove(HttpRequestDecoder.class);
        onRequest(request);
      }
    }

    private void onRequest(HttpRequest request) {
      version2 =
          request.headers().get("Ntrip-Version", "").toLowerCase(Locale.ROOT).contains("ntrip/2");
      String name = request.uri().replaceAll("^/|\\?.*", "");
      Mountpoint wanted = mountpoints.get(name);
      if (request.decoderResult().isFailure()) {
        answer("400 Bad Request", "", "");
      } else if (!request.method().equals(HttpMethod.GET)) {
        answer("405 Method Not Allowed", "Allow: GET\r\n", "");
      } else if (wanted == null && version2 && !name.isEmpty()) {
        answer("404 Not Found", "", "");
      } else if (wanted == null) {
        sendTable();
      } else if (users != null
          && !users.admits(request.headers().get(HttpHeaderNames.AUTHORIZATION, ""))) {
        noteRefusal(peer, "its login is not in relay.users_file");
        answer("401 Unauthorized", "WWW-Authenticate: Basic realm=\"/" + wanted.id + "\"\r\n", "");
      } else if (streaming >= settings.maxClients()) {
        noteRefusal(peer, "relay.max_clients (" + settings.maxClients() + ") are connected");
        answer("503 Service Unavailable", "", "");
      } else {
        stream(wanted, version2 && request.protocolVersion().equals(HttpVersion.HTTP_1_1));
      }
    }

    private void sendTable() {
      StringBuilder table = new StringBuilder();
      mountpoints.values().forEach(one -> table.append(one.tableLine(users != null)));
      String type = version2 ? "gnss/sourcetable" : "text/plain";
      answer("200 OK", "Content-Type: " + type + "\r\n", table + "ENDSOURCETABLE\r\n");
    }

    private void answer(String status, String fields, String body) {
      String protocol = version2 ? "HTTP/1.1" : body.isEmpty() ? "HTTP/1.0" : "SOURCETABLE";
      write(
              head(protocol + " " + status, fields + "Content-Length: " + body.length() + "\r\n")
                  + body)
          .addListener(ChannelFutureListener.CLOSE);
    }

    private String head(String statusLine, String fields) {
      return statusLine
          + "\r\n"
          + (version2 ? "Ntrip-Version: Ntrip/2.0\r\n" : "")
          + "Server: NTRIP sigmawatch/"
          + Version.CURRENT
          + "\r\nConnection: close\r\n"
          + fields
          + "\r\n";
    }

    private ChannelFuture write(String text) {
      return channel.writeAndFlush(Unpooled.copiedBuffer(text, StandardCharsets.US_ASCII));
    }

    private void stream(Mountpoint wanted, boolean chunked) {
      deadline.cancel();
      waiting.remove(channel);
      mountpoint = wanted;
      streaming++;
      String fields =
          "Cache-Control: no-store\r\nContent-Type: gnss/data\r\n"
              + (chunked ? "Transfer-Encoding: chunked\r\n" : "");
      write(version2 ? head("HTTP/1.1 200 OK", fields) : "ICY 200 OK\r\n\r\n");
      wanted.join(channel, chunked);
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
      if (mountpoint != null) {
        setFull(channel.isActive() && !channel.isWritable());
      }
    }

    private void setFull(boolean now) {
      if (now != full) {
        full = now;
        stalled.addAndGet(now ? 1 : -1);
        deadline.cancel();
        deadline = now ? timers.after(FULL_NANOS, this::drop) : Scheduler.Timer.NONE;
      }
    }

    private void drop() {
      if (mountpoint != null) {
        mountpoint.traffic.dropped.incrementAndGet();
        log.warn(
            "slow",
            "dropped relay client "
                + peer.getHostAddress()
                + " of "
                + mountpoint.id
                + ": it did not keep up");
      }
      reset(channel);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
      if (event instanceof SslHandshakeCompletionEvent handshake && !handshake.isSuccess()) {
        noteRefusal(peer, "TLS failed");
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      if (cause instanceof Errors.NativeIoException failure && failure.expectedErr() == TIMED_OUT) {
        drop();
      }
      context.close();
    }
  }
}
