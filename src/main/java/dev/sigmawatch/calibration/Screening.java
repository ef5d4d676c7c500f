package dev.sigmawatch.calibration;

import dev.sigmawatch.calibration.Omission.Cause;
import dev.sigmawatch.calibration.TrackResiduals.Use;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.CusumDesign;
import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.GaussMarkov;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the data to leave out of a fit: whatever the monitor would alarm on. The ordinary heavy
 * tails of multipath stay in, because they come back every day and the model has to cover them.
 */
final class Screening {
  /**
   * A satellite this far above the typical one, all the time, is faulty and not merely different.
   */
  private static final double FAULTY_LEVEL = 2.5;

  /**
   * Healthy GLONASS satellites of different generations and channels lie up to three times apart.
   */
  private static final double FAULTY_GLONASS_LEVEL = 3.5;

  /** Stands in for the margin, which is not known yet. */
  private static final double MARGIN = 1.3;

  /** A satellite's level is read from blocks of this many samples. */
  private static final int BLOCK_SAMPLES = 8;

  /**
   * A low quantile of the blocks survives a fault in most of the data. Healthy blocks put it at
   * 0.85.
   */
  private static final double LOW_QUANTILE = 0.3;

  private static final double LOW_QUANTILE_LEVEL = 0.85;

  /** A point that no chain tested is compared with this many of its arc's points on either side. */
  private static final int NEIGHBOURS = 2;

  private Screening() {}

  /**
   * Screens the tracks of one pair against the trial sigma of a typical satellite, and marks what
   * each point may be used for.
   */
  static List<Omission> of(
      List<TrackResiduals> tracks,
      GaussMarkov correlation,
      ElevationCurve curve,
      CusumDesign test) {
    List<Omission> omissions = new ArrayList<>();
    List<TrackResiduals> sound = new ArrayList<>();
    for (TrackResiduals one : tracks) {
      Arrays.fill(one.use, Use.ALL);
      one.runAll(correlation);
      int[] tested = IntStream.range(0, one.size()).filter(i -> one.weight[i] > 0).toArray();
      double level = tested.length == 0 ? 1 : level(one, tested);
      if (level > faultyLevel(one.satellite)) {
        omissions.add(leaveOut(one, 0, one.size() - 1, Cause.NOISY_SATELLITE, level));
      } else {
        // Site screening does not scale by the satellites' own levels, because a satellite that is
        // in view only while the site is noisy would hide the rise in its level.
        sound.add(one);
        findExcursions(one, tested, Math.max(1, level), test, omissions);
        findWildArcs(one, curve, Math.max(1, level), test, omissions);
        findOutliers(one, Math.max(1, level), test, omissions);
      }
    }
    for (Omission raised : SiteScreening.of(sound)) {
      omissions.add(raised);
      tracks.forEach(one -> exclude(one, raised));
    }
    omissions.sort(Comparator.comparing(Omission::from));
    return omissions;
  }

  /** Keeps the points that an omission covers out of the sky map too. */
  static void exclude(TrackResiduals one, Omission omission) {
    long from = omission.from().nanos();
    long to = omission.to().nanos();
    if (omission.satellite() == null || one.satellite.equals(omission.satellite())) {
      for (int i = 0; i < one.size(); i++) {
        if (one.track.nanos(i) >= from && one.track.nanos(i) <= to) {
          one.use[i] = Use.NOTHING;
        }
      }
    }
  }

  static double faultyLevel(Satellite satellite) {
    return satellite.constellation() == Constellation.GLONASS ? FAULTY_GLONASS_LEVEL : FAULTY_LEVEL;
  }

  private static double level(TrackResiduals one, int[] tested) {
    double samples = Arrays.stream(tested).mapToDouble(i -> one.weight[i]).sum();
    int blocks = Math.max(1, (int) (samples / BLOCK_SAMPLES));
    double[] levels = new double[blocks];
    Arrays.setAll(
        levels,
        block ->
            rms(
                one,
                tested,
                (int) ((long) tested.length * block / blocks),
                (int) (tested.length * (block + 1L) / blocks)));
    return Quantile.of(Arrays.stream(levels), LOW_QUANTILE) / (blocks > 1 ? LOW_QUANTILE_LEVEL : 1);
  }

