package dev.sigmawatch.format.ubx;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * The messages that are read or written, and their framing.
 *
 * <pre>
 * B5 62 | class | id | length u16 | payload | two running sums from class through payload
 * </pre>
 */
enum UbxMessage {
  RXM_RAWX(0x02, 0x15, 16),
  RXM_SFRBX(0x02, 0x13, 8),
  NAV_POSECEF(0x01, 0x01, 20),
  NAV_POSLLH(0x01, 0x02, 28),
  NAV_PVT(0x01, 0x07, 84),
  NAV_HPPOSECEF(0x01, 0x13, 28),
  NAV_HPPOSLLH(0x01, 0x14, 36),
  NAV_SAT(0x01, 0x35, 8),
  NAV_SVIN(0x01, 0x3B, 40),
  TIM_SVIN(0x0D, 0x04, 28),
  MON_VER(0x0A, 0x04, 40),
  ACK_NAK(0x05, 0x00, 2),
  ACK_ACK(0x05, 0x01, 2),
  CFG_VALSET(0x06, 0x8A, 4),
  CFG_VALGET(0x06, 0x8B, 4);

  static final int HEADER_BYTES = 6;

  private static final UbxMessage[] ALL = values();

  final int messageClass;
  final int id;

  /** The length of the payload's fixed part. */
  final int minimumBytes;

  UbxMessage(int messageClass, int id, int minimumBytes) {
    this.messageClass = messageClass;
    this.id = id;
    this.minimumBytes = minimumBytes;
  }

  static @Nullable UbxMessage of(int messageClass, int id) {
    for (UbxMessage message : ALL) {
      if (message.messageClass == messageClass && message.id == id) {
        return message;
      }
    }
    return null;
  }

  static int unsignedByte(ByteBuffer payload, int offset) {
    return payload.get(offset) & 0xFF;
  }

  /** A payload of zeros: the fixed part and {@code extraBytes} more. */
  ByteBuffer newPayload(int extraBytes) {
    return ByteBuffer.allocate(minimumBytes + extraBytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The frame around the payload's bytes up to its limit. */
  byte[] frame(ByteBuffer payload) {
    int length = payload.limit();
    ByteBuffer frame = ByteBuffer.allocate(HEADER_BYTES + length + 2);
    frame.order(ByteOrder.LITTLE_ENDIAN).put((byte) 0xB5).put((byte) 0x62);
    frame.put((byte) messageClass).put((byte) id).putShort((short) length);
    frame.put(payload.slice(0, length));
    int sum = 0;
    int sumOfSums = 0;
    for (int i = 2; i < HEADER_BYTES + length; i++) {
      sum += frame.get(i);
      sumOfSums += sum;
    }
    return frame.put((byte) sum).put((byte) sumOfSums).array();
  }
}
