package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.noise.Sampler;
import dev.sigmawatch.noise.SigmaModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Runs the monitor's sampler over logged tracks. The monitor could have begun sampling at any
 * point, so every starting point gives a chain of samples and none is wasted.
 *
 * @param stride the points from one sample to the next
 */
record ResidualChains(SigmaModel sigma, Map<Satellite, ElevationCurve> biases, int stride) {
  /** An outlier beyond this stays out of the constant, so that it spoils no other sample. */
  private static final double GATE_SIGMAS = 5;

  static ResidualChains onDefaultCurve(int stride) {
    return new ResidualChains(
        new SigmaModel(CurveFit.defaultCurve(), Map.of(), 1, 1), Map.of(), stride);
  }

  /** The chain of tested samples that begins at a track's point {@code start}. */
  List<Residual> chain(LoggedArc track, int start) {
    ElevationCurve bias = biases.getOrDefault(track.satellite(), ElevationCurve.ZERO);
    List<Residual> chain = new ArrayList<>();
    // The points of a chain are a sample period apart already.
    Sampler sampler = new Sampler(0, GATE_SIGMAS);
    for (int i = start; i < track.points().size(); i += stride) {
      Measurement point = track.points().get(i);
      double sigmaMeters = sigma.sigmaMeters(track.satellite(), point.elevationDeg());
      double meters = point.codeMinusCarrierMeters() - bias.metersAt(point.elevationDeg());
      sampler.observe(point.time(), meters, sigmaMeters);
      if (sampler.hasConstant()) {
        chain.add(
            new Residual(
                track.satellite(), point.time(), point.angles(), sampler.z(), sigmaMeters));
      }
      sampler.take();
    }
    return chain;
  }

  /**
   * All chains of all tracks. Each residual counts as one in {@code stride} of an independent
   * sample.
   */
  List<Residual> residuals(List<LoggedArc> tracks) {
    List<Residual> residuals = new ArrayList<>();
    for (LoggedArc track : tracks) {
      for (int start = 0; start < stride; start++) {
        residuals.addAll(chain(track, start));
      }
    }
    return residuals;
  }

  ResidualChains with(SigmaModel other) {
    return new ResidualChains(other, biases, stride);
  }
}
