package dev.sigmawatch.publish.page;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.commissioning.CalibrationProgress;
import org.junit.jupiter.api.Test;

class CalibrationStageTest {
  @Test
  void showsHowFarTheLearningIsAndWhyACheckFailed() {
    Stage stage =
        CalibrationStage.learning(
            new CalibrationProgress(
                CalibrationProgress.Stage.CHECKING, 0.999, "the noise fell", null, null, null));
    assertThat(stage.toString())
        .contains("checking", "99% done", "failed its check: the noise fell.");
  }

  @Test
  void aModelInForceIsGoodUntilTheSiteDriftsOrABetterOneIsOffered() {
    Stage good = Stage.good("Model", "calibrated", "covers 9 satellites");
    CalibrationProgress.Stage watching = CalibrationProgress.Stage.WATCHING;
    assertThat(
            CalibrationStage.watched(
                good, new CalibrationProgress(watching, 0.5, null, null, null, null)))
        .isEqualTo(good);
    assertThat(
            CalibrationStage.watched(
                    good,
                    new CalibrationProgress(
                        watching, 0.5, null, "it is noisier", "a.yaml is better", null))
                .toString())
        .contains("WARN", "has drifted: it is noisier.", "a.yaml is better.");
  }
}
