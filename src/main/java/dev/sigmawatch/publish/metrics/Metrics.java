package dev.sigmawatch.publish.metrics;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.Version;
import dev.sigmawatch.publish.RelayTraffic;
import dev.sigmawatch.publish.StatusBoard;
import dev.sigmawatch.publish.StoredState;
import dev.sigmawatch.publish.guidance.GuidanceTraffic;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.model.registry.Collector;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The text of {@code /metrics}. Micrometer is slow to load, so that waits for the first scrape. */
public final class Metrics {
  public static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  /** Micrometer's own meters whose names promtool rejects. */
  private static final Set<String> BADLY_NAMED = Set.of("system.cpu.count", "process.cpu.time");

  private final StatusBoard board;
  private final GuidanceTraffic traffic;
  private final RelayTraffic relay;
  private final boolean satelliteMetrics;
  private final StoredState stored;
  private final HostClock clock;
  private @Nullable PrometheusMeterRegistry registry;

  /**
   * Without {@code satelliteMetrics}, the only series of a satellite is that of a latched alarm.
   */
  public Metrics(
      StatusBoard board,
      GuidanceTraffic traffic,
      RelayTraffic relay,
      boolean satelliteMetrics,
      StoredState stored,
      HostClock clock) {
    this.stored = stored;
    this.clock = clock;
    this.board = board;
    this.traffic = traffic;
    this.relay = relay;
    this.satelliteMetrics = satelliteMetrics;
  }

  /** Runs on the caller's thread, and holds no lock that a station's thread needs. */
  public synchronized byte[] scrape() {
    if (registry == null) {
      registry = new Registration().create();
    }
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try {
      registry.scrape(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toByteArray();
  }

  /** A class of its own, so that verifying the outer one loads nothing of Micrometer. */
  private final class Registration {
    PrometheusMeterRegistry create() {
      PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
      meters.config().meterFilter(MeterFilter.deny(id -> BADLY_NAMED.contains(id.getName())));
      new JvmMemoryMetrics().bindTo(meters);
      new JvmGcMetrics().bindTo(meters);
      new JvmThreadMetrics().bindTo(meters);
      new ProcessorMetrics().bindTo(meters);
      new FileDescriptorMetrics().bindTo(meters);
      new UptimeMetrics().bindTo(meters);
      Gauge.builder("sigmawatch.build.info", () -> 1)
          .description("Always 1, with the release as a label.")
          .tag("version", Version.CURRENT)
          .register(meters);
      Gauge.builder("sigmawatch.guidance.clients", traffic::clients)
          .description("Clients connected to the guidance port.")
          .register(meters);
      Gauge.builder("sigmawatch.orphaned.stations", () -> stored.orphanedLatches().get().size())
          .description("Station ids that have latches in the state folder and are not configured.")
          .register(meters);
      Gauge.builder("sigmawatch.history.saved", () -> stored.histories().isSaved() ? 1 : 0)
          .description("0 while the history of outages cannot be written to disk.")
          .register(meters);
      FunctionCounter.builder("sigmawatch.guidance.dropped", traffic, GuidanceTraffic::dropped)
          .description("Guidance clients disconnected for falling behind or breaking a limit.")
          .register(meters);
      FunctionCounter.builder("sigmawatch.guidance.refused", traffic, GuidanceTraffic::refused)
          .description("Guidance connections refused by the allow-list, the client limit or TLS.")
          .register(meters);
      meters.getPrometheusRegistry().register(new LatencyCollector(traffic));
      meters.getPrometheusRegistry().register(new StationCollector(board, satelliteMetrics, clock));
      meters.getPrometheusRegistry().register(new RelayCollector(relay));
      return meters;
    }
  }

  /**
   * The histogram of epoch latency, which the guidance server keeps from before the first scrape.
   */
  private record LatencyCollector(GuidanceTraffic traffic) implements Collector {
    @Override
    public MetricSnapshot collect() {
      GuidanceTraffic.Latency latency = traffic.latency();
      return HistogramSnapshot.builder()
          .name("sigmawatch_epoch_latency_seconds")
          .help("From an epoch's arrival until its status is handed to the guidance clients.")
          .dataPoint(
              HistogramDataPointSnapshot.builder()
                  .classicHistogramBuckets(
                      ClassicHistogramBuckets.of(latency.upperBoundsSeconds(), latency.counts()))
                  .sum(latency.sumSeconds())
                  .build())
          .build();
    }
  }
}
