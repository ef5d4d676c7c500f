package dev.sigmawatch.format.ubx;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Picks out of a receiver's output what {@link UbxSetup} waits for. */
final class SetupReplies {
  enum Acknowledgement {
    NONE,
    ACCEPTED,
    REFUSED
  }

  /** The first eight bytes of ACK-ACK and ACK-NAK for CFG-VALSET, and of ACK-NAK for CFG-VALGET. */
  private static final long SET_ACK = 0xB562_0501_0200_068AL;

  private static final long SET_NAK = 0xB562_0500_0200_068AL;
  private static final long GET_NAK = 0xB562_0500_0200_068BL;

  /** The first four bytes of RXM-RAWX and of CFG-VALGET. */
  private static final int RAWX = 0xB562_0215;

  private static final int VALGET = 0xB562_068B;

  /** The version of a CFG-VALGET that holds values. A poll, which a line may echo, has 0. */
  private static final int RESPONSE = 1;

  private static final int MAX_RESPONSE_BYTES = 64;
  private static final int CHECKSUM_BYTES = 2;

  private final Map<Integer, Integer> values = new HashMap<>();

  /** The CFG-VALGET frame that is arriving. Empty between them. */
  private final ByteBuffer frame =
      ByteBuffer.allocate(MAX_RESPONSE_BYTES).order(ByteOrder.LITTLE_ENDIAN);

  private long lastBytes;
  private Acknowledgement answer = Acknowledgement.NONE;
  private int pollsAnswered;
  private boolean measuring;

  void feed(byte[] bytes, int length) {
    for (int i = 0; i < length; i++) {
      lastBytes = lastBytes << 8 | (bytes[i] & 0xFF);
      measuring |= (int) lastBytes == RAWX;
      pollsAnswered += lastBytes == GET_NAK ? 1 : 0;
      if (answer == Acknowledgement.NONE && (lastBytes == SET_ACK || lastBytes == SET_NAK)) {
        answer = lastBytes == SET_ACK ? Acknowledgement.ACCEPTED : Acknowledgement.REFUSED;
      }
      if ((int) lastBytes == VALGET) {
        frame.clear().putInt(Integer.reverseBytes(VALGET));
      } else if (frame.position() > 0) {
        collect(bytes[i]);
      }
    }
  }

  private void collect(byte next) {
    int payloadBytes = frame.put(next).position() - UbxMessage.HEADER_BYTES - CHECKSUM_BYTES;
    if (payloadBytes >= UbxMessage.CFG_VALGET.minimumBytes && payloadBytes == frame.getShort(4)) {
      ByteBuffer payload =
          frame.slice(UbxMessage.HEADER_BYTES, payloadBytes).order(ByteOrder.LITTLE_ENDIAN);
      byte[] received = Arrays.copyOf(frame.array(), frame.position());
      if (payload.get(0) == RESPONSE
          && Arrays.equals(UbxMessage.CFG_VALGET.frame(payload), received)) {
        readValues(payload.position(UbxMessage.CFG_VALGET.minimumBytes));
      }
      frame.clear();
    } else if (!frame.hasRemaining()) {
      frame.clear();
    }
  }

  /** Bits 28 to 30 of a key give its value's size: 2 is one byte, and 3 is two. */
  private void readValues(ByteBuffer pairs) {
    pollsAnswered++;
    while (pairs.remaining() > Integer.BYTES) {
      int key = pairs.getInt();
      boolean wide = key >>> 28 == 3 && pairs.remaining() >= Short.BYTES;
      values.putIfAbsent(key, wide ? pairs.getShort() & 0xFFFF : pairs.get() & 0xFF);
    }
  }

  /** The first value that the receiver gave for this key. */
  int valueOr(int key, int unknown) {
    return values.getOrDefault(key, unknown);
  }

  /** Polls that got values or a refusal. */
  int pollsAnswered() {
    return pollsAnswered;
  }

  /** The answer to CFG-VALSET since the last call, if any. */
  Acknowledgement takeAnswer() {
    Acknowledgement taken = answer;
    answer = Acknowledgement.NONE;
    return taken;
  }

  /** Whether any RXM-RAWX has come. */
  boolean isMeasuring() {
    return measuring;
  }
}
