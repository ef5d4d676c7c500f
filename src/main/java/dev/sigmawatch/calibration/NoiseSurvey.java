package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.noise.GaussMarkov;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** The noise of one signal pair, as the monitor sees it under a given model. */
public record NoiseSurvey(
    PairKey key, List<Residual> residuals, Correlation correlation, double periodSeconds) {
  /** A pair with fewer samples is not surveyed. */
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

  /** Surveys the kept points under a model, or under the default curve if that is null. */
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
            TrackResiduals.samples(tracks)),
        sampling.periodSeconds());
  }

  /** Tests the tails against the Gaussian. {@code model} is null for the default curve. */
  public TailCheck tails(@Nullable PairModel model) {
    // Slow multipath can outlast a sample period. Two time constants apart, values are independent.
    double slowSeconds = 2 * correlation.timeSeconds();
    return TailCheck.of(
        residuals,
        slowSeconds > periodSeconds ? slowSeconds : periodSeconds,
        model == null ? Double.NaN : model.tailProbability());
  }

  public double zRms() {
    return Residual.zRms(residuals);
  }

  /**
   * Evenly spread residuals of some tracks, each created on access. Only a report reads them, and
   * as objects they would take a daemon more memory than its log.
   */
  private static final class ResidualList extends AbstractList<Residual> implements RandomAccess {
    /** The figures look no different with more points than this. */
    private static final int MOST = 20_000;

    private final LoggedTrack[] tracks;
    private final int[] points;
    private final float[] zs;
    private final float[] sigmasMeters;
    private int size;

    /** Lists the points that were kept and tested in the last run. */
    ResidualList(List<TrackResiduals> runs) {
      int all = runs.stream().mapToInt(TrackResiduals::size).sum();
      int every = 1 + all / MOST;
      tracks = new LoggedTrack[all / every + runs.size()];
      points = new int[tracks.length];
      zs = new float[tracks.length];
      sigmasMeters = new float[tracks.length];
      for (TrackResiduals one : runs) {
        // A snapshot, since the log may later add and drop points.
        LoggedTrack track = one.track.snapshot();
        for (int i = 0; i < track.size(); i += every) {
          if (one.counts(i)) {
            tracks[size] = track;
            points[size] = i;
            zs[size] = one.z[i];
            sigmasMeters[size++] = (float) one.nominalMeters(i);
          }
        }
      }
    }

    @Override
    public int size() {
      return size;
    }

    @Override
    public Residual get(int index) {
      LoggedTrack track = tracks[Objects.checkIndex(index, size)];
      int point = points[index];
      LookAngles angles = LookAngles.ofDegrees(track.azimuthDeg(point), track.elevationDeg(point));
      return new Residual(
          track.satellite, track.time(point), angles, zs[index], sigmasMeters[index]);
    }
  }
}
