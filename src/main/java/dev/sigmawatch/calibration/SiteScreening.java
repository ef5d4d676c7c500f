package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.GpsTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/**
 * Finds the half hours in which all of a pair's satellites were noisier than usual, as under snow
 * or interference.
 */
final class SiteScreening {
  private static final long BLOCK_NANOS = 1800 * GpsTime.NANOS_PER_SECOND;
  private static final int MIN_SAMPLES = 25;

  /** The usual level is this quantile of the blocks, which survives a fault in most of them. */
  private static final double USUAL_QUANTILE = 0.3;

  /** A block is left out when it stands this far above the usual one by two standard errors. */
  private static final double RAISED = 1.35;

  /** The relative standard error of a sigma from a median, times the root of the samples. */
  private static final double MEDIAN_ERROR = 1.17;

  private record Block(long number, double level, double samples) {}

  private SiteScreening() {}

  /** The |z| of one half hour. */
  private static final class Sizes {
    private final DoubleStream.Builder values = DoubleStream.builder();
    private double samples;
  }

  static List<Omission> of(List<TrackResiduals> tracks) {
    Map<Long, Sizes> byBlock = new TreeMap<>();
    for (TrackResiduals one : tracks) {
      for (int i = 0; i < one.size(); i++) {
        if (one.weight[i] > 0) {
          Sizes sizes =
              byBlock.computeIfAbsent(one.track.nanos(i) / BLOCK_NANOS, unused -> new Sizes());
          sizes.values.add(one.innovation[i]);
          sizes.samples += one.weight[i];
        }
      }
    }
    List<Block> blocks = new ArrayList<>();
    byBlock.forEach(
        (number, own) -> {
          if (own.samples >= MIN_SAMPLES) {
            blocks.add(new Block(number, Quantile.coreSigma(own.values.build()), own.samples));
          }
        });
    double usual = Quantile.of(blocks.stream().mapToDouble(Block::level), USUAL_QUANTILE);
    List<Omission> omissions = new ArrayList<>();
    List<GpsTime> significant = new ArrayList<>();
    for (Block block : blocks) {
      double size = block.level / usual;
      GpsTime from = new GpsTime(block.number * BLOCK_NANOS);
      if (size > RAISED) {
        Omission.extend(
            omissions,
            new Omission(
                null,
                from,
                new GpsTime(from.nanos() + BLOCK_NANOS),
                Omission.Cause.SITE_WIDE,
                size));
      }
      if (size > RAISED * (1 + 2 * MEDIAN_ERROR / Math.sqrt(block.samples))) {
        significant.add(from);
      }
    }
    // Chance puts some blocks of a long fault under the limit, so one block decides for its run.
    omissions.removeIf(
        run ->
            significant.stream()
                .noneMatch(
                    time -> time.compareTo(run.from()) >= 0 && time.compareTo(run.to()) < 0));
    return omissions;
  }
}
