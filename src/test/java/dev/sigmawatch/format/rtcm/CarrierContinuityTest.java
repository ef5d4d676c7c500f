package dev.sigmawatch.format.rtcm;

import static dev.sigmawatch.format.rtcm.Streams.L1;
import static dev.sigmawatch.format.rtcm.Streams.RANGE_METERS;
import static dev.sigmawatch.format.rtcm.Streams.START;
import static dev.sigmawatch.format.rtcm.Streams.epochOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.Decoding;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CarrierContinuityTest {
  private static final double L1_METERS = 299_792_458 / 1575.42e6;
  private static final double L2_METERS = 299_792_458 / 1227.60e6;
  private static final double CYCLES = RANGE_METERS / L1_METERS;

  private final Decoding stream = new Decoding();

  private static Observation signal(double cycles, boolean slip, boolean halfCycle) {
    return new Observation(L1, RANGE_METERS, cycles, 45, slip, halfCycle);
  }

  private List<Integer> slips() {
    return IntStream.range(0, stream.epochs.size())
        .filter(i -> Streams.first(stream.epochs.get(i)).slip())
        .boxed()
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "LEGACY, 23, 23000",
    "LEGACY, 47, 70000",
    "LEGACY, 71, 164000",
    "LEGACY, 95, 352000",
    "LEGACY, 96, 360000",
    "LEGACY, 126, 936000",
    "LEGACY, 127, 937000",
    "MSM, 0, 0",
    "MSM, 1, 32",
    "MSM, 15, 524288",
    "MSM_EXTENDED, 63, 63",
    "MSM_EXTENDED, 95, 126",
    "MSM_EXTENDED, 704, 67108864"
  })
  void lockIndicatorsMeanTheStandardsTimes(LockScale scale, int indicator, int millis) {
    assertThat(scale.minimumMillis(indicator)).isEqualTo(millis);
    assertThat(scale.indicator(millis)).isEqualTo(indicator);
  }

  @ParameterizedTest
  @CsvSource({"4, 0.2", "4, 1", "4, 30", "5, 5", "6, 15", "7, 1", "7, 30"})
  void exactlyTheSlipsThatWereEncodedAreDecoded(int level, double intervalSeconds) {
    List<Integer> slips = List.of(1, 2, 4, 7, 700);
    RtcmEncoder encoder = new RtcmEncoder(0, level);
    for (int i = 0; i < 720; i++) {
      Observation observation = signal(CYCLES, slips.contains(i), false);
      stream.feed(encoder.epoch(epochOf(i * intervalSeconds, observation)));
    }
    assertThat(slips()).isEqualTo(slips);
  }

  @Test
  void aSlipDuringAnOutageShowsAsALockShorterThanTheGap() {
    RtcmEncoder encoder = new RtcmEncoder(0, 4);
    for (int second : new int[] {0, 1, 2, 3, 40, 100, 600}) {
      byte[] bytes = encoder.epoch(epochOf(second, signal(CYCLES, second == 40, false)));
      if (second != 40) {
        stream.feed(bytes);
      }
    }
    assertThat(slips()).containsExactly(4);
  }

  @Test
  void aSlipWhileThePhaseIsInvalidShowsAtTheNextValidPhase() {
    RtcmEncoder encoder = new RtcmEncoder(0, 7);
    for (int second = 0; second < 12; second++) {
      double cycles = second == 4 || second == 9 ? Double.NaN : CYCLES;
      stream.feed(encoder.epoch(epochOf(second, signal(cycles, second == 9, false))));
    }
    assertThat(slips()).containsExactly(10);
  }

  @Test
  void anArcStartsWhenTheHalfCycleIsResolved() {
    RtcmEncoder encoder = new RtcmEncoder(0, 4);
    for (int second = 0; second < 6; second++) {
      stream.feed(encoder.epoch(epochOf(second, signal(CYCLES, false, second < 3))));
    }
    assertThat(Streams.first(stream.epochs.get(2)).isComplete()).isFalse();
    assertThat(slips()).containsExactly(3);
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 7})
  void wildCodeNeverDisturbsTheCarrier(int level) {
    RtcmEncoder encoder = new RtcmEncoder(0, level);
    Random random = new Random(1);
    stream.feed(encoder.epoch(epochOf(0, signal(CYCLES, false, false))));
    for (int second = 1; second < 500; second++) {
      double error = random.nextGaussian() * 700;
      Observation sent = signal(CYCLES, false, false).withCode(RANGE_METERS + error);
      stream.feed(encoder.epoch(epochOf(second, sent)));
      Observation read = Streams.first(stream.epochs.get(second));
      assertThat(read.phaseCycles()).isCloseTo(CYCLES, within(0.002));
      if (Math.abs(error) < 1100 || !Double.isNaN(read.codeMeters())) {
        assertThat(read.codeMeters()).isCloseTo(sent.codeMeters(), within(0.01));
      }
    }
    assertThat(slips()).isEmpty();
  }

  @Test
  void legacyRolloversAreUndoneButACodeFaultIsNotTakenForOne() {
    // The code error and the rollovers of L1 and L2 that the receiver has applied.
    double[][] epochs = {{0, 0, 0}, {60, 1, 0}, {150, 1, 1}, {-100, 0, 0}, {100, 0, 0}, {0, 0, 0}};
    for (int i = 0; i < epochs.length; i++) {
      double error = epochs[i][0];
      double l1 = epochs[i][1] * 1500 * L1_METERS - error;
      double l2 = epochs[i][2] * 1500 * L2_METERS - error;
      stream.feed(Streams.legacy(START.plusSeconds(i), true, RANGE_METERS + error, l1, l2, 127));
    }
    assertThat(stream.epochs).hasSize(epochs.length);
    for (Epoch epoch : stream.epochs) {
      List<Observation> both = epoch.satellites().get(0).observations();
      assertThat(both.get(0).phaseCycles() * L1_METERS).isCloseTo(RANGE_METERS, within(0.02));
      assertThat(both.get(1).phaseCycles() * L2_METERS).isCloseTo(RANGE_METERS, within(0.02));
    }
    assertThat(slips()).isEmpty();
  }

  @Test
  void aLegacyRolloverIsUndoneOnOneFrequencyToo() {
    double invalid = -524_288 * 0.0005;
    stream.feed(Streams.legacy(START, true, RANGE_METERS, 250, invalid, 127));
    stream.feed(
        Streams.legacy(
            START.plusSeconds(1), true, RANGE_METERS, 250 - 1500 * L1_METERS, invalid, 127));
    assertThat(Streams.first(stream.epochs.get(1)).phaseCycles())
        .isCloseTo(Streams.first(stream.epochs.get(0)).phaseCycles(), within(0.002));
  }

  @Test
  void glonassMsm4HasNoPhaseUntilTheChannelIsKnown() {
    Epoch sent = Streams.epoch(START, Constellation.GPS, Constellation.GLONASS);
    byte[] bytes = new RtcmEncoder(0, 4).epoch(sent);
    SatelliteObservations unknown = stream.feed(bytes).epochs.get(0).satellites().get(1);
    assertThat(unknown.glonassChannel()).isEqualTo(SatelliteObservations.NO_CHANNEL);
    assertThat(unknown.find(L1).phaseCycles()).isNaN();

    Decoding told = new Decoding(new DecoderOptions(null, () -> null, START, false, null, s -> -3));
    assertThat(told.feed(bytes).epochs.get(0).satellites().get(1).find(L1).phaseCycles())
        .isCloseTo(sent.satellites().get(1).find(L1).phaseCycles(), within(0.002));
  }
}
