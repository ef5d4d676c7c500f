package dev.sigmawatch.publish.page;

import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.diagnostic.Text;
import java.util.ArrayList;
import java.util.List;

/** The chain's Model stage at a station that calibrates itself. */
final class CalibrationStage {
  private CalibrationStage() {}

  /** Before a model is adopted. */
  static Stage learning(CalibrationProgress progress) {
    String failure = progress.checkFailed();
    return Stage.good(
            "Model",
            progress.stage().wireName(),
            Text.format("%.0f%% done", Math.floor(100 * progress.share())))
        .warn(
            failure == null
                ? "The station is calibrating itself, which takes 30 hours of data. There is nothing to do."
                : sentence("the last model failed its check: " + failure)
                    + " The station is learning afresh.");
  }

  /** A calibrated stage, with what the last day showed of the model. */
  static Stage watched(Stage stage, CalibrationProgress progress) {
    List<String> advice = new ArrayList<>();
    if (stage.remedy() != null) {
      advice.add(stage.remedy());
    }
    if (progress.drift() != null) {
      advice.add(sentence("the site has drifted: " + progress.drift()) + " Check the antenna.");
    }
    if (progress.offer() != null) {
      advice.add(sentence("the file " + progress.offer()));
    }
    return advice.isEmpty() ? stage : stage.warn(String.join(" ", advice));
  }

  private static String sentence(String clause) {
    return StationView.sentence(Text.printable(clause));
  }
}
