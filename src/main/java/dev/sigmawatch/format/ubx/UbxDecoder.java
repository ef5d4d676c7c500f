package dev.sigmawatch.format.ubx;

import dev.sigmawatch.format.Decoded;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EquipmentMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.gnss.Ecef;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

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
}
