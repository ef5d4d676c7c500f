package dev.sigmawatch.monitor.status;

import dev.sigmawatch.gnss.Satellite;
import java.util.List;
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
  /** The name of the smoothed code's channel. */
  public static final String SMOOTHED = "smoothed";

  /** The name of the carrier's channel. */
  public static final String CARRIER = "carrier";

  private static final List<String> NAMED_CHANNELS = List.of(SMOOTHED, CARRIER);

  /** Where a saved state holds the newest time tag since a channel's oldest standing alarm. */
  public static DetectorKey newestEpoch(String channel) {
    return new DetectorKey(channel.isEmpty() ? "newest_epoch" : channel + "_newest_epoch", null);
  }

  /**
   * The name of its channel, with which a detector's name begins. The raw code's is empty, and
   * takes the rest.
   */
  public String channel() {
    for (String channel : NAMED_CHANNELS) {
      if (detector.startsWith(channel)) {
        return channel;
      }
    }
    return "";
  }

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
    return channel().equals(SMOOTHED);
  }

  /** A channel has one latch on a satellite, whichever of its detectors set it. */
  public boolean isSameLatch(DetectorKey other) {
    return Objects.equals(satellite, other.satellite) && channel().equals(other.channel());
  }
}
