package dev.sigmawatch.publish.metrics;

import com.sun.management.ThreadMXBean;
import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.publish.StatusBoard;
import dev.sigmawatch.publish.Statuses;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.DataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Label;
import io.prometheus.metrics.model.snapshots.MetricMetadata;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A benchmark: the series of 1,000 stations from the collector, against the same series as
 * Micrometer meters. The meters get their best case: they are registered once, and nothing is spent
 * on updating them or on satellites that rise and set. Run it on the class path that
 * src/build/benchmark builds, with -XX:+UseSerialGC -XX:MarkSweepAlwaysCompactCount=1 -Xmx1500m.
 */
final class ScrapeComparison {
  private static final int STATIONS = 1000;
  private static final int WARM_UP_ROUNDS = 10;
  private static final int ROUNDS = 15;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** Micrometer holds a counter's source only weakly. */
  private static final Object COUNTER_SOURCE = new Object();

  private record Cost(long cpuNanos, long allocatedBytes, long series) {}

  private ScrapeComparison() {}

  public static void main(String[] arguments) throws IOException {
    StatusBoard board =
        new StatusBoard(
            IntStream.range(0, STATIONS)
                .mapToObj(i -> new Statuses("s" + i).satellites(30).lifetime(Duration.ofDays(1)))
                .map(Statuses::next)
                .toList());
    StationCollector collector = new StationCollector(board, true, HostClock.SYSTEM);

    long before = liveHeapBytes();
    PrometheusMeterRegistry collected = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    collected.getPrometheusRegistry().register(collector);
    scrape(collected);
    long withCollector = liveHeapBytes();
    PrometheusMeterRegistry meters = asMeters(collector);
    scrape(meters);
    long withMeters = liveHeapBytes();

    List<Cost> collectorCosts = new ArrayList<>();
    List<Cost> meterCosts = new ArrayList<>();
    for (int round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
      collectorCosts.add(scrape(collected));
      meterCosts.add(scrape(meters));
    }
    print("collector", collectorCosts, withCollector - before);
    print("meters", meterCosts, withMeters - withCollector);
  }

  private static PrometheusMeterRegistry asMeters(StationCollector collector) {
    PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    for (MetricSnapshot family : collector.collect()) {
      MetricMetadata metadata = family.getMetadata();
      for (DataPointSnapshot point : family.getDataPoints()) {
        Tags tags = Tags.empty();
        for (Label label : point.getLabels()) {
          tags = tags.and(label.getName(), label.getValue());
        }
        if (point instanceof GaugeDataPointSnapshot gauge) {
          double value = gauge.getValue();
          Gauge.builder(metadata.getName(), () -> value)
              .description(metadata.getHelp())
              .tags(tags)
              .register(meters);
        } else {
          double value = ((CounterDataPointSnapshot) point).getValue();
          FunctionCounter.builder(metadata.getName(), COUNTER_SOURCE, unused -> value)
              .description(metadata.getHelp())
              .tags(tags)
              .register(meters);
        }
      }
    }
    return meters;
  }

  private static Cost scrape(PrometheusMeterRegistry registry) throws IOException {
    long startNanos = THREADS.getCurrentThreadCpuTime();
    long startBytes = THREADS.getCurrentThreadAllocatedBytes();
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    registry.scrape(text);
    return new Cost(
        THREADS.getCurrentThreadCpuTime() - startNanos,
        THREADS.getCurrentThreadAllocatedBytes() - startBytes,
        text.toString(StandardCharsets.UTF_8)
            .lines()
            .filter(line -> !line.startsWith("#"))
            .count());
  }

  private static long liveHeapBytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static void print(String way, List<Cost> costs, long liveBytes) {
    List<Cost> warm = costs.subList(WARM_UP_ROUNDS, costs.size());
    System.out.println(
        Text.format(
            "%s: %,d series; %.0f ms and %.0f MB allocated for the median scrape; %.0f MB of live heap",
            way,
            warm.get(0).series(),
            warm.stream().mapToLong(Cost::cpuNanos).sorted().toArray()[ROUNDS / 2] / 1e6,
            warm.stream().mapToLong(Cost::allocatedBytes).sorted().toArray()[ROUNDS / 2] / 1e6,
            liveBytes / 1e6));
  }
}
