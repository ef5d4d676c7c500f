package dev.sigmawatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.calibration.NoiseLog;
import dev.sigmawatch.calibration.Omission;
import dev.sigmawatch.calibration.PairFit;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.replay.Baseline;
import dev.sigmawatch.replay.Replay;
import dev.sigmawatch.report.CalibrationFindings;
import dev.sigmawatch.simulation.Fault;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What calibration makes of real data that is not all healthy. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FaultyCalibrationDataTest {
  private static final Satellite G07 = Satellite.of(Constellation.GPS, 7);

  private final Replay replay = Recorded.replay(NoiseModel.DEFAULT);
  private Recorded day;
  private Baseline baseline;
  private PairFit clean;

  @BeforeAll
  void calibrateOnCleanData() {
    day = Recorded.nya1(124).only(satellite -> satellite.constellation() == Constellation.GPS);
    baseline = replay.baseline(day);
    clean = day.calibrate().pairs().get(0);
    assertThat(clean.omissions()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "G07:scale=3@0, NOISY_SATELLITE",
    "G07:scale=3@43200, EXCURSION",
    "G07:scale=100@43200, EXCURSION",
    "G07:step=8@3600, EXCURSION",
    "G07:step=40@3600 G07:step=-40@3630, OUTLIER",
    "all:scale=2@36000 all:scale=0.5@50400, SITE_WIDE",
    "all:scale=10@64800, SITE_WIDE"
  })
  void aFaultIsListedAndDoesNotInflateTheModel(String faults, Omission.Cause cause) {
    NoiseLog log = new NoiseLog();
    replay.runWithTrueErrors(
        Arrays.stream(faults.split(" ")).map(Fault::parse).toList(),
        baseline,
        day,
        epoch -> log.accept(epoch.report()),
        notice -> {});
    PairFit fit = Calibration.of(log, NoiseModel.DEFAULT).pairs().get(0);

    assertThat(fit.omissions()).extracting(Omission::cause).contains(cause);
    assertThat(fit.omissions())
        .allMatch(omission -> faults.startsWith("all") || G07.equals(omission.satellite()));
    for (double elevationDeg : List.of(15.0, 30.0, 50.0)) {
      double curve =
          fit.model().sigma().rms().metersAt(elevationDeg) * fit.model().sigma().margin();
      assertThat(
              curve
                  / clean.model().sigma().rms().metersAt(elevationDeg)
                  / clean.model().sigma().margin())
          .isBetween(0.9, 1.1);
    }
    assertThat(fit.model().sigma().factor(G07)).isLessThan(1.3);
  }

  @Test
  void whatNeverReachedTheFitIsListed() {
    assertThat(
            new CalibrationFindings(Recorded.nya1(124).until(4 * 3600).calibrate(), null)
                .document("a test")
                .text())
        .contains(
            "Left out: GLONASS satellites that had no orbits",
            "BeiDou satellites that had no orbits")
        .doesNotContain("Nothing was left out");
  }

  @Test
  void wildEpochsInArcsTooShortToTestAreListed() {
    // Errors of 121 m and 135 m, where about 3 m is usual. So few satellites bridge no slip.
    Recorded few =
        Recorded.named("base_all")
            .only(satellite -> satellite.toString().matches("C(21|10|01|02|03)"));
    assertThat(few.calibrate().pairs().get(0).omissions())
        .filteredOn(omission -> omission.cause() == Omission.Cause.WILD_ARC && omission.size() > 10)
        .extracting(omission -> omission.satellite().toString())
        .contains("C21", "C10");
  }

  @Test
  void theElevationBiasOfBeiDou2IsFoundFromTheDataAlone() {
    Calibration esbc =
        Recorded.named("ESBC")
            .only(satellite -> satellite.constellation() == Constellation.BEIDOU)
            .calibrate();
    PairFit fit = esbc.pairs().get(0);
    // In June 2020 the numbers up to 16 were BeiDou-2, and 11, 12 and 14 its medium orbits.
    assertThat(fit.model().codeBiases().keySet())
        .allMatch(satellite -> satellite.number() <= 16)
        .extracting(Satellite::number)
        .contains(11, 12, 14);
    assertThat(fit.survey().correlation().at(210)).isLessThan(0.1);
  }
}
