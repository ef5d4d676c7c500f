package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.Satellite;
import java.util.Map;

/**
 * The calibrated noise of one signal pair at the sample period. Its nominal sigma is that of {@code
 * sigma} times the factors of {@code site}.
 *
 * @param codeBiases the part of a satellite's ionosphere-free code bias that follows elevation
 * @param samples the independent samples that the calibration had
 * @param tailProbability the two-sided probability down to which the margin bounds the measured
 *     tails
 * @param channels the same for each {@link FurtherChannel} that was calibrated, by its name
 */
public record PairModel(
    SigmaModel sigma,
    Map<Satellite, ElevationCurve> codeBiases,
    int samples,
    double tailProbability,
    SiteFactors site,
    SampleModel sampling,
    Map<String, ChannelModel> channels) {

  /** The same raw code with other further channels. */
  public PairModel withChannels(Map<String, ChannelModel> others) {
    return new PairModel(
        sigma, codeBiases, samples, tailProbability, site, sampling, Map.copyOf(others));
  }

  /** Whether the values that the monitor tests are independent, within two standard errors. */
  public boolean isIndependent() {
    return Math.abs(sampling.correlationLeft())
        <= SampleModel.INDEPENDENT + 2 / Math.sqrt(Math.max(1, samples));
  }

  public ElevationCurve codeBias(Satellite satellite) {
    return codeBiases.getOrDefault(satellite, ElevationCurve.ZERO);
  }
}
