package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.StationConfig;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.pipeline.UbloxProtocol;
import dev.sigmawatch.publish.RelayTraffic;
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
import dev.sigmawatch.relay.RelayServer;
import dev.sigmawatch.source.ByteSources;
import dev.sigmawatch.source.SourceUri;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The guidance, HTTP and relay servers, and the observers of statuses. An observer that throws does
 * not affect the others.
 */
final class Listeners implements StatusObserver {
  private final HostClock clock;
  private final NoticeLog notices;
  private final GuidanceServer guidance;
  private final Scheduler publishing;
  private final WebServer web;
  private final @Nullable RelayServer relay;
  private final List<StatusObserver> observers;

  /** Opens the ports for the stations of a service that has not started yet. */
  Listeners(DaemonPlan plan, Environment environment, MonitoringService service) {
    clock = environment.clock();
    notices = environment.notices("");
    Config config = plan.config();
    HttpSettings http = httpSettings(plan);
    List<StationStatus> initial = service.initialStatuses();
    StoredState stored = service.storedState();
    relay = relayServer(plan, environment);
    guidance = GuidanceServer.start(guidanceSettings(plan), config.integrity(), initial, clock);
    publishing = clock.schedulerOn(guidance.thread());
    RelayTraffic relayed = relay == null ? RelayTraffic.NONE : relay.traffic();
    StatusBoard board = new StatusBoard(initial);
    OperatorPage page = new OperatorPage(initial, guidance::clients, relayed, stored, clock);
    Metrics metrics =
        new Metrics(
            board, guidance.traffic(), relayed, config.perSatelliteMetrics(), stored, clock);
    web = WebServer.start(http, board, metrics, page, clock);
    if (relay != null) {
      start(relay);
    }
    observers = List.of(guidance, board, page, this::passToRelay);
  }

  /** Null if there is neither a caster nor an upload. */
  private static @Nullable RelayServer relayServer(DaemonPlan plan, Environment environment) {
    List<String> running = plan.stations().stream().map(StationPlan::id).toList();
    Map<String, SourceUri.Ntrip> uploads = new LinkedHashMap<>();
    for (StationConfig station : plan.config().stations()) {
      if (station.relayTo() != null && running.contains(station.id())) {
        uploads.put(station.id(), station.relayTo());
      }
    }
    if (plan.relay() == null && uploads.isEmpty()) {
      return null;
    }
    RelayServer server =
        new RelayServer(
            plan.relay() == null ? null : plan.relay().resolve(),
            plan.config().relay().settings(),
            plan.relay() == null ? List.copyOf(uploads.keySet()) : running,
            plan.mode(),
            environment.clock());
    ByteSources links = new ByteSources(new UbloxProtocol(), environment.clock());
    uploads.forEach((id, to) -> server.addUpload(id, to, links, environment.notices(id)));
    return server;
  }

  private void start(RelayServer server) {
    server.start();
    InetSocketAddress address = server.address();
    if (address != null) {
      notices.accept(
          Notice.info(
              "relay",
              "the relay listens on "
                  + NetUtil.toSocketAddressString(address)
                  + ", with each station's id as its mountpoint"));
    }
  }

  /**
   * Behind the guidance port's own task, so that an epoch's status leaves before its corrections.
   */
  private void passToRelay(StationStatus status) {
    if (relay != null) {
      publishing.execute(() -> relay.onStatus(status));
    }
  }

  /** Looks up the addresses and reads the token, certificates and keys, but opens no port. */
  static void check(DaemonPlan plan, Environment environment) {
    RelayServer unstarted = relayServer(plan, environment);
    if (unstarted != null) {
      unstarted.close();
    }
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
        publishing, this, () -> guidance.congested() || (relay != null && relay.congested()));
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
    if (relay != null) {
      relay.close();
    }
    web.close();
  }
}
