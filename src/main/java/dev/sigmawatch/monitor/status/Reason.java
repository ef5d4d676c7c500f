package dev.sigmawatch.monitor.status;

import java.util.List;

/** Why a station or an approach is unavailable, in the order that a status lists them. */
public enum Reason implements WireName {
  SHUTTING_DOWN("the daemon is stopping", "Start it again."),
  INTERNAL_ERROR(
      "processing has failed or stalled",
      "See the log, and restart the daemon if it does not recover."),
  NO_DATA(
      "no observations are arriving",
      "Check the link, and that the receiver sends RTCM3 MSM4 to MSM7, 1004/1012 or UBX RXM-RAWX."),
  LATE_DATA(
      "the observations arrive late",
      "Check the link's delay and the host clock. To feed a recording, pass --date."),
  LOW_RATE(
      "the observations come too seldom",
      "Check the link for lost epochs. A slower rate is accepted once it has been steady for ten minutes, and a live station needs an epoch every 30 s."),
  FROZEN_DATA(
      "the measurements are frozen, or their code has no noise of its own",
      "Restart the receiver, and check that it sends its own unsmoothed code and that no relay repeats old data."),
  TIME_OFFSET(
      "the time tags do not fit the pseudoranges",
      "Have the receiver or the converter give the tags in the time system that they are labelled with."),
  POSITION_MISMATCH(
      "the pseudoranges do not fit the antenna's position",
      "Correct the position in the receiver or give --position, and check that the antenna stands still and the orbits are right."),
  NOISE_BURST(
      "a third or more of the satellites are far noisier than nominal at this epoch",
      "Look for interference or something moving near the antenna, or run calibrate if the site has no model."),
  STATION_ALARM(
      "the noise has risen on all satellites together",
      "Inspect the antenna and its surroundings, or run calibrate if the site has no model."),
  SINGLE_FREQUENCY(
      "the data is single-frequency",
      "Monitoring needs code and phase on two carriers: enable a second band or use a dual-frequency receiver."),
  NO_POSITION(
      "the antenna position is unknown",
      "Send RTCM3 1005, give --position, or supply orbits so that it can be computed."),
  NO_ORBITS(
      "there are no current orbits for the satellites in view",
      "Enable ephemeris messages, or give --nav or the station's ephemeris setting."),
  SMOOTHED_CODE(
      "the code is smoothed, which hides its noise",
      "Turn carrier smoothing off in the receiver, or run calibrate on data like this."),
  BUDGET_NOT_MET(
      "the integrity budget is not met at this data rate",
      "Raise integrity.buffer_ratio to the value in the log, or send data more often."),
  WARMING_UP(
      "too few satellites have been tested yet",
      "Each needs one sample period of unbroken carrier tracking."),
  TOO_FEW_SATELLITES(
      "too few usable satellites for a position",
      "Check the alarms, the sky view and the elevation mask."),
  ALERT_LIMIT(
      "a protection level exceeds its alert limit",
      "Wait for better geometry, or run calibrate for tighter sigmas."),
  /** Of an approach only. */
  NO_SMOOTHED_SIGMA(
      "the model has no sigma for smoothed code",
      "Run calibrate again, and give the station the new model.");

  private final String meaning;
  private final String remedy;

  Reason(String meaning, String remedy) {
    this.meaning = meaning;
    this.remedy = remedy;
  }

  /**
   * Those of a status's reasons that still describe the station. The ones after {@link #NO_DATA}
   * are of an epoch that is gone, but a latch still holds.
   */
  public static List<Reason> current(List<Reason> reasons) {
    return reasons.contains(NO_DATA)
        ? reasons.stream()
            .filter(one -> one.compareTo(NO_DATA) <= 0 || one == STATION_ALARM)
            .toList()
        : reasons;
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
