package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import java.util.ArrayList;
import java.util.List;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.jspecify.annotations.Nullable;

/**
 * A station's position from one epoch's pseudoranges, by least squares with a clock for each
 * constellation. It is good to tens of metres; look angles need it to a kilometre.
 */
public final class CoarsePosition {
  /**
   * Allows for the atmosphere near the horizon and for group delays, neither of which is modelled.
   */
  private static final double MAX_RESIDUAL_METERS = 60;

  private static final double MAX_POSITION_DILUTION = 20;
  private static final int MAX_PASSES = 12;
  private static final Ecef CENTRE = new Ecef(0, 0, 0);
  private static final int AXES = 3;

  /** The largest time tag error that is solved for. No broadcast orbit is valid for longer. */
  private static final double MAX_LATE_SECONDS = 4 * 3600;

  /** A converged solution, and the range that fits it least. */
  private record Fit(
      Ecef position, double lateSeconds, double dilution, int worst, double worstMeters) {}

  /**
   * A solution with the error of the time tags as one more unknown.
   *
   * @param lateSeconds the time tag minus the true time, apart from the receiver clock error that
   *     is also in the pseudoranges
   */
  public record Timed(Ecef position, double lateSeconds) {}

  private CoarsePosition() {}

  /** Null unless more ranges than unknowns agree on a place on Earth. */
  public static @Nullable Ecef solve(Epoch epoch, OrbitStore orbits) {
    Fit fit = withoutOutliers(ranges(epoch, orbits), CENTRE, 1, false);
    return fit == null || fit.dilution > MAX_POSITION_DILUTION ? null : fit.position;
  }

  /**
   * The same for time tags that may be wrong, which shifts each range by its rate times the error.
   *
   * @param spareRanges how many more ranges than unknowns must agree
   */
  public static @Nullable Timed solveWithTime(Epoch epoch, OrbitStore orbits, int spareRanges) {
    List<Pseudorange> ranges = ranges(epoch, orbits);
    // Seen from the centre of the Earth the ranges hardly change, so the start must be nearer.
    Fit start = fit(ranges, CENTRE, 1, false);
    Fit fit = start == null ? null : withoutOutliers(ranges, start.position, spareRanges, true);
    return fit == null || fit.dilution > MAX_POSITION_DILUTION
        ? null
        : new Timed(fit.position, fit.lateSeconds);
  }

  private static List<Pseudorange> ranges(Epoch epoch, OrbitStore orbits) {
    List<Pseudorange> ranges = new ArrayList<>();
    for (SatelliteObservations observed : epoch.satellites()) {
      Pseudorange range = Pseudorange.of(observed, epoch.time(), orbits);
      if (range != null) {
        ranges.add(range);
      }
    }
    return ranges;
  }

  private static @Nullable Fit withoutOutliers(
      List<Pseudorange> ranges, Ecef start, int spareRanges, boolean timed) {
    Ecef guess = start;
    int mayReject = ranges.size() / 3;
    for (int rejected = 0; rejected <= mayReject; rejected++) {
      // Removing an outlier uses up redundancy, so more is required afterwards.
      Fit fit = fit(ranges, guess, rejected == 0 ? spareRanges : spareRanges + 1, timed);
      if (fit == null) {
        return null;
      }
      if (fit.worstMeters <= MAX_RESIDUAL_METERS) {
        return fit.position.isOnEarth() ? fit : null;
      }
      ranges.remove(fit.worst);
      guess = fit.position;
    }
    return null;
  }

  private static @Nullable Fit fit(
      List<Pseudorange> ranges, Ecef guess, int spareRanges, boolean timed) {
    List<Constellation> clocks =
        ranges.stream().map(Pseudorange::constellation).distinct().toList();
    int unknowns = AXES + clocks.size() + (timed ? 1 : 0);
    if (ranges.size() < unknowns + spareRanges) {
      return null;
    }
    Ecef position = guess;
    double lateSeconds = 0;
    for (int pass = 0; pass < MAX_PASSES && Math.abs(lateSeconds) < MAX_LATE_SECONDS; pass++) {
      RealMatrix geometry = MatrixUtils.createRealMatrix(ranges.size(), unknowns);
      RealVector prefitResiduals = MatrixUtils.createRealVector(ranges.size());
      for (int row = 0; row < ranges.size(); row++) {
        Pseudorange range = ranges.get(row);
        Ecef satellite = seenFrom(position, timed ? range.earlier(lateSeconds) : range.satellite());
        double meters = satellite.distanceMeters(position);
        geometry.setEntry(row, 0, (position.xMeters() - satellite.xMeters()) / meters);
        geometry.setEntry(row, 1, (position.yMeters() - satellite.yMeters()) / meters);
        geometry.setEntry(row, 2, (position.zMeters() - satellite.zMeters()) / meters);
        geometry.setEntry(row, AXES + clocks.indexOf(range.constellation()), 1);
        prefitResiduals.setEntry(row, range.meters() - meters);
        if (timed) {
          Ecef before = seenFrom(position, range.earlier(lateSeconds + 1));
          geometry.setEntry(row, unknowns - 1, before.distanceMeters(position) - meters);
        }
      }
      DecompositionSolver normal =
          new LUDecomposition(geometry.transposeMultiply(geometry)).getSolver();
      if (!normal.isNonSingular()) {
        return null;
      }
      RealVector step = normal.solve(geometry.preMultiply(prefitResiduals));
      position =
          new Ecef(
              position.xMeters() + step.getEntry(0),
              position.yMeters() + step.getEntry(1),
              position.zMeters() + step.getEntry(2));
      lateSeconds += timed ? step.getEntry(unknowns - 1) : 0;
      if (step.getSubVector(0, AXES).getNorm() < 1) {
        return withWorstResidual(
            position,
            lateSeconds,
            geometry,
            normal.getInverse(),
            prefitResiduals.subtract(geometry.operate(step)));
      }
    }
    return null;
  }

