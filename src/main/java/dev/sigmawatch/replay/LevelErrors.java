package dev.sigmawatch.replay;

import dev.sigmawatch.monitor.status.ApproachReport;
import java.util.stream.Stream;

/**
 * The true errors of a set of epochs against their levels.
 *
 * @param approaches of the epochs at which any approach was available, each with its worst one
 */
public record LevelErrors(ErrorRatios station, ErrorRatios approaches) {
  static LevelErrors empty() {
    return new LevelErrors(new ErrorRatios(), new ErrorRatios());
  }

  static LevelErrors sum(Stream<LevelErrors> parts) {
    LevelErrors sum = empty();
    parts.forEach(
        part -> {
          sum.station.addAll(part.station);
          sum.approaches.addAll(part.approaches);
        });
    return sum;
  }

  void add(ReplayedEpoch epoch) {
    if (epoch.report().available()) {
      station.add(epoch.errorRatio());
    }
    if (epoch.report().approaches().stream().anyMatch(ApproachReport::available)) {
      approaches.add(epoch.approachErrorRatio());
    }
  }

  /** The largest error over its level, of the station or an approach. */
  public double worst() {
    return Math.max(station.worst(), approaches.worst());
  }

  /** The epochs above a level: the station's or the approaches', whichever are more. */
  public long exceedances() {
    return Math.max(station.exceedances(), approaches.exceedances());
  }

  /** Counts the epochs that had a level, and those whose true error exceeded it. */
  public static final class ErrorRatios {
    private long epochs;
    private long exceedances;
    private double worst;

    /** Takes one epoch's error over its level. */
    void add(double ratio) {
      epochs++;
      exceedances += ratio > 1 ? 1 : 0;
      worst = Math.max(worst, ratio);
    }

    void addAll(ErrorRatios other) {
      epochs += other.epochs;
      exceedances += other.exceedances;
      worst = Math.max(worst, other.worst);
    }

    public long epochs() {
      return epochs;
    }

    /** The epochs whose error was above the level. */
    public long exceedances() {
      return exceedances;
    }

    /** The largest error over its level; zero without an epoch. */
    public double worst() {
      return worst;
    }
  }
}
