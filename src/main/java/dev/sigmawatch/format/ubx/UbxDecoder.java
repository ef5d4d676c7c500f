package dev.sigmawatch.format.ubx;

import static dev.sigmawatch.format.ubx.UbxMessage.unsignedByte;

import dev.sigmawatch.format.Decoded;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EquipmentMessage;
import dev.sigmawatch.format.ReceiverMessage.LookAnglesMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.Geodetic;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Decodes the UBX messages of one receiver. No payload makes it throw. */
public final class UbxDecoder {
  private final ReceiverListener listener;
  private final RawxReader measurements;
  private final SfrbxReader orbits;

  public UbxDecoder(ReceiverListener listener, DecoderOptions options) {
    this.listener = listener;
    this.measurements = new RawxReader(listener);
    this.orbits = new SfrbxReader(listener, options);
  }

  /** Takes the payload of a frame whose checksum is right. */
  public Decoded decode(
      int messageClass, int id, byte[] buffer, int payloadOffset, int payloadLength) {
    UbxMessage message = UbxMessage.of(messageClass, id);
    // A message without a payload is a request for it, which some loggers record.
    if (message == null || payloadLength == 0) {
      return Decoded.UNSUPPORTED;
    }
    if (payloadLength < message.minimumBytes) {
      return Decoded.MALFORMED;
    }
    ByteBuffer payload =
        ByteBuffer.wrap(buffer, payloadOffset, payloadLength)
            .slice()
            .order(ByteOrder.LITTLE_ENDIAN);
    return read(message, payload) ? Decoded.USED : Decoded.MALFORMED;
  }

  /** Delivers an epoch that is waiting for more of its messages. */
  public void flush() {
    measurements.flush();
  }

  private boolean read(UbxMessage message, ByteBuffer payload) {
    return switch (message) {
      case RXM_RAWX -> measurements.read(payload);
      case RXM_SFRBX -> orbits.read(payload, measurements.lastTime());
      case NAV_SAT -> ReceiverReports.readSky(payload, listener);
      case MON_VER -> {
        listener.accept(new EquipmentMessage(ReceiverReports.equipment(payload)));
        yield true;
      }
      case NAV_PVT, NAV_POSECEF, NAV_POSLLH, NAV_HPPOSECEF, NAV_HPPOSLLH, NAV_SVIN, TIM_SVIN -> {
        Ecef position = ReceiverReports.position(message, payload);
        if (position != null) {
          listener.accept(PositionMessage.approximate(position));
        }
        yield true;
      }
      case ACK_ACK, ACK_NAK, CFG_VALSET, CFG_VALGET -> true;
    };
  }

  /** Reads the receiver's own position, look angles and model name. Offsets are in bytes. */
  private static final class ReceiverReports {
    /** Several messages have no fix flag; without a fix they claim an accuracy of kilometres. */
    private static final double WORST_ACCURACY_METERS = 100;

    private static final int SATELLITE_BLOCK_BYTES = 12;
    private static final int HEALTHY = 1;
    private static final int UNHEALTHY = 2;
    private static final int VERSION_TEXT_BYTES = 30;

    private ReceiverReports() {}

    /** The position in a message, or null if the receiver does not mark it as valid. */
    static @Nullable Ecef position(UbxMessage message, ByteBuffer payload) {
      Ecef position =
          switch (message) {
            case NAV_PVT -> hasFix(payload) ? geodetic(payload, 24) : null;
            case NAV_POSLLH -> isAccurate(payload, 20, 1e-3) ? geodetic(payload, 4) : null;
            case NAV_POSECEF -> isAccurate(payload, 16, 1e-2) ? ecef(payload, 4) : null;
            case NAV_HPPOSLLH ->
                !isSet(payload, 3) && isAccurate(payload, 28, 1e-4) ? geodetic(payload, 8) : null;
            case NAV_HPPOSECEF ->
                !isSet(payload, 23) && isAccurate(payload, 24, 1e-4) ? ecef(payload, 8) : null;
            case NAV_SVIN -> isSet(payload, 36) ? ecef(payload, 12) : null;
            case TIM_SVIN -> isSet(payload, 24) ? ecef(payload, 4) : null;
            default -> null;
          };
      return position != null && position.isOnEarth() ? position : null;
    }

