package dev.sigmawatch.monitor.status;

import dev.sigmawatch.gnss.Satellite;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The sums of a {@link MonitorState}, in order and immutable. Every station holds a fresh set after
 * each sample and hardly ever reads it, so it is three arrays and not a hundred objects.
 */
final class PackedSums extends AbstractMap<DetectorKey, Double> {
  private final String[] detectors;
  private final @Nullable Satellite[] satellites;
  private final double[] sums;

  PackedSums(Map<DetectorKey, Double> given) {
    SortedMap<DetectorKey, Double> ordered = new TreeMap<>(given);
    detectors = new String[ordered.size()];
    satellites = new Satellite[ordered.size()];
    sums = new double[ordered.size()];
    int place = 0;
    for (Entry<DetectorKey, Double> entry : ordered.entrySet()) {
      detectors[place] = entry.getKey().detector();
      satellites[place] = entry.getKey().satellite();
      sums[place++] = entry.getValue();
    }
  }

  @Override
  public Set<Entry<DetectorKey, Double>> entrySet() {
    SortedMap<DetectorKey, Double> unpacked = new TreeMap<>();
    for (int place = 0; place < sums.length; place++) {
      unpacked.put(new DetectorKey(detectors[place], satellites[place]), sums[place]);
    }
    return Collections.unmodifiableMap(unpacked).entrySet();
  }
}
