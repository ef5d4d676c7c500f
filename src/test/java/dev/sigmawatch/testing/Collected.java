package dev.sigmawatch.testing;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.orbit.Ephemeris;
import java.util.ArrayList;
import java.util.List;

/** Keeps all that a decoder delivers. */
public class Collected implements ReceiverListener {
  public final List<Epoch> epochs = new ArrayList<>();
  public final List<Ephemeris> ephemerides = new ArrayList<>();
  public final List<Ecef> positions = new ArrayList<>();

  /** Those of the positions that were only approximate. */
  public final List<Ecef> approximatePositions = new ArrayList<>();

  public final List<Equipment> equipment = new ArrayList<>();
  public final List<Notice> notices = new ArrayList<>();

  @Override
  public void onEpoch(Epoch epoch) {
    epochs.add(epoch);
  }

  @Override
  public void onEphemeris(Ephemeris ephemeris) {
    ephemerides.add(ephemeris);
  }

  @Override
  public void onPosition(Ecef position) {
    positions.add(position);
  }

  @Override
  public void onApproximatePosition(Ecef position) {
    positions.add(position);
    approximatePositions.add(position);
  }

  @Override
  public void onEquipment(Equipment found) {
    equipment.add(found);
  }

  @Override
  public void onNotice(Notice notice) {
    notices.add(notice);
  }
}
