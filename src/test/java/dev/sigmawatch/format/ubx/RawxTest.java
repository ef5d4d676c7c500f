package dev.sigmawatch.format.ubx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.Decoded;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.testing.Collected;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.junit.jupiter.api.Test;

/** Offsets are spelled out here, so that a wrong constant in the product cannot hide. */
class RawxTest {
  private static final int GOOD = 0b0111;

  private final Collected collected = new Collected();
  private final UbxDecoder decoder = new UbxDecoder(collected, UbxBytes.OPTIONS);

  /** One measurement of G07 on L1 C/A. */
  private static ByteBuffer rawx(double secondsOfWeek, int lockMillis, int tracking) {
    ByteBuffer payload = ByteBuffer.allocate(48).order(ByteOrder.LITTLE_ENDIAN);
    payload.putDouble(0, secondsOfWeek).putChar(8, (char) 2400).put(11, (byte) 1).put(13, (byte) 1);
    payload.putDouble(16, 21e6).putDouble(24, 110e6).put(37, (byte) 7).put(42, (byte) 45);
    return payload.putChar(40, (char) lockMillis).put(46, (byte) tracking);
  }

  private Decoded feed(ByteBuffer payload) {
    byte[] bytes = new byte[payload.limit()];
    payload.get(0, bytes);
    return decoder.decode(0x02, 0x15, bytes, 0, bytes.length);
  }

  private SatelliteObservations satellite(ByteBuffer payload) {
    feed(payload);
    return collected.epochs.remove(0).satellites().get(0);
  }

  private Observation observe(ByteBuffer payload) {
    return satellite(payload).observations().get(0);
  }

  @Test
  void aSaturatedLockTimeIsNoSlipButOneThatFallsIs() {
    assertThat(observe(rawx(1, 64_500, GOOD)).slip()).isFalse();
    assertThat(observe(rawx(2, 64_500, GOOD)).slip()).isFalse();
    assertThat(observe(rawx(3, 40_000, GOOD)).slip()).isTrue();
    assertThat(observe(rawx(4, 41_000, GOOD)).slip()).isFalse();
  }

  @Test
  void aLockShorterThanTheGapIsASlip() {
    observe(rawx(1, 5000, GOOD));
    assertThat(observe(rawx(31, 20_000, GOOD)).slip()).isTrue();
    assertThat(observe(rawx(61, 50_000, GOOD)).slip()).isFalse();
    assertThat(observe(rawx(200, 64_500, GOOD)).slip()).isTrue();
  }

  @Test
  void aSlipDuringAnInvalidPhaseIsKeptForTheNextValidOne() {
    observe(rawx(1, 9000, GOOD));
    assertThat(observe(rawx(2, 500, 0b0101)).phaseCycles()).isNaN();
    assertThat(observe(rawx(3, 1500, GOOD)).slip()).isTrue();
    assertThat(observe(rawx(4, 2500, GOOD)).slip()).isFalse();
  }

  @Test
  void aChangeInEitherHalfCycleFlagIsASlip() {
    assertThat(observe(rawx(1, 1000, 0b0011)).halfCycleUnresolved()).isTrue();
    assertThat(observe(rawx(2, 2000, GOOD)).slip()).isTrue();
    assertThat(observe(rawx(3, 3000, 0b1111)).slip()).isTrue();
    assertThat(observe(rawx(4, 4000, 0b1111)).slip()).isFalse();
  }

  @Test
  void aClockResetIsNoSlipAndTheTagStaysUnrounded() {
    feed(rawx(0.992, 64_500, GOOD));
    feed(rawx(2.000, 64_500, GOOD).put(12, (byte) 0b11));

    assertThat(collected.epochs.get(0).time().secondsOfWeek()).isEqualTo(0.992);
    assertThat(collected.epochs.get(1).restart()).isFalse();
    assertThat(collected.epochs.get(1).satellites().get(0).observations().get(0).slip()).isFalse();
  }

  @Test
  void invalidValuesAreLeftOut() {
    assertThat(observe(rawx(1, 1000, GOOD).putDouble(24, -0.5)).phaseCycles()).isNaN();
    assertThat(observe(rawx(2, 2000, GOOD).put(44, (byte) 15)).phaseCycles()).isNaN();
    assertThat(observe(rawx(3, 3000, 0b0110)).codeMeters()).isNaN();
    assertThat(observe(rawx(4, 4000, GOOD).putDouble(16, 1 / 0.0)).codeMeters()).isNaN();
  }

  @Test
  void versionZeroHasNoSignalId() {
    assertThat(observe(rawx(1, 1000, GOOD).put(38, (byte) 3)).signal()).hasToString("2L");
    assertThat(observe(rawx(2, 2000, GOOD).put(38, (byte) 3).put(13, (byte) 0)).signal())
        .hasToString("1C");
  }

  @Test
  void aGlonassChannelIsNeverGuessed() {
    assertThat(satellite(rawx(1, 1000, GOOD).put(36, (byte) 6)).glonassChannel()).isEqualTo(-7);
    assertThat(satellite(rawx(2, 2000, GOOD).put(36, (byte) 6).put(39, (byte) -1)).glonassChannel())
        .isEqualTo(SatelliteObservations.NO_CHANNEL);
  }

  @Test
  void anEpochThatComesTwiceCountsOnce() {
    feed(rawx(1, 1000, GOOD));
    feed(rawx(1, 1000, GOOD));

    assertThat(collected.epochs).hasSize(1);
  }

  @Test
  void aColdStartAnUnnamedSlotAndAnUnknownSignalGiveNoEpoch() {
    feed(rawx(1, 1000, GOOD).putChar(8, (char) 0));
    feed(rawx(2, 2000, GOOD).put(36, (byte) 6).put(37, (byte) 255));
    feed(rawx(3, 3000, GOOD).put(38, (byte) 99));
    feed(rawx(4, 4000, GOOD).put(38, (byte) 99));

    assertThat(collected.epochs).isEmpty();
    assertThat(collected.notices)
        .extracting(Notice::key)
        .containsExactly("ubx-not-tracking", "ubx-unknown-signal");
  }

  @Test
  void impossibleLengthsAndTimesAreMalformed() {
    assertThat(feed(rawx(1, 1000, GOOD).limit(47))).isEqualTo(Decoded.MALFORMED);
    assertThat(feed(rawx(1, 1000, GOOD).limit(9))).isEqualTo(Decoded.MALFORMED);
    assertThat(feed(rawx(Double.NaN, 1000, GOOD))).isEqualTo(Decoded.MALFORMED);
    assertThat(feed(rawx(1, 1000, GOOD).putChar(8, (char) 65_535))).isEqualTo(Decoded.MALFORMED);
    assertThat(collected.epochs).isEmpty();
  }
}
