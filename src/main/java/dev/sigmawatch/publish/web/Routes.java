package dev.sigmawatch.publish.web;

import static io.netty.handler.codec.http.HttpHeaderNames.AUTHORIZATION;

import dev.sigmawatch.publish.ThrottledLog;
import dev.sigmawatch.publish.metrics.Metrics;
import dev.sigmawatch.publish.web.Page.Reply;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides how each request is answered. All connections share one.
 *
 * @param scrapeThread makes the answers that grow with the network, so that probes and pages do not
 *     wait behind them
 * @param diskThread makes those that read the disk, so that a disk that hangs stops no other
 */
record Routes(
    StatusRoutes statuses,
    Metrics metrics,
    Page page,
    TokenCheck token,
    Executor scrapeThread,
    Executor diskThread,
    ThrottledLog log) {

  /** How a request is answered. */
  sealed interface Answer {}

  /** A reply that is ready. */
  record Immediate(Reply reply) implements Answer {}

  /** A reply that takes too long for the listener's thread. */
  record Deferred(Executor thread, Supplier<Reply> reply) implements Answer {}

  /** Server-sent events, for as long as the client stays. */
  record EventStream(Supplier<String> nextEvent) implements Answer {}

  /** Whether the request is for a probe or a scrape. */
  static boolean isMonitoring(HttpRequest request) {
    String path = new QueryStringDecoder(request.uri()).rawPath();
    return path.equals("/healthz") || path.equals("/readyz") || path.equals("/metrics");
  }

  Answer answer(HttpRequest request) {
    Throwable fault = request.decoderResult().cause();
    if (fault != null) {
      int status =
          fault instanceof TooLongHttpLineException
              ? 414
              : fault instanceof TooLongHttpHeaderException ? 431 : 400;
      return refusal(status, HttpResponseStatus.valueOf(status).reasonPhrase());
    }
    if (!request.method().equals(HttpMethod.GET) && !request.method().equals(HttpMethod.HEAD)) {
      return refusal(405, "this server is read-only: use GET");
    }
    Map<String, String> query = new HashMap<>();
    String path;
    try {
      QueryStringDecoder uri = new QueryStringDecoder(request.uri());
      path = uri.path();
      uri.parameters().forEach((name, values) -> query.put(name, values.get(0)));
    } catch (IllegalArgumentException e) {
      return refusal(400, "the address is not properly escaped");
    }
    return route(request, path, query);
  }

  private Answer route(HttpRequest request, String path, Map<String, String> query) {
    boolean trusted = token.accepts(request.headers().get(AUTHORIZATION));
    // Service supervisors have no token, so the probes answer everyone, but give details only with
    // it.
    if (path.equals("/healthz")) {
      return new Immediate(statuses.health(trusted));
    }
    if (path.equals("/readyz")) {
      return new Immediate(statuses.readiness(query, trusted));
    }
    if (!trusted) {
      return refusal(401, "send the token, as a bearer token or as the password");
    }
    if (path.equals("/api/events") && request.method().equals(HttpMethod.GET)) {
      return new EventStream(() -> page.event(query));
    }
    if (page.readsDisk(path)) {
      return deferred(diskThread, () -> page.get(path, query));
    }
    return switch (path) {
      case "/metrics" ->
          deferred(scrapeThread, () -> new Reply(Metrics.CONTENT_TYPE, metrics.scrape()));
      case "/api/status" -> deferred(scrapeThread, () -> statuses.status(query.get("station")));
      default -> new Immediate(replyOrError(() -> page.get(path, query)));
    };
  }

  private Answer deferred(Executor thread, Supplier<@Nullable Reply> route) {
    return new Deferred(thread, () -> replyOrError(route));
  }

  private Reply replyOrError(Supplier<@Nullable Reply> route) {
    try {
      Reply reply = route.get();
      return reply == null ? Reply.text(404, "not found") : reply;
    } catch (RuntimeException e) {
      log.error("an HTTP request failed", e);
      return Reply.text(500, "internal error: see the log");
    }
  }

  private static Answer refusal(int status, String text) {
    return new Immediate(Reply.text(status, text));
  }

  /**
   * Checks an Authorization header. Programs send the token as a bearer token. A browser cannot add
   * that header when it opens a page, so the token also counts as the password of any Basic user.
   */
  static final class TokenCheck {
    private final byte @Nullable [] expected;

    /** With a null token, every request is accepted. */
    TokenCheck(@Nullable String token) {
      expected = token == null ? null : token.getBytes(StandardCharsets.UTF_8);
    }

    boolean accepts(@Nullable String header) {
      // The time that isEqual takes depends only on the length of its first argument.
      return expected == null
          || (header != null && MessageDigest.isEqual(offered(header), expected));
    }

    private static byte @Nullable [] offered(String header) {
      int space = header.indexOf(' ');
      String scheme = header.substring(0, Math.max(space, 0));
      String credentials = header.substring(space + 1).strip();
      if (scheme.equalsIgnoreCase("Bearer")) {
        // Netty reads each byte of a header as one character.
        return credentials.getBytes(StandardCharsets.ISO_8859_1);
      }
      if (!scheme.equalsIgnoreCase("Basic")) {
        return null;
      }
      try {
        byte[] pair = Base64.getDecoder().decode(credentials);
        int colon = new String(pair, StandardCharsets.ISO_8859_1).indexOf(':');
        return colon < 0 ? null : Arrays.copyOfRange(pair, colon + 1, pair.length);
      } catch (IllegalArgumentException notBase64) {
        return null;
      }
    }
  }
}
