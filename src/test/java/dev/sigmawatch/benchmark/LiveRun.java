package dev.sigmawatch.benchmark;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import dev.sigmawatch.testing.RunningDaemon;
import dev.sigmawatch.testing.ScriptedCaster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The daemon in real time, with an NTRIP caster, a guidance client and Prometheus around it. Every
 * station gets the same bytes at the same instant, as receivers that keep GPS time send them.
 */
final class LiveRun {
  /** What the configuration has besides the stations. */
  enum Setup {
    PLAIN(SERVICES),

    /** The latency is then that of the relay's last client, and not of the status. */
    RELAY(SERVICES),

    /** With no model, so that each station is learning its own. */
    SELF_CALIBRATING(SERVICES),
    NO_SATELLITE_SERIES(SERVICES + "metrics: {per_satellite: false}\n"),

    /** The same without the approach and the relay. */
    STATIONS_ALONE("metrics: {per_satellite: false}\n");

    private final String yaml;

    Setup(String yaml) {
      this.yaml = yaml;
    }
  }

  /** How the daemon is loaded. Only the epochs after the warm-up are measured. */
  record Load(int stations, int hertz, int warmUpSeconds, int measuredSeconds, Setup setup) {}

  /**
   * What was measured.
   *
   * @param unavailable measured epochs whose status had no protection levels, by reason
   * @param drops how often the guidance client was dropped, in the warm-up too
   * @param series what Prometheus got from its last scrape; 0 unless every scrape succeeded
   */
  record Result(
      double[] latencyMillis,
      double[] relayMillis,
      long lost,
      Map<String, Long> unavailable,
      long series,
      double cores,
      double residentMegabytes,
      double heapMegabytes,
      int drops) {
    boolean isSound() {
      return lost == 0 && unavailable.isEmpty() && series > 0;
    }

    double percentileMillis(double share) {
      return Workbench.percentile(latencyMillis, share);
    }
  }

  /** Shorter than the default, so that stations are available soon. It only adds work. */
  private static final int SAMPLE_PERIOD_SECONDS = 5;

  static final int ROVERS = 100;
  static final String SERVICES = CommandRows.APPROACH + "relay: {listen: 0, require: available}\n";

  private final Workbench bench;
  private final Load load;
  private final int firstMeasured;
  private final long[][] sentNanos;
  private final long[][] arrivedNanos;
  private final DoubleStream.Builder relayMillis = DoubleStream.builder();
  private final Map<String, Long> unavailable = new TreeMap<>();
  private StatusTap tap;
  private int drops;
  private volatile GpsTime start = new GpsTime(0);

  LiveRun(Workbench bench, Load load) {
    this.bench = bench;
    this.load = load;
    firstMeasured = load.warmUpSeconds * load.hertz;
    sentNanos = new long[load.measuredSeconds * load.hertz][load.stations];
    arrivedNanos = new long[sentNanos.length][load.stations];
  }

  /** Each epoch also goes through the relay, if there is one, half an interval later. */
  Result run(@Nullable Relay relay) throws IOException, InterruptedException {
    try (ScriptedCaster caster = new ScriptedCaster();
        RunningDaemon daemon = bench.daemon("", configuration(caster.port()));
        Scraper prometheus = new Scraper(bench.newFolder(), daemon.httpPort(), bench.size(15, 6))) {
      Vitals vitals = new Vitals(daemon.pid());
      daemon.get("/metrics"); // The first scrape loads the metrics library.
      double cores;
      tap = new StatusTap(daemon.guidancePort(), this::onStatus);
      try (Rovers rovers =
          load.setup == Setup.RELAY
              ? new Rovers(daemon.relayPort(), ROVERS, this::onRelayed)
              : null) {
        cores = feed(accept(caster), vitals, relay, daemon.guidancePort());
        TimeUnit.SECONDS.sleep(1);
      } finally {
        tap.close();
      }
      DoubleStream.Builder latencies = DoubleStream.builder();
      for (int epoch = 0; epoch < sentNanos.length; epoch++) {
        for (int station = 0; station < load.stations; station++) {
          if (arrivedNanos[epoch][station] != 0) {
            latencies.add((arrivedNanos[epoch][station] - sentNanos[epoch][station]) / 1e6);
          }
        }
      }
      double[] latencyMillis = latencies.build().toArray();
      return new Result(
          latencyMillis,
          relayMillis.build().toArray(),
          (long) sentNanos.length * load.stations - latencyMillis.length,
          unavailable,
          (long) prometheus.query("scrape_samples_scraped * min_over_time(up[1h])"),
          cores,
          vitals.peakResidentMegabytes(),
          vitals.liveHeapMegabytes(),
          drops);
    }
  }

  /** Several stations share one source of orbits. One alone sends its own. */
  private boolean sharesOrbits() {
    return load.stations > 1;
  }

