package dev.sigmawatch.publish.metrics;

/**
 * The metrics that carry a station, apart from those named after a detector. A counter's name gains
 * {@code _total} when it is printed.
 */
enum Family {
  AVAILABLE("1 while the station is available."),
  STATE("1 for the station's state: assured, not_assured or unavailable."),
  CAUSE("1 for each cause in the station's verdict, with its effect. Absent otherwise."),
  UNAVAILABLE_REASON("1 while this is a reason why the station is unavailable."),
  INTEGRITY(
      "1 for the status's integrity. All are 0 while the only cause of not being assured is unavailable."),
  NOT_ASSURED("1 while the station is not assured for this cause."),
  POSITION_OFFSET_METERS(
      "The stated position less the calibrated one. Absent unless both are known."),
  MODEL_AGED("1 while the code noise or the range residuals have outgrown the model."),
  Z_RMS(
      "The RMS of z, the code noise over the model's sigma, for about a day. Absent before 1,000 samples."),
  MODEL_AGE_SECONDS(
      "From the end of the model's calibration data to the last epoch. Absent if unknown."),
  PROTECTION_LEVEL_METERS("The protection levels. Absent while unavailable."),
  DATA_AGE_SECONDS("Time since the last epoch arrived. Absent before the first."),
  STATE_SAVED("0 while the station's state cannot be written to disk."),
  LATCHES_LOST("1 from a possible loss of stored alarms until an operator resets the station."),
  DELAY_SECONDS(
      "The host clock at the last epoch's arrival, less its time tag. Absent if unchecked."),
  CALIBRATION_PROGRESS(
      "From 0 to 1 while the station learns and checks its first model, then 1. Absent without auto_calibrate."),
  CALIBRATION_LEFT_SECONDS("The data that the present round of self-calibration still needs."),
  CALIBRATION_CHECK_FAILED("1 from a learned model's failed check until one is adopted."),
  MODEL_DRIFTED("1 while the last day's noise did not fit the model in use."),
  MODEL_OFFERED("1 while the station offers a better model than the one in use."),
  LINK_UP("1 while the station's source is connected."),
  SATELLITES("Satellites in view, by state."),
  SATELLITES_WITHHELD("Satellites withheld at the latest epoch, by epoch check."),
  RANGE_CHECK("1 while the range check covers the satellites in use."),
  SATELLITE_ALARM("1 while the satellite's alarm is latched, in view or not."),
  SIGMA_NOMINAL_METERS("The model's code noise for the satellite's direction and signal strength."),
  STATION_ALARM("1 while the station monitor's alarm is latched."),
  CARRIER_ALARM("1 while an alarm on the satellite's carrier is latched. Absent otherwise."),
  APPROACH_STATE("1 for the approach's state: assured, not_assured or unavailable."),
  APPROACH_AVAILABLE("1 while the approach is available."),
  APPROACH_UNAVAILABLE_REASON(
      "1 while the approach is unavailable for this reason although its station is available."),
  APPROACH_LEVEL_METERS("The approach's protection levels. Absent while it is unavailable."),
  APPROACH_LEVEL_AHEAD_METERS(
      "The highest protection levels forecast within the approach's look-ahead."),
  APPROACH_ALERT_LIMIT_METERS("The approach's alert limits."),
  APPROACH_SATELLITES("Satellites that the approach's protection levels are for."),
  SMOOTHED_ALARM(
      "1 while an alarm on the satellite's smoothed code keeps it out of the approaches."),
  RELAY_STATE("1 for the relay's state: sending, or the reason why it sends no observations."),
  RELAY_CLIENTS("Clients of the station's mountpoint."),
  RELAY_BYTES_TOTAL("Bytes of RTCM3 sent, summed over the clients."),
  RELAY_DROPPED_TOTAL("Relay clients disconnected for falling behind."),
  RELAY_REFUSED_TOTAL(
      "Relay connections refused for their address, login or TLS, or by max_clients."),
  RELAY_UPLOAD_UP("1 while the upload is connected. Absent without relay_to."),
  RELAY_UPLOAD_BYTES_TOTAL("Bytes of RTCM3 uploaded."),
  RELAY_UPLOAD_RECONNECTS_TOTAL("Reconnections of the upload."),
  ALARMS_TOTAL("Alarms raised, by monitor."),
  EPOCHS_TOTAL("Epochs processed."),
  FRAMES_TOTAL("Frames received, by result."),
  SKIPPED_BYTES_TOTAL("Bytes that belonged to no frame."),
  WITHHELD_TOTAL("Satellite epochs that an epoch check has withheld."),
  SLIPS_TOTAL("Arcs broken by a cycle slip."),
  RECONNECTS_TOTAL("Reconnections to the source.");

  private final String help;

  Family(String help) {
    this.help = help;
  }

  String help() {
    return help;
  }
}
