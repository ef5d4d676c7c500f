package dev.sigmawatch.publish.web;

import static io.netty.handler.codec.http.HttpHeaderNames.ALLOW;
import static io.netty.handler.codec.http.HttpHeaderNames.AUTHORIZATION;
import static io.netty.handler.codec.http.HttpHeaderNames.CACHE_CONTROL;
import static io.netty.handler.codec.http.HttpHeaderNames.CONTENT_SECURITY_POLICY;
import static io.netty.handler.codec.http.HttpHeaderNames.CONTENT_TYPE;
import static io.netty.handler.codec.http.HttpHeaderNames.WWW_AUTHENTICATE;

import dev.sigmawatch.publish.metrics.Metrics;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpChunkedInput;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import io.netty.handler.stream.ChunkedStream;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One HTTP connection. It starts on a request only when the one before has been answered. */
// A write that fails closes the channel, which ends all work for it.
@SuppressWarnings("FutureReturnValueIgnored")
final class RequestHandler extends SimpleChannelInboundHandler<FullHttpRequest> {
  /** For sending a request and taking its answer, and for taking each event of a stream. */
  static final int IDLE_SECONDS = 30;

  private static final int MAX_PIPELINED = 8;
  private static final int EVENT_MILLIS = 500;
  private static final int CHUNK_BYTES = 32 << 10;
  private static final String POLICY =
      "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'";

  private final Site site;

  /** The first is being answered. */
  private final Queue<HttpRequest> requests = new ArrayDeque<>();

  private @Nullable Future<?> deadline;
  private @Nullable Future<?> events;
  private boolean keepAlive;
  private boolean inputEnded;

  RequestHandler(Site site) {
    this.site = site;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    restartDeadline(context);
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
    cancel(deadline);
    cancel(events);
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
    restartDeadline(context);
    HttpRequest request = requests.peek();
    if (request == null) {
      return;
    }
    Throwable fault = request.decoderResult().cause();
    keepAlive = fault == null && HttpUtil.isKeepAlive(request);
    if (fault != null) {
      int status =
          fault instanceof TooLongHttpLineException
              ? 414
              : fault instanceof TooLongHttpHeaderException ? 431 : 400;
      send(context, Reply.text(status, HttpResponseStatus.valueOf(status).reasonPhrase()));
    } else if (!request.method().equals(HttpMethod.GET)
        && !request.method().equals(HttpMethod.HEAD)) {
      send(context, Reply.text(405, "this server is read-only: use GET"));
    } else {
      route(context, request);
    }
  }

  private void route(ChannelHandlerContext context, HttpRequest request) {
    Map<String, String> query = new HashMap<>();
    String path;
    try {
      QueryStringDecoder uri = new QueryStringDecoder(request.uri());
      path = uri.path();
      uri.parameters().forEach((name, values) -> query.put(name, values.get(0)));
    } catch (IllegalArgumentException e) {
      send(context, Reply.text(400, "the address is not properly escaped"));
      return;
    }
    boolean trusted = site.token().accepts(request.headers().get(AUTHORIZATION));
    // Supervisors hold no token, so the probes answer everyone, but name nothing without it.
    if (path.equals("/healthz")) {
      send(context, site.statuses().health(trusted));
    } else if (path.equals("/readyz")) {
      send(context, site.statuses().readiness(query.get("station"), trusted));
    } else if (!trusted) {
      send(context, Reply.text(401, "send the token, as a bearer token or as the password"));
    } else if (path.equals("/metrics")) {
      sendLater(context, () -> new Reply(Metrics.CONTENT_TYPE, site.metrics().scrape()));
    } else if (path.equals("/api/status")) {
      sendLater(context, () -> site.statuses().status(query.get("station")));
    } else if (path.equals("/api/events") && request.method().equals(HttpMethod.GET)) {
      streamEvents(context, query);
    } else {
      send(context, answer(() -> site.page().get(path, query)));
    }
  }

  private void sendLater(ChannelHandlerContext context, Supplier<@Nullable Reply> route) {
    site.worker()
        .execute(
            () -> {
              if (context.channel().isActive()) {
                Reply reply = answer(route);
                context.executor().execute(() -> send(context, reply));
              }
            });
  }

  private static Reply answer(Supplier<@Nullable Reply> route) {
    try {
      Reply reply = route.get();
      return reply == null ? Reply.text(404, "not found") : reply;
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(WebServer.class).error("an HTTP request failed", e);
      return Reply.text(500, "internal error: see the log");
    }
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

  private void streamEvents(ChannelHandlerContext context, Map<String, String> query) {
    HttpResponse head = head(200, "text/event-stream");
    HttpUtil.setTransferEncodingChunked(head, true);
    context.write(head);
    events =
        context
            .executor()
            .scheduleWithFixedDelay(
                () -> sendEvent(context, query), 0, EVENT_MILLIS, TimeUnit.MILLISECONDS);
  }

  private void sendEvent(ChannelHandlerContext context, Map<String, String> query) {
    // Each event is the whole truth, so a slow browser loses nothing when one is left out.
    if (context.channel().isWritable()) {
      restartDeadline(context);
      String event = "data: " + site.page().event(query) + "\n\n";
      context
          .writeAndFlush(
              new DefaultHttpContent(Unpooled.copiedBuffer(event, StandardCharsets.UTF_8)))
          .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    }
  }

  private static HttpResponse head(int status, String contentType) {
    HttpResponse head =
        new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(status));
    head.headers()
        .set(CONTENT_TYPE, contentType)
        .set(CACHE_CONTROL, "no-store")
        .set(CONTENT_SECURITY_POLICY, POLICY)
        .set("x-content-type-options", "nosniff");
    if (status == 401) {
      head.headers()
          .add(WWW_AUTHENTICATE, "Bearer realm=\"sigmawatch\"")
          .add(WWW_AUTHENTICATE, "Basic realm=\"sigmawatch\", charset=\"UTF-8\"");
    } else if (status == 405) {
      head.headers().set(ALLOW, "GET, HEAD");
    }
    return head;
  }

  /** A fixed deadline and not an idle timer, which a request sent byte by byte would never trip. */
  private void restartDeadline(ChannelHandlerContext context) {
    cancel(deadline);
    deadline = context.executor().schedule(() -> context.close(), IDLE_SECONDS, TimeUnit.SECONDS);
  }

  private static void cancel(@Nullable Future<?> task) {
    if (task != null) {
      task.cancel(false);
    }
  }
}
