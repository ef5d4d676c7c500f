package dev.sigmawatch.noise;

/**
 * How a pair's samples differ from the independent Gaussian ones that the paper assumes.
 *
 * @param periodSeconds the sample period that this was measured at; 0 if the model does not say
 * @param correlation the part that the monitor takes out
 * @param correlationLeft between one tested value and the next, after that
 * @param cap the most that one sample's z² may weigh in the CUSUM; infinite for ordinary tails
 */
public record SampleModel(
    double periodSeconds, GaussMarkov correlation, double correlationLeft, double cap) {
  /** The correlation after two time constants, at which the paper treats samples as independent. */
  public static final double INDEPENDENT = Math.exp(-2);

  /** As the paper assumes. */
  public static final SampleModel PLAIN =
      new SampleModel(0, GaussMarkov.NONE, 0, Double.POSITIVE_INFINITY);
}
