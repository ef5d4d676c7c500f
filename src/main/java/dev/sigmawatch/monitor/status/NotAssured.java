package dev.sigmawatch.monitor.status;

/** Why a status does not carry the integrity claim, in the order that a status lists the causes. */
public enum NotAssured implements WireName {
  NO_MODEL(
      "the station has no noise model for the signals in view",
      "Run calibrate on a day of data, or turn on auto_calibrate."),
  OTHER_SITE(
      "the model was calibrated at another position or with another antenna",
      "Correct the stated position, or calibrate again for this antenna."),
  NO_PREDICTION(
      "the ranges have no calibrated prediction, so the error cannot be measured",
      "Calibrate again with this release, and supply orbits."),
  VIRTUAL_STATION(
      "the observations are computed by a network, and are no receiver's",
      "Use a physical station."),
  CORRELATED(
      "the model's samples are not independent",
      "Turn smoothing off in the receiver, and calibrate again with this configuration."),
  BUDGET(
      "the monitors do not meet the integrity budget",
      "Set monitor.station to exclude, and check the settings with design."),
  LATCHES_LOST(
      "the stored state does not show that every alarm and exclusion is known",
      "Check the site and its earlier alarms, then run reset station."),
  UNAVAILABLE("the station has no level at this epoch", "See the reasons for that.");

  private final String meaning;
  private final String remedy;

  NotAssured(String meaning, String remedy) {
    this.meaning = meaning;
    this.remedy = remedy;
  }

  /** A clause in lower case, without a full stop. */
  public String meaning() {
    return meaning;
  }

  /** A sentence that says what to do. */
  public String remedy() {
    return remedy;
  }
}
