package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.Decoded;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EquipmentMessage;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.format.ReceiverMessage.VirtualStationMessage;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Equipment;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads a station's position (1005, 1006), its receiver and antenna (1007, 1008, 1033), and whether
 * it is physical or virtual (1005, 1006, 1032).
 */
final class StationMessages {
  private static final int POSITION_BITS = 140;

  /** DF141 follows the station, the ITRF year and the systems that it serves. */
  private static final int VIRTUAL_BIT = 21;

  private static final double POSITION_UNIT_METERS = 0.0001;

  /** From one message to the next, a position that is still being averaged moves less than this. */
  private static final double MOVED_METERS = 0.2;

  /** Casters disagree on whether 1006 includes its antenna height, which is at most 6.6 m. */
  private static final double MOVED_BETWEEN_TYPES_METERS = 10;

  /** A receiver's own fix strays less than this. A longer move is always to another station. */
  private static final double WANDER_METERS = 100;

  /** A short move within this time of the last one shows that the position is not fixed. */
  private static final long WANDER_MILLIS = TimeTags.HOUR_MILLIS;

  private final ReceiverListener listener;
  private final LongSupplier nowMillis;
  private final Runnable onMoved;

  /** The last position, from the one type that is followed. */
  private @Nullable Ecef position;

  private int positionType;
  private long movedMillis = -WANDER_MILLIS;
  private boolean virtual;
  private Equipment equipment = Equipment.UNKNOWN;

  /** {@code onMoved} runs when the position changes enough to suggest another station. */
  StationMessages(ReceiverListener listener, LongSupplier nowMillis, Runnable onMoved) {
    this.nowMillis = nowMillis;
    this.listener = listener;
    this.onMoved = onMoved;
  }

  /**
   * Forgets the position and equipment after a change of station, so that the new ones are not
   * reported as a second change.
   */
  void forget() {
    position = null;
    equipment = Equipment.UNKNOWN;
  }

  Decoded readPosition(int type, Bits.Reader in) {
    if (in.remaining() < POSITION_BITS) {
      return Decoded.MALFORMED;
    }
    if (in.peek(VIRTUAL_BIT, 1) == 1) {
      declareVirtual(type);
    }
    Ecef read = position(in);
    if (!read.isOnEarth()) {
      return Decoded.USED; // a base that has no fix yet
    }
    if (position != null) {
      double meters = read.distanceMeters(position);
      if (meters > (type == positionType ? MOVED_METERS : MOVED_BETWEEN_TYPES_METERS)) {
        moved(meters);
      } else if (type != positionType) {
        return Decoded.USED;
      }
    }
    position = read;
    positionType = type;
    listener.accept(PositionMessage.stated(read));
    return Decoded.USED;
  }

  /** Reads the position from what follows the number of a message 1005 or 1006. */
  static Ecef position(Bits.Reader in) {
    in.skip(VIRTUAL_BIT + 1);
    double x = in.signedLong(38) * POSITION_UNIT_METERS;
    in.skip(2);
    double y = in.signedLong(38) * POSITION_UNIT_METERS;
    in.skip(2);
    return new Ecef(x, y, in.signedLong(38) * POSITION_UNIT_METERS);
  }

  private void moved(double meters) {
    boolean again = nowMillis.getAsLong() - movedMillis < WANDER_MILLIS;
    movedMillis = nowMillis.getAsLong();
    if (meters > WANDER_METERS) {
      onMoved.run();
      listener.accept(otherStation(Text.format("its position moved by %.1f m", meters)));
    } else if (again) {
      listener.accept(
          NoticeMessage.warning(
              "rtcm.position_wanders",
              Text.format(
                  "The stated position keeps changing, as during a survey-in: it moved again, by %.1f m. Monitoring goes on, but a user of the corrections moves with it. Give the receiver a fixed position.",
                  meters)));
    } else {
      onMoved.run();
      listener.accept(
          NoticeMessage.warning(
              "rtcm.position_moved",
              Text.format(
                  "The stated position moved by %.1f m. Every arc starts again, in case the antenna or the receiver has changed.",
                  meters)));
    }
  }

  static NoticeMessage otherStation(String evidence) {
    return NoticeMessage.warning(
        "rtcm.station_change",
        "The stream now comes from another station: "
            + evidence
            + ". Every arc starts again. Monitor one fixed receiver, not a mountpoint that"
            + " switches between bases.");
  }

  /** Message 1032 names the physical station that a computed one was derived from. */
  Decoded readPhysicalStation(Bits.Reader in) {
    if (in.remaining() < 24) {
      return Decoded.MALFORMED;
    }
    int ownId = in.unsigned(12);
    if (in.unsigned(12) != ownId) {
      declareVirtual(1032);
    }
    return Decoded.USED;
  }

  private void declareVirtual(int type) {
    if (!virtual) {
      virtual = true;
      listener.accept(new VirtualStationMessage("message " + type));
    }
  }

  Decoded readEquipment(int type, Bits.Reader in) {
    if (in.remaining() < 12) {
      return Decoded.MALFORMED;
    }
    in.skip(12); // station
    String antenna = text(in);
    String receiver = equipment.receiver();
    if (type == 1033 && antenna != null && in.remaining() >= 8) {
      in.skip(8); // set-up ID
      String antennaSerial = text(in);
      receiver = antennaSerial == null ? null : text(in);
    }
    if (antenna == null || receiver == null) {
      return Decoded.MALFORMED;
    }
    Equipment read = new Equipment(receiver, antenna.isEmpty() ? equipment.antenna() : antenna);
    if (!read.equals(equipment)) {
      equipment = read;
      listener.accept(new EquipmentMessage(read));
    }
    return Decoded.USED;
  }

  /** A count and that many ISO 8859-1 characters. Null if the message ends first. */
  private static @Nullable String text(Bits.Reader in) {
    int length = in.remaining() < 8 ? Integer.MAX_VALUE : in.unsigned(8);
    if (length > in.remaining() / 8) {
      return null;
    }
    StringBuilder text = new StringBuilder(length);
    for (int i = 0; i < length; i++) {
      text.append((char) in.unsigned(8));
    }
    return text.toString().trim();
  }
}
