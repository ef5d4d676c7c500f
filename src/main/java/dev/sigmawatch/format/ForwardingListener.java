package dev.sigmawatch.format;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;

/** Passes everything on, so that a listener in the middle overrides only what it changes. */
public abstract class ForwardingListener implements ReceiverListener {
  private final ReceiverListener next;

  protected ForwardingListener(ReceiverListener next) {
    this.next = next;
  }

  @Override
  public void onEpoch(Epoch epoch) {
    next.onEpoch(epoch);
  }

  @Override
  public void onEphemeris(Ephemeris ephemeris) {
    next.onEphemeris(ephemeris);
  }

  @Override
  public void onPosition(Ecef position) {
    next.onPosition(position);
  }

  @Override
  public void onApproximatePosition(Ecef position) {
    next.onApproximatePosition(position);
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
