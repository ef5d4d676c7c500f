package dev.sigmawatch.service;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.store.capture.StationCapture;

/** Shows a capture the epochs and orbits on their way to the monitor. */
record CaptureTap(ReceiverListener next, StationCapture capture) implements ReceiverListener {
  @Override
  public void onEpoch(Epoch epoch) {
    next.onEpoch(epoch);
    capture.onEpoch(epoch);
  }

  @Override
  public void onEphemeris(Ephemeris ephemeris) {
    next.onEphemeris(ephemeris);
    capture.onEphemeris(ephemeris);
  }

  @Override
  public void onPosition(Ecef position) {
    next.onPosition(position);
  }

  @Override
  public void onEquipment(Equipment equipment) {
    next.onEquipment(equipment);
  }

  @Override
  public void onLookAngles(Satellite satellite, LookAngles angles, boolean healthy) {
    next.onLookAngles(satellite, angles, healthy);
  }

  @Override
  public void onNotice(Notice notice) {
    next.onNotice(notice);
  }
}
