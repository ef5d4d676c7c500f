package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.integrity.AntennaOffset;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.Horizon;
import dev.sigmawatch.orbit.Orbits;
import dev.sigmawatch.orbit.RangePredictor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Each satellite's range, with its noise taken out, less the range that its orbit predicts. What is
 * left is the error of the arc's constant, which code minus carrier alone cannot show.
 *
 * <p>The median of a constellation stands for the receiver's clock. The antenna's offset from the
 * stated position is solved for, since that is no satellite's fault.
 */
final class RangeResiduals {
  private static final double UPDATE_SECONDS = 300;

  /** An offset that is known this well is kept, and no longer fitted afresh at each epoch. */
  private static final double KNOWN_SIGMA_METERS = 10;

  private static final double USUAL_SECONDS = 6 * 3600;

  private final List<Range> ranges = new ArrayList<>();
  private final BySatellite<Range> bySatellite = new BySatellite<>();
  private double[] sorted = new double[0];
  private @Nullable RangePredictor predictor;
  private AntennaOffset offset = AntennaOffset.UNKNOWN;

  private boolean lacksOrbits;

  /** When the offset was last updated; null until it is known. */
  private @Nullable GpsTime updated;

  /** One satellite's figures, reused from epoch to epoch. */
  static final class Range {
    final MonitoredSatellite satellite;
    final Constellation constellation;
    private @Nullable Ephemeris delayOrbit;
    private @Nullable Arc delayArc;
    private double groupDelayMeters;
    private double misfitMeters;
    private double limitVariance;

    /** The satellites of its constellation that have a range, itself included. */
    int peers;

    /** The limit as the orbit and the signals alone set it. */
    double floorMeters;

    double residualMeters;
    double limitMeters;

    /** The residual over its limit, as the detector judged it; NaN if this epoch did not. */
    double ratio = Double.NaN;

    /** The mean of its residuals over the last hours in view, which is mostly its code bias. */
    private double usualMeters;

    private double usualSeconds;

    private Range(MonitoredSatellite satellite) {
      this.satellite = satellite;
      this.constellation = satellite.satellite().constellation();
    }

    boolean exceeds() {
      return !(Math.abs(residualMeters) <= limitMeters);
    }

    /** The residual's change from its usual value, less the constant's sigma. */
    double driftMeters() {
      return usualSeconds == 0
          ? 0
          : Math.abs(residualMeters - usualMeters) - Math.sqrt(satellite.constantVariance());
    }

    /** Counts the residual toward the usual one, for an epoch of this length. */
    void remember(double seconds) {
      usualSeconds = Math.min(USUAL_SECONDS, usualSeconds + seconds);
      usualMeters += (residualMeters - usualMeters) * seconds / usualSeconds;
    }

    private LookAngles angles() {
      return satellite.measurement().angles();
    }

    @SuppressWarnings("ReferenceEquality") // Comparing the orbits would cost more than a miss.
    private double groupDelayMeters(Ephemeris ephemeris, Arc arc) {
      if (ephemeris != delayOrbit || !arc.equals(delayArc)) {
        delayOrbit = ephemeris;
        delayArc = arc;
        SignalPair pair = arc.key().signals();
        groupDelayMeters =
            Signal.SPEED_OF_LIGHT_METERS_PER_SECOND
                * arc.ionosphereFree(
                    Orbits.groupDelaySeconds(ephemeris, pair.first()),
                    Orbits.groupDelaySeconds(ephemeris, pair.second()));
      }
      return groupDelayMeters;
    }
  }

  /** Drops the offset and the usual residuals, because the antenna may be another. */
  void forget() {
    predictor = null;
    bySatellite.clear();
    offset = AntennaOffset.UNKNOWN;
    updated = null;
  }

  boolean isOffsetKnown() {
    return updated != null;
  }

  /** Whether a satellite with live data had no range at the latest epoch. */
  boolean lacksOrbits() {
    return lacksOrbits;
  }

  /** Null if the satellite has had no range at this antenna. */
  @Nullable Range of(Satellite satellite) {
    return bySatellite.get(satellite);
  }

