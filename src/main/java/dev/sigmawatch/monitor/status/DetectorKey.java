package dev.sigmawatch.monitor.status;

import dev.sigmawatch.gnss.Satellite;
import java.util.Objects;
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

  /**
   * Whether its channel, the smoothed code, bears on the approaches and not on the station's own
   * levels.
   */
  public boolean bearsOnApproachesOnly() {
    return detector.startsWith("smoothed");
  }

  /** A channel has one latch on a satellite, whichever of its detectors set it. */
  public boolean isSameLatch(DetectorKey other) {
    return Objects.equals(satellite, other.satellite)
        && bearsOnApproachesOnly() == other.bearsOnApproachesOnly();
  }
}
