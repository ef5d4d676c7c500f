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
          ResidualChains chains =
              pair == null
                  ? ResidualChains.onDefaultCurve(log.stride())
                  : new ResidualChains(pair.sigma(), pair.codeBiases(), log.stride());
          if (PairFit.samples(tracks, log.stride()) >= MIN_SAMPLES) {
            surveys.add(of(key, tracks, chains, log.spacingSeconds()));
          }
        });
    return surveys;
  }

  static NoiseSurvey of(
      PairKey key, List<LoggedArc> tracks, ResidualChains chains, double spacingSeconds) {
    int samples = PairFit.samples(tracks, chains.stride());
    return new NoiseSurvey(
        key, chains.residuals(tracks), Correlation.of(tracks, chains, spacingSeconds, samples));
  }

  public double zRms() {
    return Residual.zRms(residuals);
  }
}
