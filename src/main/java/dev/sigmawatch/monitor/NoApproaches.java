package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Satellite;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A station without an approach tests no smoothed code. It keeps the latches and sums of that code
 * which it was given, for the day when it has an approach again.
 */
final class NoApproaches implements Approaches {
  private final Set<DetectorKey> latches = new HashSet<>();
  private final Map<DetectorKey, Double> keptSums = new HashMap<>();

  @Override
  public void reset(@Nullable Satellite satellite) {
    latches.removeIf(key -> Objects.equals(key.satellite(), satellite));
    keptSums.keySet().removeIf(key -> Objects.equals(key.satellite(), satellite));
  }

  @Override
  public void save(Set<DetectorKey> held, Map<DetectorKey, Double> sums) {
    held.addAll(latches);
    sums.putAll(keptSums);
  }

  @Override
  public void restore(MonitorState state) {
    latches.addAll(state.held());
    latches.removeIf(key -> !key.isOfSmoothedCode());
    keptSums.putAll(state.sums());
    keptSums.keySet().removeIf(key -> !key.isOfSmoothedCode());
  }
}
