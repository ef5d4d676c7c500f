package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.Satellite;
import org.jspecify.annotations.Nullable;

/**
 * What a latch or a saved sum belongs to. Keys sort by satellite, with the station first.
 *
 * @param detector the name of a {@link DetectorKind}
 * @param satellite null for the whole station
 */
public record DetectorKey(String detector, @Nullable Satellite satellite)
    implements Comparable<DetectorKey> {
  @Override
  public int compareTo(DetectorKey other) {
    int order = Integer.compare(rank(), other.rank());
    return order == 0 ? detector.compareTo(other.detector) : order;
  }

  private int rank() {
    return satellite == null ? -1 : satellite.index();
  }

  /** Whether this is of the smoothed code, whose alarms bear on the approaches alone. */
  @Internal
  public boolean isOfSmoothedCode() {
    return detector.equals(SmoothedMonitor.KIND.name())
        || detector.equals(SmoothedMonitor.POOLED_KIND.name());
  }
}
