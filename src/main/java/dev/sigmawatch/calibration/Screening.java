package dev.sigmawatch.calibration;

import dev.sigmawatch.calibration.Omission.Cause;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.CusumDesign;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.noise.SigmaModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Finds what must not shape a model: whatever the monitor would alarm on. The ordinary heavy tails
 * of multipath stay in, because they come back every day and the model has to cover them.
 */
final class Screening {
  /**
   * A satellite this far above the typical one, all the time, is faulty and not merely different.
   */
  private static final double FAULTY_LEVEL = 2.5;

  /** Healthy GLONASS satellites of different builds and channels lie up to three times apart. */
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

  private Screening() {}

  /** Screens the tracks of one pair against the curve of {@code chains}, whatever its factors. */
  static List<Omission> of(List<LoggedArc> tracks, ResidualChains chains, CusumDesign test) {
    ResidualChains plain = chains.with(new SigmaModel(chains.sigma().rms(), Map.of(), 1, 1));
    Map<Satellite, List<Residual>> bySatellite =
        plain.residuals(tracks).stream()
            .sorted(Comparator.comparing(Residual::time))
            .collect(Collectors.groupingBy(Residual::satellite, TreeMap::new, Collectors.toList()));
    List<Omission> omissions = new ArrayList<>();
    List<Residual> sound = new ArrayList<>();
    bySatellite.forEach(
        (satellite, residuals) -> {
          double level = level(residuals, plain.stride());
          if (level > faultyLevel(satellite)) {
            omissions.add(spanning(residuals, Cause.NOISY_SATELLITE, level));
            return;
          }
          double scale = Math.max(1, level);
          List<Residual> scaled =
              residuals.stream()
                  .map(
                      one ->
                          new Residual(
                              satellite,
                              one.time(),
                              one.angles(),
                              one.z() / scale,
                              one.sigmaMeters() * scale))
                  .toList();
          // Unscaled: a satellite that is in view only while the site is noisy takes that for its
          // level.
          sound.addAll(residuals);
          findExcursions(scaled, plain.stride(), test, omissions);
        });
    omissions.addAll(SiteScreening.of(sound, plain.stride()));
    omissions.sort(Comparator.comparing(Omission::from));
    return omissions;
  }

  static double faultyLevel(Satellite satellite) {
    return satellite.constellation() == Constellation.GLONASS ? FAULTY_GLONASS_LEVEL : FAULTY_LEVEL;
  }

  private static double level(List<Residual> residuals, int stride) {
    int blocks = Math.max(1, residuals.size() / (BLOCK_SAMPLES * stride));
    double[] levels = new double[blocks];
    for (int block = 0; block < blocks; block++) {
      levels[block] =
          Residual.zRms(
              residuals.subList(
                  residuals.size() * block / blocks, residuals.size() * (block + 1) / blocks));
    }
    return Quantile.of(Arrays.stream(levels), LOW_QUANTILE) / (blocks > 1 ? LOW_QUANTILE_LEVEL : 1);
  }

  /**
   * Runs the monitor's CUSUM over all chains at once, and takes each rise from its start to its
   * peak.
   */
  private static void findExcursions(
      List<Residual> residuals, int stride, CusumDesign test, List<Omission> omissions) {
    double sum = 0;
    double peak = 0;
    int start = 0;
    int peakAt = 0;
    List<Omission> found = new ArrayList<>();
    for (int i = 0; i < residuals.size(); i++) {
      sum += test.score(residuals.get(i).z() / MARGIN) / stride;
      if (sum > peak) {
        peak = sum;
        peakAt = i;
      }
      boolean over = sum <= 0 || peak - sum > test.threshold() / 2 || i == residuals.size() - 1;
      if (over) {
        if (peak > test.threshold()) {
          List<Residual> stretch = residuals.subList(start, peakAt + 1);
          found.add(
              spanning(
                  stretch,
                  stretch.size() == 1 ? Cause.OUTLIER : Cause.EXCURSION,
                  Residual.zRms(stretch)));
        }
        sum = 0;
        peak = 0;
        start = i + 1;
      }
    }
    omissions.addAll(found);
    for (Residual one : residuals) {
      if (test.score(one.z() / MARGIN) > test.threshold()
          && found.stream().noneMatch(omission -> omission.covers(one.satellite(), one.time()))) {
        omissions.add(spanning(List.of(one), Cause.OUTLIER, Math.abs(one.z())));
      }
    }
  }

  private static Omission spanning(List<Residual> stretch, Cause cause, double size) {
    Residual first = stretch.get(0);
    return new Omission(
        first.satellite(), first.time(), stretch.get(stretch.size() - 1).time(), cause, size);
  }

  /**
   * The tracks without the omitted points. A track is cut there, in case the constant has stepped.
   */
  static List<LoggedArc> without(List<Omission> omissions, List<LoggedArc> tracks) {
    List<LoggedArc> kept = new ArrayList<>();
    for (LoggedArc track : tracks) {
      List<Measurement> points = track.points();
      List<Omission> own =
          omissions.stream()
              .filter(one -> one.satellite() == null || track.satellite().equals(one.satellite()))
              .toList();
      int start = 0;
      for (int i = 0; i <= points.size(); i++) {
        if (i == points.size() || isCovered(own, track.satellite(), points.get(i).time())) {
          if (i > start) {
            kept.add(new LoggedArc(track.satellite(), points.subList(start, i)));
          }
          start = i + 1;
        }
      }
    }
    return kept;
  }

  private static boolean isCovered(List<Omission> omissions, Satellite satellite, GpsTime time) {
    for (Omission omission : omissions) {
      if (omission.covers(satellite, time)) {
        return true;
      }
    }
    return false;
  }
}
