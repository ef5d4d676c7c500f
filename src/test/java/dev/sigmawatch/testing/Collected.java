package dev.sigmawatch.testing;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.EquipmentMessage;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.format.ReceiverMessage.VirtualStationMessage;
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
  public void accept(ReceiverMessage message) {
    if (message instanceof EpochMessage found) {
      epochs.add(found.epoch());
    } else if (message instanceof EphemerisMessage found) {
      ephemerides.add(found.ephemeris());
    } else if (message instanceof PositionMessage found) {
      positions.add(found.position());
      if (!found.stated()) {
        approximatePositions.add(found.position());
      }
    } else if (message instanceof EquipmentMessage found) {
      equipment.add(found.equipment());
    } else if (message instanceof VirtualStationMessage found) {
      notices.add(found.notice());
    } else if (message instanceof NoticeMessage found) {
      notices.add(found.notice());
    }
  }
}
