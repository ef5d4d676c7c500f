package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Protection.PositionError;
import dev.sigmawatch.monitor.StationReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * The satellites of one epoch on which a common bias does most harm.
 *
 * @param satellites three: the worst alone, then each time the one that adds most to the error
 * @param ratioPerMeter the error over its level, for each metre of bias on the first
 */
record WorstSatellites(List<Satellite> satellites, double ratioPerMeter) {
  private static final int COUNT = 3;

  /** The report must be available, on the satellites {@code used}. */
  static WorstSatellites of(StationReport report, List<Satellite> used) {
    List<Satellite> chosen = new ArrayList<>();
    while (chosen.size() < COUNT) {
      Satellite worst = null;
      double worstRatio = -1;
      for (Satellite candidate : used) {
        double ratio =
            chosen.contains(candidate)
                ? -1
                : ratioPerMeter(report, one -> one.equals(candidate) || chosen.contains(one));
        if (ratio > worstRatio) {
          worst = candidate;
          worstRatio = ratio;
        }
      }
      chosen.add(Objects.requireNonNull(worst));
    }
    return new WorstSatellites(chosen, ratioPerMeter(report, chosen.get(0)::equals));
  }

  private static double ratioPerMeter(StationReport report, Predicate<Satellite> biased) {
    PositionError error =
        ReplayedEpoch.stationError(report, (one, code) -> biased.test(one.satellite()) ? 1 : 0);
    return new ReplayedEpoch(report, null, error, List.of()).errorRatio();
  }
}
