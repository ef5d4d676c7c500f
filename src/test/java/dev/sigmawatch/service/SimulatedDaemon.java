package dev.sigmawatch.service;

import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.ConfigFile;
import dev.sigmawatch.config.OrbitSources;
import dev.sigmawatch.control.ControlRequest;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusObserver;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.store.Account;
import dev.sigmawatch.store.OfflineFolder;
import dev.sigmawatch.store.StoredStations;
import dev.sigmawatch.testing.SimulatedClock;
import io.netty.channel.DefaultEventLoop;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The real daemon, less its process and ports, on the test's thread under a simulated clock. It is
 * in live mode, decodes real RTCM3 and writes a real state folder.
 *
 * <pre>
 * SimulatedDaemon daemon = new SimulatedDaemon(folder, "");
 * ScriptedLink link = daemon.addStation("ref1", 1);
 * daemon.start().runUntilAvailable();
 * link.gap(15);
 * double lost = daemon.secondsUnavailable(300);
 * </pre>
 */
final class SimulatedDaemon implements AutoCloseable {
  static final Account OPERATOR = new Account("root", "alice");

  /** Names for {@link SimulatedClock#stall}. */
  static final String STATION_THREADS = "stations";

  static final String PUBLISHING_THREAD = "publish";
  static final String JOURNAL_THREADS = "journal";
  static final String STATE_THREAD = "state-write";

  private static final List<String> ALL_THREADS =
      List.of(
          STATION_THREADS,
          PUBLISHING_THREAD,
          JOURNAL_THREADS,
          STATE_THREAD,
          "head-write",
          "history-write",
          "files",
          "capture",
          "close",
          "evidence");

  /** The station's thread is simulated, so the loop that comes with it is never started. */
  private static final EventLoop UNUSED_LOOP = new DefaultEventLoop();

  final SimulatedClock clock = new SimulatedClock(Scenario.DEFAULT_START.toUtc());

  /** Every line of the log, over all restarts. */
  final List<String> log = new ArrayList<>();

  /** Why the daemon asked to be ended, if it did. */
  final List<String> exits = new ArrayList<>();

  private final Path folder;
  private final Config config;
  private final Map<String, StationPlan> stations = new LinkedHashMap<>();
  private final Map<String, StationStatus> last = new HashMap<>();
  private final List<StatusObserver> observers = new ArrayList<>();
  private Scheduler stationThread;
  private MonitoringService service;
  private long watchdogCalls;

  /** The YAML is a configuration without stations. */
  SimulatedDaemon(Path folder, String yaml) throws IOException {
    this.folder = Files.createDirectories(folder);
    config = ConfigFile.read(Files.writeString(folder.resolve("config.yaml"), "# A test\n" + yaml));
  }

  Path stateDir() {
    return folder.resolve("state");
  }

  /** Adds a quiet station of 14 satellites and no model, for the next start. */
  ScriptedLink addStation(String id, double intervalSeconds) {
    return addStation(id, intervalSeconds, LiveReceiver.quiet().satellites(14), null);
  }

  ScriptedLink addStation(String id, double intervalSeconds, Scenario scenario, Path model) {
    ScriptedLink link =
        new ScriptedLink(clock, scenario.start(GpsTime.ofUtc(clock.now())), intervalSeconds);
    stations.put(
        id,
        new StationPlan(
            id,
            "a scripted link",
            (sources, loop) -> link.open(stationThread),
            model,
            null,
            OrbitSources.NONE,
            config.approaches(),
            false));
    return link;
  }

  /** Turns {@code auto_calibrate} on, for the next start. */
  void calibrateItself(String id) {
    stations.put(id, stations.get(id).calibratingItself());
  }

  void removeStation(String id) {
    stations.remove(id);
    last.remove(id);
  }

  /** Shows the observer every status from now on, over all restarts. */
  void observe(StatusObserver observer) {
    observers.add(observer);
  }

