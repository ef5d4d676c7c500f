package dev.sigmawatch.publish.page;

import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusBoard;
import dev.sigmawatch.publish.guidance.GuidanceTraffic;
import dev.sigmawatch.publish.metrics.Metrics;
import dev.sigmawatch.publish.web.HttpSettings;
import dev.sigmawatch.publish.web.WebServer;
import java.net.InetSocketAddress;
import java.util.List;

/** The real page behind the real HTTP listener, fed with made-up statuses. */
final class ServedPage implements AutoCloseable {
  private final StatusBoard board;
  private final OperatorPage page;
  private WebServer server;

  ServedPage(List<StationStatus> statuses, String token) {
    board = new StatusBoard(statuses);
    page = new OperatorPage(statuses, () -> 1);
    statuses.forEach(page::onStatus);
    listen(0, token);
  }

  OperatorPage page() {
    return page;
  }

  String address() {
    return "http://127.0.0.1:" + server.address().getPort() + "/";
  }

  /** As a restart of the daemon would. */
  void changeToken(String token) {
    int port = server.address().getPort();
    server.close();
    listen(port, token);
  }

  private void listen(int port, String token) {
    HttpSettings settings = new HttpSettings(new InetSocketAddress("127.0.0.1", port), null, token);
    server =
        WebServer.start(settings, board, new Metrics(board, new GuidanceTraffic(), false), page);
  }

  @Override
  public void close() {
    server.close();
  }
}
