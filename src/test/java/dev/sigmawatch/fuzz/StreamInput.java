package dev.sigmawatch.fuzz;

import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.StreamCounts;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * Turns a fuzzer's bytes into frames with right checksums, which it would never find by itself.
 *
 * <pre>
 * options byte | record | record ...      record = 6 bits of action, 10 of length | content
 * </pre>
 */
final class StreamInput {
  private static final int UNFRAMED = 1;
  private static final int THEN_FLUSH = 2;
  private static final int THEN_RECONNECT = 3;

  private static final int LIVE = 1;
  private static final int DATE_GIVEN = 2;
  private static final int HINTED = 4;

  private final ByteArrayOutputStream seed = new ByteArrayOutputStream();

  /** Starts a seed. */
  StreamInput(int options) {
    seed.write(options);
  }

  StreamInput add(byte[] content) {
    seed.writeBytes(new Bits.Writer().put(16, content.length).toBytes());
    seed.writeBytes(content);
    return this;
  }

  StreamInput addUnframed(byte[] bytes) {
    seed.writeBytes(new Bits.Writer().put(6, UNFRAMED).put(10, bytes.length).toBytes());
    seed.writeBytes(bytes);
    return this;
  }

  byte[] toBytes() {
    return seed.toByteArray();
  }

  /** The frames of a few epochs of a small simulated station, orbits first. */
  static byte[] simulated(Scenario scenario, StreamFormat format) {
    SimulatedStream stream = new SimulatedStream(new Simulator(scenario), format);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int epoch = 0; epoch < 4; epoch++) {
      bytes.writeBytes(stream.next());
    }
    return bytes.toByteArray();
  }

  static void decode(byte[] input, UnaryOperator<byte[]> framing) {
    StreamDecoder decoder = new StreamDecoder(new Checked(), options(input));
    for (int at = 1; at + 2 <= input.length; ) {
      int action = (int) Bits.unsigned(input, at * 8, 6);
      int end = Math.min(at + 2 + (int) Bits.unsigned(input, at * 8 + 6, 10), input.length);
      byte[] content = Arrays.copyOfRange(input, at + 2, end);
      byte[] bytes = action == UNFRAMED ? content : framing.apply(content);
      decoder.feed(bytes, 0, bytes.length);
      if (action == THEN_FLUSH) {
        decoder.flush();
      } else if (action == THEN_RECONNECT) {
        decoder.endOfStream();
      }
      at = end;
    }
    decoder.endOfStream();
    StreamCounts counts = decoder.counts();
    Checked.require(decoder.pendingBytes() == 0 && !decoder.hasPendingEpoch(), "nothing is left");
    Checked.require(counts.malformed() + counts.unsupported() <= counts.goodFrames(), "counts add");
  }

  private static DecoderOptions options(byte[] input) {
    int bits = input.length == 0 ? 0 : input[0];
    GpsTime start = Scenario.DEFAULT_START;
    return new DecoderOptions(
        (bits & DATE_GIVEN) != 0 ? start.toCalendar().toLocalDate() : null,
        () -> (bits & HINTED) != 0 ? start : null,
        start.plusSeconds((bits >> 3) * 40_000.0),
        (bits & LIVE) != 0,
        null,
        DecoderOptions.NO_CHANNELS);
  }
}