    /**
     * A fix of type 3D, 3D with dead reckoning, or time only, which is a base at a set position.
     */
    private static boolean hasFix(ByteBuffer pvt) {
      int fixType = unsignedByte(pvt, 20);
      boolean fixOk = isSet(pvt, 21);
      boolean invalidCoordinates = isSet(pvt, 78);
      return fixType >= 3 && fixType <= 5 && fixOk && !invalidCoordinates;
    }

    private static boolean isSet(ByteBuffer payload, int offset) {
      return (payload.get(offset) & 1) != 0;
    }

    private static boolean isAccurate(ByteBuffer payload, int offset, double unitMeters) {
      return Integer.toUnsignedLong(payload.getInt(offset)) * unitMeters <= WORST_ACCURACY_METERS;
    }

    /** X, Y and Z in centimetres. Look angles have no use for the finer parts that may follow. */
    private static Ecef ecef(ByteBuffer payload, int offset) {
      return new Ecef(
          payload.getInt(offset) / 100.0,
          payload.getInt(offset + 4) / 100.0,
          payload.getInt(offset + 8) / 100.0);
    }

    /** Longitude and latitude in 1e-7 degrees, then the ellipsoidal height in millimetres. */
    private static @Nullable Ecef geodetic(ByteBuffer payload, int offset) {
      double longitudeRad = Math.toRadians(payload.getInt(offset) * 1e-7);
      double latitudeRad = Math.toRadians(payload.getInt(offset + 4) * 1e-7);
      if (longitudeRad == 0 && latitudeRad == 0) {
        return null;
      }
      return new Geodetic(latitudeRad, longitudeRad, payload.getInt(offset + 8) / 1000.0).toEcef();
    }

    /**
     * Delivers the satellites of NAV-SAT whose direction and health the receiver knows.
     *
     * @return false if the message is malformed
     */
    static boolean readSky(ByteBuffer payload, ReceiverListener listener) {
      int first = UbxMessage.NAV_SAT.minimumBytes;
      int end = first + unsignedByte(payload, 5) * SATELLITE_BLOCK_BYTES;
      if (payload.limit() < end) {
        return false;
      }
      for (int at = first; at < end; at += SATELLITE_BLOCK_BYTES) {
        Satellite satellite =
            UbxSystem.satellite(unsignedByte(payload, at), unsignedByte(payload, at + 1));
        int elevationDeg = payload.get(at + 3);
        int azimuthDeg = payload.getShort(at + 4);
        int flags = payload.getInt(at + 8);
        int health = flags >> 4 & 3;
        int orbitSource = flags >> 8 & 7;
        boolean placed =
            orbitSource != 0
                && Math.abs(elevationDeg) <= 90
                && azimuthDeg >= 0
                && azimuthDeg <= 360;
        if (satellite != null && placed && (health == HEALTHY || health == UNHEALTHY)) {
          LookAngles angles = LookAngles.ofDegrees(azimuthDeg % 360, elevationDeg);
          listener.accept(new LookAnglesMessage(satellite, angles, health == HEALTHY));
        }
      }
      return true;
    }

    /**
     * From MON-VER: a software version, a hardware version, then extensions such as MOD=ZED-F9P.
     */
    static Equipment equipment(ByteBuffer payload) {
      String model = "";
      String firmware = text(payload, 0);
      for (int at = UbxMessage.MON_VER.minimumBytes;
          at + VERSION_TEXT_BYTES <= payload.limit();
          at += VERSION_TEXT_BYTES) {
        String extension = text(payload, at);
        if (extension.startsWith("MOD=")) {
          model = extension.substring("MOD=".length()) + " ";
        } else if (extension.startsWith("FWVER=")) {
          firmware = extension.substring("FWVER=".length());
        }
      }
      return new Equipment(("u-blox " + model + firmware).strip(), "");
    }

    private static String text(ByteBuffer payload, int offset) {
      byte[] bytes = new byte[VERSION_TEXT_BYTES];
      payload.get(offset, bytes);
      String padded = new String(bytes, StandardCharsets.ISO_8859_1);
      int end = padded.indexOf(0);
      return (end < 0 ? padded : padded.substring(0, end)).strip();
    }
  }
}
