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
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/** The series of one scrape, gathered by family. */
final class Series {
  private static final String COUNTER_SUFFIX = "_total";

  private final Map<Family, Points> families = new EnumMap<>(Family.class);
  private final Map<String, Points> byName = new HashMap<>();

  private record Point(Labels labels, double value) {}

  /** The series of one family. */
  record Points(String name, String help, List<Point> points) {
    /** An unknown value, which is NaN, gives no series. */
    void add(Labels labels, double value) {
      if (!Double.isNaN(value)) {
        points.add(new Point(labels, value));
      }
    }
  }

  /** The family of this name, which gains the common prefix. */
  Points named(String name, Supplier<String> help) {
    return byName.computeIfAbsent(name, unused -> new Points(name, help.get(), new ArrayList<>()));
  }

  void add(Family family, Labels labels, double value) {
    families
        .computeIfAbsent(family, key -> named(key.name().toLowerCase(Locale.ROOT), key::help))
        .add(labels, value);
  }

  void add(Family family, Labels labels, boolean value) {
    add(family, labels, value ? 1 : 0);
  }

  MetricSnapshots snapshots() {
    return new MetricSnapshots(
        byName.values().stream()
            .filter(family -> !family.points().isEmpty())
            .map(Series::snapshot)
            .toList());
  }

  private static MetricSnapshot snapshot(Points family) {
    String name = "sigmawatch_" + family.name();
    List<Point> points = family.points();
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
