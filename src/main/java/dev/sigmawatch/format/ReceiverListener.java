package dev.sigmawatch.format;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;

/** Takes what a decoder finds, whatever the format, on the thread that feeds the decoder. */
public interface ReceiverListener {
  /** A complete epoch. One that comes twice in a row is delivered once. */
  default void onEpoch(Epoch epoch) {}

  default void onEphemeris(Ephemeris ephemeris) {}

  /** The antenna position that a user's corrections rest on, from RTCM3 1005 or 1006. */
  default void onPosition(Ecef position) {}

  /**
   * A position that only says roughly where the antenna is: a RINEX header's, or a receiver's own
   * fix. A listener that needs no more than look angles may treat both alike.
   */
  default void onApproximatePosition(Ecef position) {
    onPosition(position);
  }

  default void onEquipment(Equipment equipment) {}

  /** The receiver's own view of a satellite, which stands in for an orbit that is not known. */
  default void onLookAngles(Satellite satellite, LookAngles angles, boolean healthy) {}

  default void onNotice(Notice notice) {}
}
