package dev.sigmawatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Faults;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The carrier monitor on real 1 Hz data, with the default factor and with a calibrated one. */
class CarrierMonitorOnRealDataTest {
  private static final int ONSET_SECONDS = 30;

  @ParameterizedTest
  @ValueSource(strings = {"STR24", "TLSE"})
  void itIsQuietAndYetFindsFiveCentimetresWithinHalfAMinute(String station) {
    Recorded whole = Recorded.named(station);
    NoiseModel calibrated = whole.half(0).calibrate().model();
    assertThat(calibrated.carriers()).isNotEmpty();
    Recorded second = whole.half(1);
    for (NoiseModel model : List.of(NoiseModel.DEFAULT, calibrated)) {
      assertThat(second.tally(model).events()).isEmpty();

      Recorded minute = second.until(ONSET_SECONDS + 31);
      Trials trials = new Trials(minute, model);
      double[] seconds =
          minute.tally(model).last().satellites().stream()
              .filter(one -> one.satellite().constellation() == Constellation.GPS)
              .filter(one -> one.noise() != null)
              .map(one -> Faults.lasting(one.satellite(), Fault.Kind.CARRIER, 0.05, ONSET_SECONDS))
              .mapToDouble(fault -> Trials.seconds(trials.inject(fault, 31), "carrier"))
              .sorted()
              .toArray();
      Trials.report(
          "%s, %s factors: 5 cm on a GPS carrier warned after %s s",
          station, model.isDefault() ? "default" : "calibrated", Arrays.toString(seconds));
      assertThat(seconds).hasSizeGreaterThan(5);
      assertThat(seconds[seconds.length - 1]).isLessThanOrEqualTo(30);
    }
  }
}
