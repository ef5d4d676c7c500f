package dev.sigmawatch.publish.metrics;

import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricMetadata;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The series of one scrape, gathered by family. */
final class Series {
  private static final String COUNTER_SUFFIX = "_total";

  private final Map<Family, List<Point>> families = new EnumMap<>(Family.class);

  private record Point(Labels labels, double value) {}

  /** An unknown value, which is NaN, gives no series. */
  void add(Family family, Labels labels, double value) {
    if (!Double.isNaN(value)) {
      families.computeIfAbsent(family, unused -> new ArrayList<>()).add(new Point(labels, value));
    }
  }

  void add(Family family, Labels labels, boolean value) {
    add(family, labels, value ? 1 : 0);
  }

  MetricSnapshots snapshots() {
    List<MetricSnapshot> snapshots = new ArrayList<>();
    families.forEach((family, points) -> snapshots.add(snapshot(family, points)));
    return new MetricSnapshots(snapshots);
  }

  private static MetricSnapshot snapshot(Family family, List<Point> points) {
    String name = "sigmawatch_" + family.name().toLowerCase(Locale.ROOT);
    if (name.endsWith(COUNTER_SUFFIX)) {
      return new CounterSnapshot(
          new MetricMetadata(name.replace(COUNTER_SUFFIX, ""), family.help()),
          points.stream()
              .map(point -> new CounterDataPointSnapshot(point.value(), point.labels(), null, 0))
              .toList());
    }
    return new GaugeSnapshot(
        new MetricMetadata(name, family.help()),
        points.stream()
            .map(point -> new GaugeDataPointSnapshot(point.value(), point.labels(), null))
            .toList());
  }
}
