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
import dev.sigmawatch.publish.web.HttpSettings;
import dev.sigmawatch.publish.web.WebServer;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The two listeners, and the observers behind them. One that throws costs the others nothing. */
final class Listeners implements StatusObserver {
  private final Config config;
  private final GuidanceSettings guidanceSettings;
  private final HttpSettings httpSettings;
  private final HostClock clock;
  private final NoticeLog notices;

  // Set before any station starts.
  private @Nullable GuidanceServer guidance;
  private @Nullable WebServer web;
  private List<StatusObserver> observers = List.of();

  /** Looks up the addresses and reads the token, but opens no port. */
  Listeners(DaemonPlan plan, Environment environment) {
    clock = environment.clock();
    notices = environment.notices("");
    config = plan.config();
    Config.Guidance section = config.guidance();
    guidanceSettings =
        new GuidanceSettings(
            plan.guidance().resolve(), section.allow(), section.tls(), section.maxClients());
    Config.Http http = config.http();
    httpSettings =
        new HttpSettings(
            plan.http().resolve(), http.tls(), http.token() == null ? null : http.token().reveal());
  }

  /** Reads the certificates and keys as {@link #open} would. */
  void check() {
    if (guidanceSettings.tls() != null) {
      Tls.forServer(guidanceSettings.tls());
    }
    if (httpSettings.tls() != null) {
      Tls.forServer(httpSettings.tls());
    }
  }

  /**
   * Opens both ports. Publishing runs on the guidance port's thread, which saves each status the
   * wait for one more thread to wake.
   */
  PublishingThread.Output open(List<StationStatus> initial, StoredState stored) {
    guidance = GuidanceServer.start(guidanceSettings, config.integrity(), initial, clock);
    StatusBoard board = new StatusBoard(initial);
    OperatorPage page = new OperatorPage(initial, guidance::clients, stored, clock);
    Metrics metrics =
        new Metrics(board, guidance.traffic(), config.perSatelliteMetrics(), stored, clock);
    web = WebServer.start(httpSettings, board, metrics, page, clock);
    observers = List.of(guidance, board, page);
    return new PublishingThread.Output(
        clock.schedulerOn(guidance.thread()), this, guidance::congested);
  }

  InetSocketAddress guidanceAddress() {
    return Objects.requireNonNull(guidance).address();
  }

  InetSocketAddress httpAddress() {
    return Objects.requireNonNull(web).address();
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
    if (guidance != null) {
      guidance.close();
    }
    if (web != null) {
      web.close();
    }
  }
}
