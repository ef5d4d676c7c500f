package dev.sigmawatch.monitor.status;

/**
 * What a detector tests on each satellite, for the evidence of its alarms.
 *
 * @param name in lower case, such as "code minus carrier"
 */
public record TestedQuantity(String name, Symptom symptom) {

  public static final TestedQuantity CODE =
      new TestedQuantity("code minus carrier", Symptom.CODE_ERROR);

  /** What is wrong with a satellite on which the detector alarms. */
  public enum Symptom implements WireName {
    /** The code disagrees with the carrier. */
    CODE_ERROR,
    CARRIER_NOISE,
    /** The range disagrees with the orbit. */
    RANGE_ERROR,
    /** The measurements have no noise. */
    DEAD_DATA
  }
}