  private static Ecef seenFrom(Ecef position, Ecef satellite) {
    return Orbits.afterFlight(
        satellite, satellite.distanceMeters(position) / Signal.SPEED_OF_LIGHT_METERS_PER_SECOND);
  }

  /**
   * Finds the worst residual. Each is divided by the square root of its redundancy, because a bad
   * range pulls the solution towards itself.
   */
  private static Fit withWorstResidual(
      Ecef position,
      double lateSeconds,
      RealMatrix geometry,
      RealMatrix cofactor,
      RealVector residuals) {
    int worst = 0;
    double worstMeters = 0;
    for (int row = 0; row < residuals.getDimension(); row++) {
      RealVector direction = geometry.getRowVector(row);
      double redundancy = 1 - direction.dotProduct(cofactor.operate(direction));
      // The only satellite of a constellation sets that clock and nothing else.
      double meters =
          redundancy < 1e-6 ? 0 : Math.abs(residuals.getEntry(row)) / Math.sqrt(redundancy);
      if (meters > worstMeters) {
        worst = row;
        worstMeters = meters;
      }
    }
    double dilution = Math.sqrt(cofactor.getSubMatrix(0, AXES - 1, 0, AXES - 1).getTrace());
    return new Fit(position, lateSeconds, dilution, worst, worstMeters);
  }

  /**
   * A measured range to a known point.
   *
   * @param satellite its position when the signal left
   * @param meters free of the satellite's clock
   */
  private record Pseudorange(
      Constellation constellation, Ephemeris orbit, GpsTime sent, Ecef satellite, double meters) {
    /** The satellite's position this many seconds before the signal left. */
    Ecef earlier(double seconds) {
      return Orbits.position(orbit, sent.plusSeconds(-seconds));
    }

    /** Null without a code, or without a healthy orbit. */
    static @Nullable Pseudorange of(
        SatelliteObservations observed, GpsTime timeTag, OrbitStore orbits) {
      Ephemeris ephemeris = orbits.find(observed.satellite(), timeTag);
      if (ephemeris == null || (BandHealth.flags(ephemeris) & BandHealth.ALL_BANDS) != 0) {
        return null;
      }
      int channel =
          ephemeris instanceof GlonassEphemeris glonass
              ? glonass.channel()
              : observed.glonassChannel();
      double codeMeters = codeMeters(observed, channel);
      double light = Signal.SPEED_OF_LIGHT_METERS_PER_SECOND;
      double clockSeconds = Orbits.clockOffsetSeconds(ephemeris, timeTag);
      // The receiver's clock error is in both the tag and the code, and cancels.
      double earlierSeconds = codeMeters / light + clockSeconds;
      if (!(Math.abs(earlierSeconds) < 1)) {
        return null;
      }
      GpsTime sent = timeTag.plusSeconds(-earlierSeconds);
      return new Pseudorange(
          observed.satellite().constellation(),
          ephemeris,
          sent,
          Orbits.position(ephemeris, sent),
          earlierSeconds * light);
    }

    /**
     * The code on the highest carrier, which the ionosphere delays least, or NaN. The
     * ionosphere-free combination would triple the noise and BeiDou's group delays, and so do more
     * harm than good.
     */
    private static double codeMeters(SatelliteObservations observed, int channel) {
      double highestHz = 0;
      double meters = Double.NaN;
      for (Observation observation : observed.observations()) {
        double hertz =
            observation.signal().frequencyHz(observed.satellite().constellation(), channel);
        if (observation.codeMeters() > 0 && hertz > highestHz) {
          highestHz = hertz;
          meters = observation.codeMeters();
        }
      }
      return meters;
    }
  }
}
