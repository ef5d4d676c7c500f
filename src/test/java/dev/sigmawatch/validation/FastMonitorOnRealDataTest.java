package dev.sigmawatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.Bench;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.replay.Tally;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Faults;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The fast monitor, calibrated on the first half of a short 1 Hz recording and run on the second.
 */
class FastMonitorOnRealDataTest {
  private static final int ONSET_SECONDS = 30;

  @ParameterizedTest
  @ValueSource(strings = {"STR24", "TLSE", "STR17", "SU52", "UPC1"})
  void itIsQuietAndYetFindsScaledNoiseQuickly(String station) {
    Recorded whole = Recorded.named(station);
    NoiseModel model = whole.half(0).calibrate().model();
    Recorded second = whole.half(1);
    Tally tally = second.tally(model);
    assertThat(Bench.reading(tally.last().facts().readings(), "fast").offReason()).isNull();
    assertThat(tally.events()).isEmpty();

    List<Satellite> watched =
        tally.last().satellites().stream()
            .filter(one -> one.noise() != null)
            .map(SatelliteReport::satellite)
            .toList();
    double tripled = medianSeconds(second, model, watched, 3);
    double doubled = medianSeconds(second, model, watched, 2);
    Trials.report(
        "%s, %d satellites: fast warning after a median of %.0f s when tripled, %.0f s when doubled",
        station, watched.size(), tripled, doubled);
    assertThat(tripled).isLessThanOrEqualTo(60);
    assertThat(doubled).isLessThanOrEqualTo(600);
  }

  private static double medianSeconds(
      Recorded data, NoiseModel model, List<Satellite> satellites, double factor) {
    return Trials.median(
        satellites.stream()
            .map(
                satellite -> {
                  Trials alone = new Trials(data.only(satellite::equals), model);
                  return Trials.seconds(
                      alone.inject(
                          Faults.lasting(satellite, Fault.Kind.SCALE, factor, ONSET_SECONDS), 3600),
                      "fast");
                })
            .toList());
  }
}
