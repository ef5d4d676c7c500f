package dev.sigmawatch.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;

/** Each kind of fault, as the difference between two simulated stations of one seed. */
class FaultEffectsTest {
  private static final int EPOCHS = 1000;
  private static final List<Epoch> HEALTHY = epochs();

  private static List<Epoch> epochs(String... faults) {
    Simulator simulator =
        new Simulator(
            new Scenario()
                .intervalSeconds(10)
                .satellites(60)
                .slipsPerHour(0)
                .faults(Stream.of(faults).map(Fault::parse).toList()));
    return Stream.generate(simulator::next).limit(EPOCHS).toList();
  }

  private static Observation first(List<Epoch> epochs, int index, String satellite) {
    return find(epochs, index, satellite).observations().get(0);
  }

  private static SatelliteObservations find(List<Epoch> epochs, int index, String satellite) {
    return epochs.get(index).satellites().stream()
        .filter(one -> one.satellite().equals(Satellite.parse(satellite)))
        .findFirst()
        .orElseThrow();
  }

  private static double addedMeters(List<Epoch> faulted, int index, String satellite) {
    return first(faulted, index, satellite).codeMeters()
        - first(HEALTHY, index, satellite).codeMeters();
  }

  private static List<Integer> where(IntPredicate holds) {
    return IntStream.range(1, EPOCHS).filter(holds).boxed().toList();
  }

  @Test
  void aSlipStepComesAndGoesWithAFlag() {
    List<Epoch> faulted = epochs("C01:slipstep=30@95+30");
    assertThat(where(i -> first(faulted, i, "C01").slip())).containsExactly(10, 13);
    assertThat(where(i -> addedMeters(faulted, i, "C01") != 0)).containsExactly(10, 11, 12);
    assertThat(addedMeters(faulted, 11, "C01")).isCloseTo(30, within(1e-6));
    assertThat(where(i -> first(faulted, i, "C02").slip())).isEmpty();
  }

  @Test
  void slipsRepeatUntilTheirEndAndLeaveARampAsItIs() {
    List<Epoch> faulted = epochs("C01:ramp=0.003@100", "C01:slip=420@100+1260");
    assertThat(where(i -> first(faulted, i, "C01").slip())).containsExactly(10, 52, 94);
    assertThat(addedMeters(faulted, 110, "C01")).isCloseTo(3, within(1e-6));
  }

  @Test
  void aBurstStrikesAllItsSatellitesInOneEpochOfTwenty() {
    List<Epoch> faulted = epochs("C:burst=5@0");
    assertThat(where(i -> addedMeters(faulted, i, "C01") != 0))
        .hasSizeBetween(30, 70)
        .isEqualTo(where(i -> addedMeters(faulted, i, "C02") != 0));
  }

  @Test
  void aFrozenSatelliteRepeatsItsLastMeasurementUntilTheEnd() {
    List<Epoch> faulted = epochs("C01:freeze@100+30");
    assertThat(where(i -> first(faulted, i, "C01").equals(first(HEALTHY, 9, "C01"))))
        .containsExactly(9, 10, 11, 12);
    assertThat(where(i -> !faulted.get(i).equals(HEALTHY.get(i)))).containsExactly(10, 11, 12);
  }

  @Test
  void aFrozenReceiverKeepsItsSatellitesWhileItsTimeTagsAdvance() {
    Epoch last = epochs("all:freeze@100").get(EPOCHS - 1);
    List<SatelliteObservations> held = HEALTHY.get(9).satellites();
    assertThat(last.time()).isEqualTo(HEALTHY.get(EPOCHS - 1).time());
    assertThat(last.satellites()).isEqualTo(held);
  }

  @Test
  void carrierNoiseIsWhiteAndTheSameLengthOnBothPhases() {
    List<Epoch> faulted = epochs("C01,C02:carrier=0.05@100+9000");
    assertThat(where(i -> !faulted.get(i).equals(HEALTHY.get(i)))).hasSize(900).startsWith(10);
    assertThat(where(i -> addedMeters(faulted, i, "C01") != 0)).isEmpty();
    assertThat(phaseNoise(faulted, "C03", 0)).containsOnly(0);
    double[] noise = phaseNoise(faulted, "C01", 0);
    assertThat(phaseNoise(faulted, "C01", 1)).containsExactly(noise, within(1e-6));
    assertThat(Math.sqrt(StatUtils.sumSq(noise) / noise.length)).isCloseTo(0.05, within(0.004));
    PearsonsCorrelation pearson = new PearsonsCorrelation();
    assertThat(pearson.correlation(noise, phaseNoise(faulted, "C02", 0))).isBetween(-0.1, 0.1);
    assertThat(pearson.correlation(Arrays.copyOf(noise, 899), Arrays.copyOfRange(noise, 1, 900)))
        .isBetween(-0.1, 0.1);
  }

  /** What was added to one phase in epochs 10 to 909, in metres. */
  private static double[] phaseNoise(List<Epoch> faulted, String satellite, int signal) {
    return IntStream.range(10, 910)
        .mapToDouble(
            i ->
                phaseMeters(find(faulted, i, satellite), signal)
                    - phaseMeters(find(HEALTHY, i, satellite), signal))
        .toArray();
  }

  private static double phaseMeters(SatelliteObservations observed, int signal) {
    Observation one = observed.observations().get(signal);
    return one.phaseCycles() * observed.wavelengthMeters(one.signal());
  }
}
