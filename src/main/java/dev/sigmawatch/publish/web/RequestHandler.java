package dev.sigmawatch.publish.web;

import static io.netty.handler.codec.http.HttpHeaderNames.ALLOW;
import static io.netty.handler.codec.http.HttpHeaderNames.CACHE_CONTROL;
import static io.netty.handler.codec.http.HttpHeaderNames.CONTENT_SECURITY_POLICY;
import static io.netty.handler.codec.http.HttpHeaderNames.CONTENT_TYPE;
import static io.netty.handler.codec.http.HttpHeaderNames.WWW_AUTHENTICATE;
import static io.netty.handler.codec.http.HttpHeaderNames.X_REQUESTED_WITH;

import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.publish.web.Page.Reply;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpChunkedInput;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.stream.ChunkedStream;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One HTTP connection. It starts on a request only when the one before has been answered. */
// A write that fails closes the channel, which ends all work for it.
@SuppressWarnings("FutureReturnValueIgnored")
final class RequestHandler extends SimpleChannelInboundHandler<FullHttpRequest> {
  /** For sending a request and taking its answer, and for taking each event of a stream. */
  static final int IDLE_SECONDS = 30;

  /** For sending the one request of a connection that has only a spare place. */
  private static final int SPARE_REQUEST_SECONDS = 5;

  private static final int MAX_PIPELINED = 8;
  private static final long EVENT_NANOS = 500_000_000;
  private static final int CHUNK_BYTES = 32 << 10;
  private static final String POLICY =
      "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'";

  private final Routes routes;
  private final ConnectionPlaces places;
  private final Scheduler timers;

  /** The first is being answered. */
  private final Queue<HttpRequest> requests = new ArrayDeque<>();

  private Scheduler.Timer deadline = Scheduler.Timer.NONE;
  private Scheduler.@Nullable Timer events;
  private boolean keepAlive;
  private boolean inputEnded;

  RequestHandler(Routes routes, ConnectionPlaces places, Scheduler timers) {
    this.routes = routes;
    this.places = places;
    this.timers = timers;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    restartDeadline(
        context, places.isLasting(context.channel()) ? IDLE_SECONDS : SPARE_REQUEST_SECONDS);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      inputEnded = true;
      if (requests.isEmpty() || events != null) {
        context.close();
      }
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    deadline.cancel();
    if (events != null) {
      events.cancel();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close();
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
    requests.add(request);
    if (requests.size() == 1) {
      answerNext(context);
    } else if (requests.size() > MAX_PIPELINED) {
      context.close();
    }
  }

  private void answerNext(ChannelHandlerContext context) {
    restartDeadline(context, IDLE_SECONDS);
    HttpRequest request = requests.peek();
    if (request == null) {
      return;
    }
    boolean lasting = places.isLasting(context.channel());
    keepAlive = lasting && request.decoderResult().isSuccess() && HttpUtil.isKeepAlive(request);
    if (Routes.isMonitoring(request)) {
      places.markMonitoring(context.channel());
    }
    Routes.Answer answer = routes.answer(request);
    if (answer instanceof Routes.Immediate immediate) {
      send(context, immediate.reply());
    } else if (answer instanceof Routes.Deferred deferred) {
      sendLater(context, deferred);
    } else if (answer instanceof Routes.EventStream stream && lasting) {
      streamEvents(context, stream);
    } else {
      send(context, Reply.text(503, "too many connections are open for another event stream"));
    }
  }

  private void sendLater(ChannelHandlerContext context, Routes.Deferred deferred) {
    deferred
        .thread()
        .execute(
            () -> {
              if (context.channel().isActive()) {
                Reply reply = deferred.reply().get();
                context.executor().execute(() -> send(context, reply));
              }
            });
  }

  private void send(ChannelHandlerContext context, Reply reply) {
    HttpResponse head = head(reply.status(), reply.contentType());
    HttpUtil.setContentLength(head, reply.body().length);
    HttpUtil.setKeepAlive(head, keepAlive);
    context.write(head);
    // In pieces, so that a large scrape is never copied whole into direct memory.
    ChunkedStream body = new ChunkedStream(new ByteArrayInputStream(reply.body()), CHUNK_BYTES);
    context
        .writeAndFlush(new HttpChunkedInput(body))
        .addListener(
            written -> {
              if (written.isSuccess() && keepAlive && !inputEnded) {
                requests.remove();
                answerNext(context);
              } else {
                context.close();
              }
            });
  }

  private void streamEvents(ChannelHandlerContext context, Routes.EventStream stream) {
    HttpResponse head = head(200, "text/event-stream");
    HttpUtil.setTransferEncodingChunked(head, true);
    context.write(head);
    events = timers.every(EVENT_NANOS, () -> sendEvent(context, stream));
    sendEvent(context, stream);
  }

  private void sendEvent(ChannelHandlerContext context, Routes.EventStream stream) {
    // Each event holds the whole state, so a slow client loses nothing when one is left out.
    if (!context.channel().isWritable()) {
      return;
    }
    restartDeadline(context, IDLE_SECONDS);
    try {
      String event = "data: " + stream.nextEvent().get() + "\n\n";
      context
          .writeAndFlush(
              new DefaultHttpContent(Unpooled.copiedBuffer(event, StandardCharsets.UTF_8)))
          .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    } catch (RuntimeException e) {
      // Thrown from a timer, it would end the daemon.
      routes.log().error("an event stream failed", e);
      context.close();
    }
  }

  private HttpResponse head(int status, String contentType) {
    HttpResponse head =
        new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(status));
    head.headers()
        .set(CONTENT_TYPE, contentType)
        .set(CACHE_CONTROL, "no-store")
        .set(CONTENT_SECURITY_POLICY, POLICY)
        .set("x-content-type-options", "nosniff");
    if (status == 401) {
      head.headers().add(WWW_AUTHENTICATE, "Bearer realm=\"sigmawatch\"");
      // A Basic challenge makes a browser ask for a login and hold back the answer meanwhile. The
      // page's script could then not tell a changed token from a lost daemon, so it gets none.
      if (!requests.element().headers().contains(X_REQUESTED_WITH)) {
        head.headers().add(WWW_AUTHENTICATE, "Basic realm=\"sigmawatch\", charset=\"UTF-8\"");
      }
    } else if (status == 405) {
      head.headers().set(ALLOW, "GET, HEAD");
    }
    return head;
  }

  /** A fixed deadline and not an idle timer, which a request sent byte by byte would never trip. */
  private void restartDeadline(ChannelHandlerContext context, int seconds) {
    deadline.cancel();
    deadline = timers.after(TimeUnit.SECONDS.toNanos(seconds), context::close);
  }
}
