package dev.sigmawatch.calibration;

import dev.sigmawatch.noise.GaussMarkov;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The noise of one signal pair, as the monitor sees it under a given model. */
public record NoiseSurvey(PairKey key, List<Residual> residuals, Correlation correlation) {
  /** Fewer samples make no figure worth drawing. */
  private static final int MIN_SAMPLES = 10;

  /** Surveys each pair of a log that has samples. */
  public static List<NoiseSurvey> of(NoiseLog log, NoiseModel model) {
    List<NoiseSurvey> surveys = new ArrayList<>();
    log.code
        .byPair()
        .forEach(
            (key, logged) -> {
              NoiseSurvey survey =
                  of(
                      key,
                      TrackResiduals.of(logged),
                      model.pairs().get(key),
                      log.sampling(log.code));
              if (survey.correlation.samples() >= MIN_SAMPLES) {
                surveys.add(survey);
              }
            });
    return surveys;
  }

  /** Of the kept points, under a model or with null the default curve. */
  static NoiseSurvey of(
      PairKey key, List<TrackResiduals> tracks, @Nullable PairModel model, LogSampling sampling) {
    for (TrackResiduals one : tracks) {
      one.apply(model);
      one.runKept(model == null ? GaussMarkov.NONE : model.sampling().correlation());
    }
    int chains = sampling.isThinned() ? 1 : LoggedTrack.CHAINS;
    List<TrackResiduals> even =
        tracks.stream().map(one -> one.only(i -> one.track.chain(i) < chains)).toList();
    return new NoiseSurvey(
        key,
        new ResidualList(tracks),
        Correlation.of(
            even,
            sampling.spacingSeconds(),
            sampling.periodSeconds(),
            TrackResiduals.samples(tracks)));
  }

  public double zRms() {
    return Residual.zRms(residuals);
  }
}
