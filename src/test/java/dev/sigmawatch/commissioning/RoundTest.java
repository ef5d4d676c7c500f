package dev.sigmawatch.commissioning;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.config.ModelText;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.monitor.Bench;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.noise.NoiseModel;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoundTest {
  private static final CalibrationProgress PROGRESS =
      new CalibrationProgress(CalibrationProgress.Stage.LEARNING, 0, "failed", null, null, "good");

  private final Bench bench =
      new Bench(
          Bench.quiet().systems(List.of(Constellation.BEIDOU)).intervalSeconds(30),
          NoiseModel.DEFAULT);

  private Round learn(Round round, int hours) {
    for (int step = 0; step < hours * 120; step++) {
      round.add(bench.step(epoch -> epoch));
    }
    return round;
  }

  @ParameterizedTest
  @CsvSource({"30, 24, 20", "1, 2, 600"})
  void segmentsGiveTheModelOfARoundKeptInMemory(int intervalSeconds, int hours, int epochsInSegment)
      throws IOException {
    Bench site =
        new Bench(
            Bench.quiet().systems(List.of(Constellation.BEIDOU)).intervalSeconds(intervalSeconds),
            NoiseModel.DEFAULT);
    Round inMemory = new Round();
    Round saved = new Round();
    Round readBack = new Round();
    for (int step = 1; step <= hours * 3600 / intervalSeconds; step++) {
      StationReport report = site.step(epoch -> epoch);
      inMemory.add(report);
      saved.add(report);
      if (step % epochsInSegment == 0) {
        assertThat(readBack.readSegment(saved.takeSegment(PROGRESS), Round.VERSION))
            .isEqualTo(PROGRESS);
      }
    }
    readBack.takeUnstoredState(saved);

    assertThat(modelText(readBack))
        .contains("smoothed:", "prediction:")
        .isEqualTo(modelText(inMemory));
  }

  private static String modelText(Round round) {
    return ModelText.of(Calibration.of(round.learned, NoiseModel.DEFAULT).model(), List.of());
  }

  @Test
  void aDayWithFewHoursOfRangesGivesNoPrediction() {
    Round round = learn(new Round(), 20);
    // As after reading a file of version 1.
    round.rangeSeconds = 0;
    Review review = Review.of(learn(round, 10), NoiseModel.DEFAULT);

    assertThat(review.failure()).isNull();
    assertThat(review.calibration().model().predictsRanges()).isFalse();
  }
}
