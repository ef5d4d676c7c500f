package dev.sigmawatch.publish.metrics;

import dev.sigmawatch.publish.guidance.GuidanceTraffic;
import io.prometheus.metrics.model.registry.Collector;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;

/** The histogram of epoch latency, which the guidance server keeps from before the first scrape. */
record LatencyCollector(GuidanceTraffic traffic) implements Collector {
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
