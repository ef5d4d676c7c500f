package dev.sigmawatch.publish.web;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.publish.Listener;
import dev.sigmawatch.publish.StatusBoard;
import dev.sigmawatch.publish.ThrottledLog;
import dev.sigmawatch.publish.Tls;
import dev.sigmawatch.publish.TlsFiles;
import dev.sigmawatch.publish.metrics.Metrics;
import dev.sigmawatch.publish.web.Routes.TokenCheck;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.stream.ChunkedWriteHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** The HTTP port: metrics, probes, statuses and the page. No request changes anything. */
public final class WebServer implements AutoCloseable {
  /** How many connections may stay open. */
  static final int MAX_CONNECTIONS = 128;

  /** How many more are taken for one request each. */
  private static final int SPARE_CONNECTIONS = 128;

  private static final int MAX_REQUEST_LINE_BYTES = 2048;
  private static final int MAX_HEADER_BYTES = 16 << 10;
  private static final int MAX_BODY_BYTES = 1024;

  private final @Nullable Tls tls;
  private final ExecutorService scrapeThread =
      Executors.newSingleThreadExecutor(new DefaultThreadFactory("scrape", true));
  private final ExecutorService diskThread =
      Executors.newSingleThreadExecutor(new DefaultThreadFactory("http-disk", true));
  private final Routes routes;
  private final Listener listener;
  private final Scheduler timers;
  private final ConnectionPlaces places = new ConnectionPlaces(MAX_CONNECTIONS, SPARE_CONNECTIONS);

  private WebServer(
      HttpSettings settings, StatusBoard board, Metrics metrics, Page page, HostClock clock) {
    tls = settings.tls() == null ? null : Tls.forServer(settings.tls());
    routes =
        new Routes(
            new StatusRoutes(board, clock),
            metrics,
            page,
            new TokenCheck(settings.token()),
            scrapeThread,
            diskThread,
            new ThrottledLog(clock));
    listener = new Listener("http");
    timers = clock.schedulerOn(listener.loop());
  }

  /** Starts to listen. */
  public static WebServer start(
      HttpSettings settings, StatusBoard board, Metrics metrics, Page page, HostClock clock) {
    WebServer server = new WebServer(settings, board, metrics, page, clock);
    server.listener.bind(settings.listen(), RequestHandler.IDLE_SECONDS * 1000, server::accept);
    return server;
  }

  public InetSocketAddress address() {
    return listener.address();
  }

  @Override
  public void close() {
    listener.close();
    scrapeThread.shutdownNow();
    diskThread.shutdownNow();
  }

  private void accept(SocketChannel channel) {
    places.admit(channel);
    channel.config().setAllowHalfClosure(true);
    if (tls != null) {
      channel.pipeline().addLast(tls.serverHandler(channel.alloc()));
    }
    HttpDecoderConfig limits =
        new HttpDecoderConfig()
            .setMaxInitialLineLength(MAX_REQUEST_LINE_BYTES)
            .setMaxHeaderSize(MAX_HEADER_BYTES);
    channel
        .pipeline()
        .addLast(
            new HttpServerCodec(limits),
            new HttpObjectAggregator(MAX_BODY_BYTES, true),
            new ChunkedWriteHandler(),
            new RequestHandler(routes, places, timers));
  }

  /**
   * The listener of the configuration's {@code http} section.
   *
   * @param token when given, every route but the two probes needs it
   */
  public record HttpSettings(
      InetSocketAddress listen, @Nullable TlsFiles tls, @Nullable String token) {
    /** Leaves the token out. */
    @Override
    public String toString() {
      return "HttpSettings[listen=" + listen + ", tls=" + tls + "]";
    }
  }
}