  /** The ranges of the satellites that have live data and an orbit, by constellation. */
  List<Range> measure(List<MonitoredSatellite> satellites, GpsTime time, @Nullable Ecef position) {
    for (Range last : ranges) {
      last.ratio = Double.NaN;
    }
    ranges.clear();
    if (position == null) {
      lacksOrbits = satellites.stream().anyMatch(MonitoredSatellite::isLive);
      return ranges;
    }
    if (predictor == null || !StationPosition.agree(predictor.place(), position)) {
      forget();
      predictor = new RangePredictor(position);
    }
    lacksOrbits = false;
    for (MonitoredSatellite satellite : satellites) {
      Ephemeris ephemeris = satellite.orbit();
      if (satellite.isLive() && ephemeris != null) {
        ranges.add(predict(predictor, satellite, ephemeris, time));
      }
      lacksOrbits |= satellite.isLive() && ephemeris == null;
    }
    if (updated == null) {
      fitAfresh(time, ranges.size() / 3);
    }
    for (int from = 0, to = 1; from < ranges.size(); to++) {
      if (to == ranges.size() || ranges.get(to).constellation != ranges.get(from).constellation) {
        centre(from, to);
        from = to;
      }
    }
    return ranges;
  }

  private Range predict(
      RangePredictor from, MonitoredSatellite satellite, Ephemeris ephemeris, GpsTime time) {
    Range range = bySatellite.get(satellite.satellite());
    if (range == null) {
      range = new Range(satellite);
      bySatellite.put(satellite.satellite(), range);
    }
    Arc arc = satellite.arc();
    double delayMeters = range.groupDelayMeters(ephemeris, arc);
    boolean delayKnown = !Double.isNaN(delayMeters);
    double carrierMeters = arc.codeMeters() - arc.codeMinusCarrierMeters();
    range.misfitMeters =
        carrierMeters
            + satellite.constantMeters()
            - (delayKnown ? delayMeters : 0)
            - from.meters(ephemeris, time, arc.codeMeters(), range.angles());
    range.floorMeters = RangeLimits.meters(ephemeris, time, delayKnown);
    range.limitVariance =
        range.floorMeters * range.floorMeters / (RangeLimits.SIGMAS * RangeLimits.SIGMAS)
            + satellite.constantVariance();
    return range;
  }

  /** Takes the clock out of one constellation's ranges, and sets their limits. */
  private void centre(int from, int to) {
    int count = to - from;
    if (sorted.length < count) {
      sorted = new double[2 * count];
    }
    double east = 0;
    double north = 0;
    double up = 0;
    for (int i = 0; i < count; i++) {
      Range range = ranges.get(from + i);
      LookAngles angles = range.angles();
      range.residualMeters = range.misfitMeters - offset.rangeMeters(angles);
      sorted[i] = range.residualMeters;
      east += angles.east() / count;
      north += angles.north() / count;
      up += angles.up() / count;
    }
    Arrays.sort(sorted, 0, count);
    double clockMeters = (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
    for (int i = from; i < to; i++) {
      Range range = ranges.get(i);
      LookAngles angles = range.angles();
      double offsetVariance =
          offset.variance(angles.east() - east, angles.north() - north, angles.up() - up);
      range.peers = count;
      range.residualMeters -= clockMeters;
      range.limitMeters = RangeLimits.SIGMAS * Math.sqrt(range.limitVariance + offsetVariance);
    }
  }

  /** Solves the offset from the last ranges alone, unless more than so many contradict the rest. */
  void fitAfresh(GpsTime time, int mostOutliers) {
    AntennaOffset fit = AntennaOffset.UNKNOWN.with(misfits(range -> true), 0);
    if (fit.outliers() <= mostOutliers || updated == null) {
      offset = fit;
      boolean sound = fit.outliers() <= mostOutliers && fit.sigmaMeters() <= KNOWN_SIGMA_METERS;
      updated = sound ? time : null;
    }
  }

  /** Now and then improves the offset from the trusted ranges, and returns where the antenna is. */
  @Nullable Ecef refine(GpsTime time, Predicate<Range> trusted) {
    if (updated == null || predictor == null) {
      return null;
    }
    double seconds = Math.abs(time.secondsSince(updated));
    if (seconds >= UPDATE_SECONDS) {
      offset = offset.with(misfits(trusted), seconds);
      updated = time;
    } else if (seconds > 0) {
      return null;
    }
    return new Horizon(predictor.place())
        .moved(offset.eastMeters(), offset.northMeters(), offset.upMeters());
  }

  private List<AntennaOffset.Misfit> misfits(Predicate<Range> taken) {
    List<AntennaOffset.Misfit> misfits = new ArrayList<>(ranges.size());
    for (Range range : ranges) {
      if (taken.test(range)) {
        misfits.add(
            new AntennaOffset.Misfit(
                range.constellation,
                range.angles(),
                range.misfitMeters,
                Math.sqrt(range.limitVariance)));
      }
    }
    return misfits;
  }
}
