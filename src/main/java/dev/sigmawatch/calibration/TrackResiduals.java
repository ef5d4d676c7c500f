package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.GaussMarkov;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.Sampler;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A fit's working copy of a logged track: the residuals that the monitor's sampler gives under
 * trial sigmas. The arrays run parallel to the track's points.
 */
final class TrackResiduals {
  /** An outlier beyond this stays out of the constant, so that it spoils no other sample. */
  static final double GATE_SIGMAS = 5;

  final LoggedTrack track;
  final Satellite satellite;
  ElevationCurve bias = ElevationCurve.ZERO;

  /** The trial sigma of a typical satellite in this place. */
  final float[] sigmaMeters;

  /**
   * The satellite's factor times the sky map's uncertainty factor. The trial sigma times this is
   * the nominal sigma without its margin.
   */
  final float[] factor;

  final Use[] use;

  /** The part of the data that a point is held out with. */
  final byte[] fold;

  /**
   * The noise over its sigma, as the gate sees it. This array and the next two are valid only where
   * the weight is positive.
   */
  final float[] z;

  /** The same as the CUSUM sees it. */
  final float[] innovation;

  /** The innovation's measure of the noise variance, in square metres. */
  final float[] square;

  /** The independent samples that a point is worth; 0 for one that was not tested. */
  final float[] weight;

  /** The parts of the model that a point is used for. */
  enum Use {
    ALL,
    /** It would alarm, but may be multipath that belongs to its direction. */
    SKY_ONLY,
    NOTHING
  }

  /** Starts on the default curve. */
  TrackResiduals(LoggedTrack track) {
    this.track = track;
    satellite = track.satellite;
    int size = track.size();
    sigmaMeters = new float[size];
    factor = new float[size];
    use = new Use[size];
    fold = new byte[size];
    z = new float[size];
    innovation = new float[size];
    square = new float[size];
    weight = new float[size];
    Arrays.fill(use, Use.ALL);
    apply(null);
  }

  static List<TrackResiduals> of(List<LoggedTrack> tracks) {
    return tracks.stream().map(TrackResiduals::new).toList();
  }

  /** The independent samples that were kept and tested in the last run. */
  static double samples(List<TrackResiduals> tracks) {
    double samples = 0;
    for (TrackResiduals one : tracks) {
      for (int i = 0; i < one.size(); i++) {
        samples += one.counts(i) ? one.weight[i] : 0;
      }
    }
    return samples;
  }

  /** A copy of the chosen points, with their sigmas and use. */
  TrackResiduals only(IntPredicate chosen) {
    TrackResiduals copy = new TrackResiduals(track.only(chosen));
    int[] originals = IntStream.range(0, size()).filter(chosen).toArray();
    copy.bias = bias;
    for (int i = 0; i < originals.length; i++) {
      copy.sigmaMeters[i] = sigmaMeters[originals[i]];
      copy.factor[i] = factor[originals[i]];
      copy.use[i] = use[originals[i]];
    }
    return copy;
  }

  int size() {
    return z.length;
  }

  /** Whether a point was kept, and tested in the last run. */
  boolean counts(int point) {
    return weight[point] > 0 && use[point] == Use.ALL;
  }

  /** Takes the nominal sigmas and the bias of a finished model, or with null the default curve. */
  void apply(@Nullable PairModel model) {
    Arrays.fill(factor, 1);
    bias = model == null ? ElevationCurve.ZERO : model.codeBias(satellite);
    for (int i = 0; i < size(); i++) {
      double elevationDeg = track.elevationDeg(i);
      sigmaMeters[i] =
          (float)
              (model == null
                  ? NoiseModel.defaultSigmaMeters(elevationDeg)
                  : model.sigma().sigmaMeters(satellite, elevationDeg)
                      * model
                          .site()
                          .at(
                              track.azimuthDeg(i),
                              elevationDeg,
                              track.cn0DbHz(i, 0),
                              track.cn0DbHz(i, 1)));
    }
  }

  /** A point's value, less the bias. */
  double meters(int point) {
    return track.meters(point) - bias.metersAt(track.elevationDeg(point));
  }

  double nominalMeters(int point) {
    return sigmaMeters[point] * factor[point] * track.sigmaScale(point);
  }

  /** Tests every point against the sigma of a typical satellite, as screening needs. */
  void runAll(GaussMarkov correlation) {
    run(correlation, false);
  }

  /**
   * Tests the kept points against their nominal sigma. An arc is cut where points are left out, in
   * case its constant has stepped.
   */
  void runKept(GaussMarkov correlation) {
    run(correlation, true);
  }

  private void run(GaussMarkov correlation, boolean keptOnly) {
    Sampler[] samplers = new Sampler[LoggedTrack.CHAINS];
    // The points of a chain are a sample period apart already.
    Arrays.setAll(samplers, chain -> new Sampler(0, GATE_SIGMAS));
    Arrays.stream(samplers).forEach(sampler -> sampler.setCorrelation(correlation));
    int previous = 0;
    for (int i = 0; i < size(); i++) {
      boolean cut = keptOnly && use[i] != Use.ALL;
      int chain = track.chain(i);
      if (track.startsArc(i) || (cut && chain != LoggedTrack.NO_CHAIN)) {
        for (Sampler sampler : samplers) {
          sampler.restart();
        }
      }
      if (cut || chain == LoggedTrack.NO_CHAIN) {
        continue;
      }
      Sampler sampler = samplers[chain];
      double trialMeters = sigmaMeters[i] * (keptOnly ? factor[i] : 1);
      sampler.observe(track.time(i), meters(i), trialMeters * track.sigmaScale(i));
      weight[i] = 0;
      if (sampler.hasConstant()) {
        z[i] = (float) sampler.z();
        innovation[i] = (float) sampler.innovation();
        square[i] = (float) (innovation[i] * trialMeters * innovation[i] * trialMeters);
        weight[i] = (float) (track.secondsBetween(previous, i) / sampler.secondsSinceSample());
      }
      sampler.take();
      previous = i;
    }
  }
}
