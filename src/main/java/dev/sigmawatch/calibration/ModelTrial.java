package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.CusumDesign;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Thresholds;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The results of the variance monitor on a log under a given model, for the signal pairs of that
 * model.
 *
 * @param bySatellite over all of a satellite's pairs
 */
public record ModelTrial(
    SortedMap<PairKey, Figures> byPair, SortedMap<Satellite, Figures> bySatellite) {

  /** |z| is clipped here, so that one faulty satellite does not dominate the site's z RMS. */
  private static final double LARGEST_Z = 4;

  /**
   * The sums over some samples.
   *
   * @param logSigmas of their nominal sigmas in metres
   * @param alarmed whether any satellite's CUSUM crossed its threshold
   */
  public record Figures(double samples, double squares, double logSigmas, boolean alarmed) {
    Figures plus(Figures other) {
      return new Figures(
          samples + other.samples,
          squares + other.squares,
          logSigmas + other.logSigmas,
          alarmed || other.alarmed);
    }

    public double zRms() {
      return Math.sqrt(squares / samples);
    }

    /** The geometric mean of the nominal sigmas. */
    public double sigmaMeters() {
      return Math.exp(logSigmas / samples);
    }
  }

  /** Tests a log's samples with the settings that it was gathered under. */
  public static ModelTrial of(NoiseModel model, NoiseLog log) {
    ModelTrial trial = new ModelTrial(new TreeMap<>(), new TreeMap<>());
    MonitorSettings settings = log.usualFacts().integrityCase().monitor();
    log.code
        .byPair()
        .forEach(
            (key, tracks) -> {
              PairModel pair = model.pairs().get(key);
              if (pair != null) {
                trial.add(key, tracks, pair, settings);
              }
            });
    return trial;
  }

  private void add(
      PairKey key, List<LoggedTrack> tracks, PairModel pair, MonitorSettings settings) {
    CusumDesign test =
        Thresholds.variance(
            settings, Math.max(pair.sampling().cap(), Thresholds.leastCap(settings)));
    for (LoggedTrack track : tracks) {
      TrackResiduals one = new TrackResiduals(track);
      one.apply(pair);
      one.runKept(pair.sampling().correlation());
      Figures figures = figures(one, test);
      if (figures.samples > 0) {
        byPair.merge(key, figures, Figures::plus);
        bySatellite.merge(track.satellite, figures, Figures::plus);
      }
    }
  }

  private static Figures figures(TrackResiduals one, CusumDesign test) {
    double samples = 0;
    double squares = 0;
    double logSigmas = 0;
    double sum = 0;
    boolean alarmed = false;
    for (int i = 0; i < one.size(); i++) {
      if (one.counts(i)) {
        samples += one.weight[i];
        squares += one.weight[i] * Math.pow(Math.min(LARGEST_Z, Math.abs(one.innovation[i])), 2);
        logSigmas += one.weight[i] * Math.log(one.nominalMeters(i));
        // The first chain is the one that the monitor samples.
        sum = one.track.chain(i) == 0 ? test.next(sum, one.innovation[i]) : sum;
        alarmed |= sum > test.threshold();
      }
    }
    return new Figures(samples, squares, logSigmas, alarmed);
  }
}
