package dev.sigmawatch.noise;

import java.util.List;

/**
 * The fast monitor's model of one signal pair. It predicts each one-second change of code minus
 * carrier from the changes before it. Working on changes removes the arc's constant exactly.
 *
 * @param coefficients the weights of the earlier changes, newest first
 * @param sigma of the prediction's residual
 */
public record WhiteningFilter(List<Double> coefficients, SigmaModel sigma) {
  public static final double INTERVAL_SECONDS = 1;
}