  private static double rms(TrackResiduals one, int[] tested, int from, int to) {
    double sum = 0;
    for (int at = from; at < to; at++) {
      sum += Math.pow(one.innovation[tested[at]], 2);
    }
    return Math.sqrt(sum / (to - from));
  }

  /**
   * Runs the monitor's CUSUM over all chains at once, and takes each rise from its start to its
   * peak.
   */
  private static void findExcursions(
      TrackResiduals one, int[] tested, double level, CusumDesign test, List<Omission> omissions) {
    double sum = 0;
    double peak = 0;
    int start = 0;
    int peakAt = 0;
    for (int at = 0; at < tested.length; at++) {
      sum += test.score(one.innovation[tested[at]] / level / MARGIN) * one.weight[tested[at]];
      if (sum > peak) {
        peak = sum;
        peakAt = at;
      }
      if (sum <= 0 || peak - sum > test.threshold() / 2 || at == tested.length - 1) {
        if (peak > test.threshold()) {
          Cause cause = start == peakAt ? Cause.OUTLIER : Cause.EXCURSION;
          double size = rms(one, tested, start, peakAt + 1) / level;
          omissions.add(leaveOut(one, tested[start], tested[peakAt], cause, size));
        }
        sum = 0;
        peak = 0;
        start = at + 1;
      }
    }
  }

  /**
   * Finds the arcs that end before any test, and in which an epoch lies so far from the first that
   * it would alarm. They are compared with the elevation curve alone, because their signals are
   * weaker than the rest of the model covers.
   */
  private static void findWildArcs(
      TrackResiduals one,
      ElevationCurve curve,
      double level,
      CusumDesign test,
      List<Omission> omissions) {
    int start = 0;
    boolean tested = false;
    double worst = 0;
    for (int i = 0; i < one.size(); i++) {
      tested |= one.weight[i] > 0;
      if (!tested) {
        double sigmaMeters = Math.sqrt(2) * level * curve.metersAt(one.track.elevationDeg(i));
        worst =
            Math.max(worst, Math.abs(one.track.meters(i) - one.track.meters(start)) / sigmaMeters);
      }
      if (i + 1 == one.size() || one.track.startsArc(i + 1)) {
        if (!tested && test.score(worst / MARGIN) > test.threshold()) {
          omissions.add(leaveOut(one, start, i, Cause.WILD_ARC, worst));
        }
        start = i + 1;
        tested = false;
        worst = 0;
      }
    }
  }

  /** Finds the single epochs that would alarm, also among those that begin an arc's chains. */
  private static void findOutliers(
      TrackResiduals one, double level, CusumDesign test, List<Omission> omissions) {
    for (int i = 0; i < one.size(); i++) {
      if (one.use[i] == Use.ALL) {
        double z = (one.weight[i] > 0 ? one.innovation[i] : againstNeighbours(one, i)) / level;
        if (test.score(z / MARGIN) > test.threshold()) {
          omissions.add(leaveOut(one, i, i, Cause.OUTLIER, Math.abs(z)));
        }
      }
    }
  }

  private static double againstNeighbours(TrackResiduals one, int point) {
    int from = point;
    while (from > point - NEIGHBOURS && from > 0 && !one.track.startsArc(from)) {
      from--;
    }
    int to = point + 1;
    while (to <= from + 2 * NEIGHBOURS && to < one.size() && !one.track.startsArc(to)) {
      to++;
    }
    double[] meters = new double[to - from];
    for (int i = from; i < to; i++) {
      meters[i - from] = one.track.meters(i);
    }
    Arrays.sort(meters);
    return (one.track.meters(point) - meters[meters.length / 2])
        / (one.sigmaMeters[point] * one.track.sigmaScale(point));
  }

  private static Omission leaveOut(
      TrackResiduals one, int first, int last, Cause cause, double size) {
    Arrays.fill(
        one.use, first, last + 1, cause == Cause.NOISY_SATELLITE ? Use.NOTHING : Use.SKY_ONLY);
    return new Omission(one.satellite, one.track.time(first), one.track.time(last), cause, size);
  }
}
