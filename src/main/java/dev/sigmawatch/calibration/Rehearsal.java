package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.ArcConstant;
import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.SigmaModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Runs the monitor's removal of the arc constant over logged tracks. The monitor could have begun
 * sampling at any point, so every starting point gives a chain of samples and none is wasted.
 *
 * @param stride the points from one sample to the next
 */
record Rehearsal(SigmaModel sigma, Map<Satellite, ElevationCurve> biases, int stride) {
  /**
   * An outlier moves the constant no more than a sample this far out would, so it spoils no others.
   */
  private static final double MAX_PULL_Z = 5;

  static Rehearsal onDefaultCurve(int stride) {
    return new Rehearsal(new SigmaModel(CurveFit.defaultCurve(), Map.of(), 1, 1), Map.of(), stride);
  }

  /** The chain of tested samples that begins at a track's point {@code start}. */
  List<Residual> chain(Track track, int start) {
    ElevationCurve bias = biases.getOrDefault(track.satellite(), ElevationCurve.ZERO);
    List<Residual> chain = new ArrayList<>();
    ArcConstant constant = null;
    for (int i = start; i < track.points().size(); i += stride) {
      Track.Point point = track.points().get(i);
      double sigmaMeters = sigma.sigmaMeters(track.satellite(), point.elevationDeg());
      double meters = point.meters() - bias.metersAt(point.elevationDeg());
      if (constant == null) {
        constant = new ArcConstant(meters, sigmaMeters);
        continue;
      }
      double z = constant.z(meters, sigmaMeters);
      chain.add(new Residual(track.satellite(), point.time(), point.angles(), z, sigmaMeters));
      double excess = Math.max(0, 1 - MAX_PULL_Z / Math.abs(z));
      constant.add(meters - excess * constant.noiseMeters(meters), sigmaMeters);
    }
    return chain;
  }

  /**
   * All chains of all tracks. Each residual counts as one in {@code stride} of an independent
   * sample.
   */
  List<Residual> residuals(List<Track> tracks) {
    List<Residual> residuals = new ArrayList<>();
    for (Track track : tracks) {
      for (int start = 0; start < stride; start++) {
        residuals.addAll(chain(track, start));
      }
    }
    return residuals;
  }

  Rehearsal with(SigmaModel other) {
    return new Rehearsal(other, biases, stride);
  }
}
