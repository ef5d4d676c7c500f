package dev.sigmawatch.monitor.bound;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.monitor.detect.Channel;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.track.Site;
import dev.sigmawatch.monitor.track.Track;
import java.util.Arrays;
import java.util.List;

/**
 * Gives each satellite that an approach may use its pseudorange correction. The error of that
 * number is what the approaches' levels bound.
 */
final class Corrections {
  private final Channel channel;
  private final double[] clockSums = new double[Constellation.COUNT];
  private final int[] counts = new int[Constellation.COUNT];

  /** {@code channel} is the one that the approaches fly on. */
  Corrections(Channel channel) {
    this.channel = channel;
  }

  /**
   * Takes an epoch whose satellites have their states. The receiver's clock is the mean residual of
   * a constellation's satellites. Its error is common to them, and so moves no position.
   *
   * @param serving false while something stops all approaches, so that there are no corrections
   */
  void assign(List<Track> tracks, Site site, boolean serving) {
    Arrays.fill(clockSums, 0);
    Arrays.fill(counts, 0);
    for (Track track : tracks) {
      if (isCorrected(track)) {
        int system = track.constellation().index();
        clockSums[system] += track.range().residualMeters() + smoothingMeters(track);
        counts[system]++;
      }
    }
    for (Track track : tracks) {
      int system = track.constellation().index();
      track
          .range()
          .setCorrectionMeters(
              serving && isCorrected(track)
                  ? clockSums[system] / counts[system] - excessMeters(track, site)
                  : Double.NaN);
    }
  }

  private boolean isCorrected(Track track) {
    return track.state() == SatelliteState.OK
        && channel.of(track).state() == SatelliteState.OK
        && track.range().isCurrent();
  }

  /** The smoothed code less the raw code. */
  private double smoothingMeters(Track track) {
    return channel.of(track).meters() - track.rawCode().meters();
  }

  /** The smoothed code less the range from the position that corrections rest on. */
  private double excessMeters(Track track, Site site) {
    return track.arc().codeMeters()
        + smoothingMeters(track)
        - track.range().geometryMeters()
        + site.placeToReference().towards(track.rawCode().measurement().angles());
  }
}