  SimulatedDaemon start() {
    DaemonPlan plan =
        new DaemonPlan(
            config,
            Mode.LIVE,
            null,
            config.guidance().listen(),
            config.http().listen(),
            null,
            stateDir(),
            OrbitSources.NONE,
            List.copyOf(stations.values()));
    stationThread = clock.newScheduler(STATION_THREADS);
    Environment environment =
        new Environment(
            clock,
            count -> List.of(new ProcessingThread(UNUSED_LOOP, stationThread)),
            notice -> log.add(notice.text()),
            List::of);
    service = new MonitoringService(plan, stateDir(), environment);
    service.initialStatuses().forEach(this::onStatus);
    service.start(
        new PublishingThread.Output(
            clock.newScheduler(PUBLISHING_THREAD), this::onStatus, () -> false),
        () -> watchdogCalls++,
        exits::add);
    return this;
  }

  private void onStatus(StationStatus status) {
    last.put(status.station(), status);
    for (StatusObserver observer : observers) {
      observer.onStatus(status);
    }
  }

  MonitoringService service() {
    return service;
  }

  List<String> reset(String target) {
    return service.control(
        new ControlRequest(ControlRequest.Verb.RESET, null, target, "repaired", null),
        OPERATOR,
        () -> true);
  }

  /** With a null duration, until a reset. */
  List<String> exclude(Satellite satellite, Duration duration) {
    return service.control(
        new ControlRequest(
            ControlRequest.Verb.EXCLUDE, null, satellite.toString(), "suspect", duration),
        OPERATOR,
        () -> true);
  }

  /** As {@code reset} or {@code exclude} while the daemon is down. */
  List<String> controlOffline(ControlRequest request) {
    try (StoredStations latches = OfflineFolder.open(stateDir(), clock)) {
      return request.applyTo(latches, OPERATOR);
    }
  }

  /** As on SIGTERM. */
  void stop() {
    service.sendLastStatuses(Reason.SHUTTING_DOWN);
    end();
  }

  /** As on {@code kill -9}: what is not yet written is lost. */
  void kill() {
    // With its threads gone, closing writes nothing and only gives up the folder's lock.
    ALL_THREADS.forEach(clock::kill);
    end();
  }

  private void end() {
    service.close(clock.nanos());
    ALL_THREADS.forEach(clock::kill);
    service = null;
  }

  /** Stops, stays down for so long, and starts. */
  SimulatedDaemon restart(double downSeconds) {
    stop();
    run(downSeconds);
    return start();
  }

  void run(double seconds) {
    clock.advanceSeconds(seconds);
  }

  /** Runs until the first station's report is as wanted, and returns the seconds that it took. */
  double runUntil(Predicate<StationReport> wanted) {
    for (int tenths = 0; tenths < 72_000; tenths++) {
      if (wanted.test(report())) {
        return tenths / 10.0;
      }
      run(0.1);
    }
    throw new AssertionError("not within two hours; the log:\n" + String.join("\n", log));
  }

  double runUntilAvailable() {
    return runUntil(StationReport::available);
  }

  /** Runs for so long, and returns for how much of that the first station was unavailable. */
  double secondsUnavailable(double seconds) {
    int tenths = 0;
    for (int i = 0; i < seconds * 10; i++) {
      run(0.1);
      tenths += report().available() ? 0 : 1;
    }
    return tenths / 10.0;
  }

  /** Makes the link's highest satellite noisy until it alarms, and returns it. */
  Satellite raiseAlarm(ScriptedLink link) {
    Satellite victim = link.makeNoisy(8);
    runUntil(report -> report.alarms().contains(victim));
    link.mendNoise();
    return victim;
  }

  StationStatus status(String id) {
    return last.get(id);
  }

  /** The first station's last status. */
  StationStatus status() {
    return status(stations.keySet().iterator().next());
  }

  /** What a client would make of that status now. */
  StationReport report() {
    return status().reportAt(clock.nanos());
  }

  long watchdogCalls() {
    return watchdogCalls;
  }

  @Override
  public void close() {
    if (service != null) {
      stop();
    }
  }
}
