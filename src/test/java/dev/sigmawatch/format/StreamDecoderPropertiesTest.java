package dev.sigmawatch.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class StreamDecoderPropertiesTest {
  /** Whole frames: each epoch of a simulated station, with an NMEA sentence after it. */
  private static List<byte[]> pieces(StreamFormat format) {
    SimulatedStream stream =
        new SimulatedStream(new Simulator(new Scenario().satellites(8)), format);
    List<byte[]> pieces = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      pieces.add(stream.next());
      pieces.add(StreamDecoderTest.SENTENCE);
    }
    return pieces;
  }

  /** Noise, the start of a real frame, or a false header of any protocol. */
  private static byte[] garbage(Random random, List<byte[]> pieces) {
    byte[] noise = new byte[6 + random.nextInt(300)];
    random.nextBytes(noise);
    switch (random.nextInt(5)) {
      case 0 -> Bits.put(noise, 0, 14, 0xD3 << 6);
      case 1 -> Bits.put(noise, 0, 48, 0xB562_0215_0000L | random.nextInt(0x40));
      case 2 -> noise[0] = '$';
      case 3 -> {
        return Arrays.copyOf(pieces.get(random.nextInt(pieces.size())), 1 + random.nextInt(12));
      }
      default -> noise[noise.length - 1] = (byte) 0xD3;
    }
    return noise;
  }

  private static byte[] withGarbage(List<byte[]> pieces, Random random) {
    List<byte[]> mixed = new ArrayList<>();
    for (byte[] piece : pieces) {
      mixed.add(garbage(random, pieces));
      mixed.add(piece);
    }
    return Decoding.join(mixed);
  }

  @Property(tries = 150, seed = "20240507")
  void anySplitOfDamagedBytesGivesTheSameResult(
      @ForAll StreamFormat format,
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 3000) int longestRead) {
    Random random = new Random(seed);
    byte[] bytes = withGarbage(pieces(format), random);
    random.ints(random.nextInt(6), 0, bytes.length).forEach(at -> bytes[at] ^= 0x10);
    byte[] cut = Arrays.copyOf(bytes, bytes.length - random.nextInt(500));

    Decoding whole = new Decoding().feed(cut).end();
    Decoding split = new Decoding();
    for (int at = 0; at < cut.length; ) {
      int length = Math.min(random.nextInt(longestRead + 1), cut.length - at);
      split.decoder.feed(cut, at, length);
      at += length;
    }
    split.end();
    assertThat(split.epochs).isEqualTo(whole.epochs);
    assertThat(split.ephemerides).isEqualTo(whole.ephemerides);
    assertThat(split.notices).isEqualTo(whole.notices);
    assertThat(split.decoder.counts()).isEqualTo(whole.decoder.counts());
  }

  @Property(tries = 150, seed = "20240507")
  void everyGoodFrameAfterGarbageIsRecovered(@ForAll StreamFormat format, @ForAll long seed) {
    List<byte[]> pieces = pieces(format);
    byte[] cleanBytes = Decoding.join(pieces);
    byte[] dirtyBytes = withGarbage(pieces, new Random(seed));

    Decoding clean = new Decoding().feed(cleanBytes).end();
    Decoding dirty = new Decoding().feed(dirtyBytes).end();
    assertThat(dirty.epochs).hasSize(8).isEqualTo(clean.epochs);
    assertThat(dirty.decoder.counts().messages()).isEqualTo(clean.decoder.counts().messages());
    assertThat(clean.decoder.counts().skippedBytes()).isZero();
  }

  @Property(tries = 300, seed = "20240507")
  void noPayloadWithARightCrcMakesTheDecoderThrow(@ForAll long seed) {
    Random random = new Random(seed);
    Decoding stream = new Decoding();
    for (int i = 0; i < 100; i++) {
      byte[] payload = new byte[2 + random.nextInt(random.nextBoolean() ? 80 : 1022)];
      // Sparse bits, or the masks of an MSM would always claim too many cells.
      int sparseness = 2 + random.nextInt(30);
      for (int bit = 0; bit < payload.length * 8; bit += 1 + random.nextInt(sparseness)) {
        Bits.put(payload, bit, 1, 1);
      }
      Bits.put(payload, 0, 12, 1001 + random.nextInt(140));
      stream.feed(RtcmEncoder.frame(payload));
    }
    assertThat(stream.end().decoder.counts().goodFrames()).isEqualTo(100);
  }
}
