package dev.sigmawatch.calibration;

import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import java.util.ArrayList;
import java.util.List;

/** The noise of one signal pair, as the monitor sees it under a given model. */
public record NoiseSurvey(PairKey key, List<Residual> residuals, Correlation correlation) {
  /** Fewer samples make no figure worth drawing. */
  private static final int MIN_SAMPLES = 10;

  /** Surveys each pair of a log that has samples. */
  public static List<NoiseSurvey> of(NoiseLog log, NoiseModel model) {
    List<NoiseSurvey> surveys = new ArrayList<>();
    log.tracks.forEach(
        (key, tracks) -> {
          PairModel pair = model.pairs().get(key);
          Rehearsal rehearsal =
              pair == null
                  ? Rehearsal.onDefaultCurve(log.stride())
                  : new Rehearsal(pair.sigma(), pair.codeBiases(), log.stride());
          if (PairFit.samples(tracks, log.stride()) >= MIN_SAMPLES) {
            surveys.add(of(key, tracks, rehearsal, log.spacingSeconds()));
          }
        });
    return surveys;
  }

  static NoiseSurvey of(
      PairKey key, List<Track> tracks, Rehearsal rehearsal, double spacingSeconds) {
    int samples = PairFit.samples(tracks, rehearsal.stride());
    return new NoiseSurvey(
        key,
        rehearsal.residuals(tracks),
        Correlation.of(tracks, rehearsal, spacingSeconds, samples));
  }

  public double zRms() {
    return Residual.zRms(residuals);
  }
}
