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

  /** The antenna position, from RTCM3 1005 or 1006, a UBX position message or a RINEX header. */
  default void onPosition(Ecef position) {}

  default void onEquipment(Equipment equipment) {}

  /** The receiver's own view of a satellite, which stands in for an orbit that is not known. */
  default void onLookAngles(Satellite satellite, LookAngles angles, boolean healthy) {}

  default void onNotice(Notice notice) {}
}