  private String configuration(int port) throws IOException {
    String caster = "ntrip://127.0.0.1:" + port + "/";
    StringBuilder yaml =
        new StringBuilder("monitor: {sample_period_s: " + SAMPLE_PERIOD_SECONDS + "}\n");
    yaml.append(load.setup.yaml);
    if (sharesOrbits()) {
      yaml.append("ephemeris: ['" + caster + load.stations + "']\n");
    }
    yaml.append("stations:\n");
    String model =
        load.setup == Setup.SELF_CALIBRATING ? "auto_calibrate: true" : "model: '" + model() + "'";
    for (int station = 0; station < load.stations; station++) {
      yaml.append(
          "  - {id: s" + station + ", source: '" + caster + station + "', " + model + "}\n");
    }
    return yaml.toString();
  }

  /** With a calibrated model the fast monitor runs too, as it does at a real installation. */
  private Path model() {
    Path model = bench.file("model.yaml");
    if (!Files.exists(model)) {
      Path data = bench.file("calibration.rtcm3");
      Workbench.time(
          bench.sigmawatch(
              "", "simulate", "--duration", 4 * 3600, "--multipath", 0, "--out", data));
      Workbench.time(bench.sigmawatch("", "calibrate", data, "--out", model));
    }
    return model;
  }

  /** The connections by station. That for the shared orbits comes last. */
  private ScriptedCaster.Client[] accept(ScriptedCaster caster) throws IOException {
    ScriptedCaster.Client[] clients =
        new ScriptedCaster.Client[load.stations + (sharesOrbits() ? 1 : 0)];
    while (Arrays.asList(clients).contains(null)) {
      ScriptedCaster.Client client = caster.accept().answer(ScriptedCaster.ICY);
      clients[Integer.parseInt(client.request().split("[ /]+")[1])] = client;
    }
    return clients;
  }

  /** Returns the cores that the daemon used while it was measured. */
  private double feed(
      ScriptedCaster.Client[] clients, Vitals vitals, @Nullable Relay relay, int guidancePort)
      throws IOException, InterruptedException {
    Instant first = Instant.now().truncatedTo(ChronoUnit.SECONDS).plusSeconds(2);
    long originNanos = System.nanoTime() + Instant.now().until(first, ChronoUnit.NANOS);
    long intervalNanos = GpsTime.NANOS_PER_SECOND / load.hertz;
    start = GpsTime.ofUtc(first);
    Scenario scenario =
        new Scenario().start(start).intervalSeconds(1.0 / load.hertz).multipathSeconds(0);
    SimulatedStream withOrbits = new SimulatedStream(new Simulator(scenario), StreamFormat.RTCM3);
    SimulatedStream without =
        new SimulatedStream(new Simulator(scenario), StreamFormat.RTCM3).withoutOrbits();
    double processorSeconds = 0;
    for (int epoch = 0; epoch < firstMeasured + sentNanos.length; epoch++) {
      if (!tap.isConnected()) {
        drops++;
        tap.close();
        tap = new StatusTap(guidancePort, this::onStatus);
      }
      // Encoded once for all stations, in the middle of the pause between two epochs.
      byte[] full = withOrbits.next();
      byte[] bytes = sharesOrbits() ? without.next() : full;
      processorSeconds = epoch == firstMeasured ? vitals.processorSeconds() : processorSeconds;
      TimeUnit.NANOSECONDS.sleep(originNanos + epoch * intervalNanos - System.nanoTime());
      if (sharesOrbits()) {
        clients[load.stations].send(full);
      }
      for (int station = 0; station < load.stations; station++) {
        if (epoch >= firstMeasured) {
          sentNanos[epoch - firstMeasured][station] = System.nanoTime();
        }
        clients[station].send(bytes);
      }
      TimeUnit.NANOSECONDS.sleep(
          originNanos + epoch * intervalNanos + intervalNanos / 2 - System.nanoTime());
      if (relay != null && epoch >= firstMeasured) {
        relayMillis.add(relay.passMillis(bytes));
      }
    }
    return (vitals.processorSeconds() - processorSeconds) / load.measuredSeconds;
  }

  private void onRelayed(double secondsOfWeek, long arrivalNanos) {
    note(0, start.nearestWithSecondsOfWeek(secondsOfWeek), null, arrivalNanos);
  }

  private void onStatus(int station, GpsTime time, @Nullable String reason, long arrivalNanos) {
    if (load.setup != Setup.RELAY) {
      note(station, time, reason, arrivalNanos);
    }
  }

  /** Heartbeats repeat an epoch's time, so only the first status counts. */
  private void note(int station, GpsTime time, @Nullable String reason, long arrivalNanos) {
    long epoch = Math.round(time.secondsSince(start) * load.hertz) - firstMeasured;
    if (epoch >= 0 && epoch < arrivedNanos.length && arrivedNanos[(int) epoch][station] == 0) {
      arrivedNanos[(int) epoch][station] = arrivalNanos;
      if (reason != null) {
        unavailable.merge(reason, 1L, Long::sum);
      }
    }
  }
}
