package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.config.Config;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusBoard;
import dev.sigmawatch.publish.StatusObserver;
import dev.sigmawatch.publish.StoredState;
import dev.sigmawatch.publish.Tls;
import dev.sigmawatch.publish.guidance.GuidanceServer;
import dev.sigmawatch.publish.guidance.GuidanceSettings;
import dev.sigmawatch.publish.metrics.Metrics;
import dev.sigmawatch.publish.page.OperatorPage;
import dev.sigmawatch.publish.web.WebServer;
import dev.sigmawatch.publish.web.WebServer.HttpSettings;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The guidance and HTTP servers, and the observers of statuses. An observer that throws does not
 * affect the others.
 */
final class Listeners implements StatusObserver {
  private final HostClock clock;
  private final NoticeLog notices;
  private final GuidanceServer guidance;
  private final WebServer web;
  private final List<StatusObserver> observers;

  /** Opens both ports for the stations of a service that has not started yet. */
  Listeners(DaemonPlan plan, Environment environment, MonitoringService service) {
    clock = environment.clock();
    notices = environment.notices("");
    Config config = plan.config();
    HttpSettings http = httpSettings(plan);
    List<StationStatus> initial = service.initialStatuses();
    StoredState stored = service.storedState();
    guidance = GuidanceServer.start(guidanceSettings(plan), config.integrity(), initial, clock);
    StatusBoard board = new StatusBoard(initial);
    OperatorPage page = new OperatorPage(initial, guidance::clients, stored, clock);
    Metrics metrics =
        new Metrics(board, guidance.traffic(), config.perSatelliteMetrics(), stored, clock);
    web = WebServer.start(http, board, metrics, page, clock);
    observers = List.of(guidance, board, page);
  }

  /** Looks up the addresses and reads the token, certificates and keys, but opens no port. */
  static void check(DaemonPlan plan) {
    Stream.of(guidanceSettings(plan).tls(), httpSettings(plan).tls())
        .filter(Objects::nonNull)
        .forEach(Tls::forServer);
  }

  private static GuidanceSettings guidanceSettings(DaemonPlan plan) {
    Config.Guidance section = plan.config().guidance();
    return new GuidanceSettings(
        plan.guidance().resolve(), section.allow(), section.tls(), section.maxClients());
  }

  private static HttpSettings httpSettings(DaemonPlan plan) {
    Config.Http http = plan.config().http();
    return new HttpSettings(
        plan.http().resolve(), http.tls(), http.token() == null ? null : http.token().reveal());
  }

  /**
   * Publishing runs on the guidance port's thread, which saves each status the wait for one more
   * thread to wake.
   */
  PublishingThread.Output output() {
    return new PublishingThread.Output(
        clock.schedulerOn(guidance.thread()), this, guidance::congested);
  }

  InetSocketAddress guidanceAddress() {
    return guidance.address();
  }

  InetSocketAddress httpAddress() {
    return web.address();
  }

  @Override
  public void onStatus(StationStatus status) {
    for (StatusObserver observer : observers) {
      try {
        observer.onStatus(status);
      } catch (RuntimeException failure) {
        String name = observer.getClass().getSimpleName();
        notices.accept(
            Notice.warning(name, name + " lost a status. This is a bug; report it: " + failure));
      }
    }
  }

  void close() {
    guidance.close();
    web.close();
  }
}
