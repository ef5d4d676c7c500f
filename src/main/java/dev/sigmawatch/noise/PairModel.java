package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.Satellite;
import java.util.Map;

/**
 * The calibrated noise of one signal pair at the sample period.
 *
 * @param codeBiases the part of a satellite's ionosphere-free code bias that follows elevation
 * @param samples the independent samples that the calibration had
 * @param tailProbability the two-sided probability down to which the margin bounds the measured
 *     tails
 */
public record PairModel(
    SigmaModel sigma,
    Map<Satellite, ElevationCurve> codeBiases,
    int samples,
    double tailProbability) {

  public ElevationCurve codeBias(Satellite satellite) {
    return codeBiases.getOrDefault(satellite, ElevationCurve.ZERO);
  }
}
