package dev.sigmawatch.client;

import org.jspecify.annotations.Nullable;

/**
 * The laxest integrity case that the caller's safety case accepts (rule 8).
 *
 * @param mtbsHours the longest constant MTBS that a daemon may assume. The paper's equation 26 is
 *     always accepted
 * @param modelId the one approved model, or null for any
 */
public record FlightRequirements(
    double faultFreeRisk, double monitorRisk, double mtbsHours, @Nullable String modelId) {

  /** The paper's figures. */
  public static final FlightRequirements PAPER = new FlightRequirements(6e-6, 1e-6, 3600, null);
}
