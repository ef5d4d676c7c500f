package dev.sigmawatch.publish;

import dev.sigmawatch.monitor.status.WireName;

/** Whether the relay sent the observations of a station's latest epoch, or else why not. */
public enum RelayState implements WireName {
  SENDING("the observations are sent"),
  UNAVAILABLE("the station is unavailable"),
  NOT_ASSURED("the station is not assured (calibrate it, or set relay.require: available)"),
  NO_POSITION(
      "the position is neither stated nor calibrated (give it with --position or position)"),
  NO_SATELLITES("every satellite that is ok has a carrier warning");

  private final String meaning;

  RelayState(String meaning) {
    this.meaning = meaning;
  }

  /** As a clause. */
  public String meaning() {
    return meaning;
  }
}
