package dev.sigmawatch.publish.page;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.publish.RelayTraffic;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusBoard;
import dev.sigmawatch.publish.StatusObserver;
import dev.sigmawatch.publish.StoredState;
import dev.sigmawatch.publish.guidance.GuidanceTraffic;
import dev.sigmawatch.publish.metrics.Metrics;
import dev.sigmawatch.publish.web.WebServer;
import dev.sigmawatch.publish.web.WebServer.HttpSettings;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The real page and metrics behind the real HTTP listener. */
public final class ServedPage implements StatusObserver, AutoCloseable {
  private final StatusBoard board;
  private final OperatorPage page;
  private final Metrics metrics;
  private final HostClock clock;
  private WebServer server;

  ServedPage(List<StationStatus> statuses, String token) {
    this(statuses, token, StoredState.NONE, HostClock.SYSTEM);
  }

  public ServedPage(
      List<StationStatus> statuses, String token, StoredState stored, HostClock clock) {
    this.clock = clock;
    board = new StatusBoard(statuses);
    page = new OperatorPage(statuses, () -> 1, RelayTraffic.NONE, stored, clock);
    metrics = new Metrics(board, new GuidanceTraffic(), RelayTraffic.NONE, false, stored, clock);
    statuses.forEach(this::onStatus);
    listen(0, token);
  }

  @Override
  public void onStatus(StationStatus status) {
    board.onStatus(status);
    page.onStatus(status);
  }

  OperatorPage page() {
    return page;
  }

  public String address() {
    return "http://127.0.0.1:" + server.address().getPort() + "/";
  }

  public String scrape() {
    return new String(metrics.scrape(), StandardCharsets.UTF_8);
  }

  /** As a restart of the daemon would. */
  void changeToken(String token) {
    int port = server.address().getPort();
    server.close();
    listen(port, token);
  }

  private void listen(int port, String token) {
    HttpSettings settings = new HttpSettings(new InetSocketAddress("127.0.0.1", port), null, token);
    server = WebServer.start(settings, board, metrics, page, clock);
  }

  @Override
  public void close() {
    server.close();
  }
}
