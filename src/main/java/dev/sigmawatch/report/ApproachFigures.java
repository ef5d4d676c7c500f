package dev.sigmawatch.report;

import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.monitor.status.ApproachLevels;
import dev.sigmawatch.replay.ApproachTally;
import dev.sigmawatch.replay.ReplayedEpoch.ApproachError;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Draws one approach of a replay: its levels over time, and against its errors. */
final class ApproachFigures {
  private ApproachFigures() {}

  /** The levels and errors of one epoch, or the worst of several merged epochs. */
  record Point(BoundedError vertical, BoundedError lateral, double verticalAheadMeters) {
    static Point of(ApproachError error) {
      ApproachLevels levels = error.levels();
      return new Point(
          new BoundedError(error.verticalMeters(), levels.verticalMeters()),
          new BoundedError(error.lateralMeters(), levels.lateralMeters()),
          levels.verticalAheadMeters());
    }

    Point merged(Point next) {
      return new Point(
          vertical.worse(next.vertical),
          lateral.worse(next.lateral),
          Double.isNaN(verticalAheadMeters) || next.verticalAheadMeters > verticalAheadMeters
              ? next.verticalAheadMeters
              : verticalAheadMeters);
    }
  }

  static void addTo(
      Section page, ApproachTally tally, Timeline timeline, double[] times, List<Point> points) {
    if (tally.availability() == 0) {
      return;
    }
    Approach approach = tally.approach();
    double limitMeters = approach.verticalAlertLimitMeters();
    double topMeters = Math.min(1.2 * limitMeters, 2 * tally.verticalLevels().quantileMeters(1));
    page.heading("Approach " + approach.id())
        .paragraph(
            "The levels have a gap while the approach is unavailable. The errors are those of this station's smoothed code, with any injected fault; the levels also cover the aircraft's own noise.")
        .figures(
            timeline
                .chart("Levels of " + approach.id(), Axis.linear("Level (m)").from(0).to(topMeters))
                .faint("VPL ahead", times, column(points, Point::verticalAheadMeters))
                .line("VPL", times, column(points, point -> point.vertical.levelMeters()))
                .line("LPL", times, column(points, point -> point.lateral.levelMeters()))
                .horizontal("Vertical alert limit", limitMeters))
        .figures(
            BoundedError.stanford(
                "Vertical", points.stream().map(Point::vertical).toList(), tally.verticalLevels()),
            BoundedError.stanford(
                "Lateral", points.stream().map(Point::lateral).toList(), tally.lateralLevels()));
  }

  private static double[] column(List<Point> points, ToDoubleFunction<Point> value) {
    return points.stream().mapToDouble(value).toArray();
  }
}
