package dev.sigmawatch.publish.web;

import dev.sigmawatch.publish.Listener;
import dev.sigmawatch.publish.StatusBoard;
import dev.sigmawatch.publish.Tls;
import dev.sigmawatch.publish.metrics.Metrics;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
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
  static final int MAX_CONNECTIONS = 128;
  private static final int MAX_REQUEST_LINE_BYTES = 2048;
  private static final int MAX_HEADER_BYTES = 16 << 10;
  private static final int MAX_BODY_BYTES = 1024;

  private final @Nullable Tls tls;
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(new DefaultThreadFactory("scrape", true));
  private final Site site;
  private final Listener listener;
  private final ChannelGroup connections;

  private WebServer(HttpSettings settings, StatusBoard board, Metrics metrics, Page page) {
    tls = settings.tls() == null ? null : Tls.forServer(settings.tls());
    site = new Site(new StatusRoutes(board), metrics, page, new Token(settings.token()), worker);
    listener = new Listener("http");
    connections = new DefaultChannelGroup(listener.loop());
  }

  /** Starts to listen. */
  public static WebServer start(
      HttpSettings settings, StatusBoard board, Metrics metrics, Page page) {
    WebServer server = new WebServer(settings, board, metrics, page);
    server.listener.bind(settings.listen(), RequestHandler.IDLE_SECONDS * 1000, server::accept);
    return server;
  }

  public InetSocketAddress address() {
    return listener.address();
  }

  @Override
  public void close() {
    listener.close();
    worker.shutdownNow();
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void accept(SocketChannel channel) {
    if (connections.size() >= MAX_CONNECTIONS) {
      channel.close();
      return;
    }
    connections.add(channel);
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
            new RequestHandler(site));
  }
}
