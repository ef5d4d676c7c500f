package dev.sigmawatch.commissioning;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.monitor.Bench;
import dev.sigmawatch.noise.NoiseModel;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class SavedRoundTest {
  private static final CalibrationProgress PROGRESS =
      new CalibrationProgress(CalibrationProgress.Stage.LEARNING, 0, "failed", null, null);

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

  private static byte[] bytes(Round round) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new SavedRound(round, PROGRESS).write(new DataOutputStream(bytes));
    return bytes.toByteArray();
  }

  @Test
  void versionTwoReadsBackWithItsRanges() throws IOException {
    Round round = learn(new Round(), 4);
    byte[] written = bytes(round);
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(written));
    SavedRound.Restored restored = SavedRound.read(in, 2);

    assertThat(in.available()).isZero();
    assertThat(restored.progress()).isEqualTo(PROGRESS);
    assertThat(bytes(restored.round())).isEqualTo(written);
    restored.round().learned.noteCircumstances(bench.monitor.report());
    assertThat(
            Calibration.of(restored.round().learned, NoiseModel.DEFAULT)
                .ranges()
                .position()
                .distanceMeters(
                    Calibration.of(round.learned, NoiseModel.DEFAULT).ranges().position()))
        .isLessThan(0.001);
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
