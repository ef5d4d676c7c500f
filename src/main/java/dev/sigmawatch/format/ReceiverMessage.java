package dev.sigmawatch.format;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.RtcmDetails;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;

/** A decoded message, in terms that are the same for every format. */
public sealed interface ReceiverMessage {
  /** A complete epoch. One that comes twice in a row is delivered once. */
  record EpochMessage(Epoch epoch) implements ReceiverMessage {}

  /** A broadcast or precise orbit of one satellite. */
  record EphemerisMessage(Ephemeris ephemeris) implements ReceiverMessage {}

  /**
   * Where the antenna is.
   *
   * @param stated true for the position of RTCM3 1005 or 1006, to which a user's corrections refer;
   *     false for an approximate one, from a RINEX header or the receiver's own fix
   */
  record PositionMessage(Ecef position, boolean stated) implements ReceiverMessage {
    public static PositionMessage stated(Ecef position) {
      return new PositionMessage(position, true);
    }

    public static PositionMessage approximate(Ecef position) {
      return new PositionMessage(position, false);
    }
  }

  /** The types of the receiver and its antenna. */
  record EquipmentMessage(Equipment equipment) implements ReceiverMessage {}

  /** What a relay must pass on from an RTCM3 stream, as of the next epoch. */
  record RtcmDetailsMessage(RtcmDetails details) implements ReceiverMessage {}

  /** The receiver's own look angles to a satellite, used while its orbit is not known. */
  record LookAnglesMessage(Satellite satellite, LookAngles angles, boolean healthy)
      implements ReceiverMessage {}

  /**
   * The data declares that a network computes its observations.
   *
   * @param evidence where it does so, such as "message 1005"
   */
  record VirtualStationMessage(String evidence) implements ReceiverMessage {
    /** The warning to show the user. */
    public Notice notice() {
      return Notice.warning(
          "virtual_station",
          "The data declares a virtual station in "
              + evidence
              + ". A network computes such observations, so their noise is no receiver's, and"
              + " neither a model nor a protection level from them describes one. Use a physical"
              + " station.");
    }
  }

  /** Something about the data that the user should be told. */
  record NoticeMessage(Notice notice) implements ReceiverMessage {
    public static NoticeMessage warning(String key, String text) {
      return new NoticeMessage(Notice.warning(key, text));
    }
  }
}
