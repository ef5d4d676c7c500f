package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.ApproachBudget;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.orbit.SatelliteView;
import dev.sigmawatch.orbit.Sky;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The highest levels that the satellites now in use will give within a time, from their orbits and
 * the model. Each keeps its measured error. Satellites only leave: one that rises counts once it
 * has been tested.
 *
 * <p>A forecast costs several epochs' work. On fast data it therefore reaches a little further than
 * asked, and stands for that long unless the satellites change.
 */
final class LookAhead {
  private static final double STANDS_SECONDS = 15;

  /** A satellite moves half a degree in this time, well within a cell of a sky map. */
  private static final double STEP_SECONDS = 60;

  private final double seconds;
  private final double maskDeg;
  private final Sky sky;
  private final ApproachBudget budget;
  private List<Satellite> satellites = List.of();
  private GpsTime madeAt = new GpsTime(0);
  private double standsSeconds;
  private double verticalMeters;
  private double lateralMeters;

  /**
   * A satellite's way to the end of the forecast.
   *
   * @param scale its published sigma over the model's, which holds its C/N0 and its filter's age
   */
  private record Path(UsableSatellite now, LookAngles end, double scale) {
    /** Over a few degrees the sky is flat enough for a straight line. */
    LookAngles at(double share) {
      LookAngles start = now.angles();
      double east = start.east() + share * (end.east() - start.east());
      double north = start.north() + share * (end.north() - start.north());
      double up = start.up() + share * (end.up() - start.up());
      double length = Math.sqrt(east * east + north * north + up * up);
      double azimuth = Math.atan2(east, north);
      return new LookAngles(
          azimuth < 0 ? azimuth + 2 * Math.PI : azimuth,
          Math.asin(up / length),
          east / length,
          north / length,
          up / length);
    }
  }

  LookAhead(double seconds, double maskDeg, OrbitStore orbits, ApproachBudget budget) {
    this.seconds = seconds;
    this.maskDeg = maskDeg;
    this.sky = new Sky(orbits);
    this.budget = budget;
  }

  /** Brings the forecast up to an epoch. {@code ids} are those of {@code usable}. */
  void update(
      GpsTime time,
      double intervalSeconds,
      @Nullable Ecef position,
      List<UsableSatellite> usable,
      List<Satellite> ids) {
    double ageSeconds = time.secondsSince(madeAt);
    if (seconds == 0
        || (ageSeconds >= 0 && ageSeconds <= standsSeconds && ids.equals(satellites))) {
      return;
    }
    satellites = ids;
    madeAt = time;
    standsSeconds = intervalSeconds < STANDS_SECONDS ? STANDS_SECONDS : 0;
    List<Path> paths = paths(time.plusSeconds(seconds + standsSeconds), position, usable);
    int steps = (int) Math.ceil((seconds + standsSeconds) / STEP_SECONDS);
    verticalMeters = 0;
    lateralMeters = 0;
    for (int step = 1; step <= steps; step++) {
      solveAt(paths, (double) step / steps);
      verticalMeters = Math.max(verticalMeters, budget.verticalMeters());
      lateralMeters = Math.max(lateralMeters, budget.lateralMeters());
    }
  }

  /** Makes the next epoch foresee afresh. */
  void forget() {
    satellites = List.of();
  }

  /** NaN if the satellites will fix no position, as for the lateral level. */
  double verticalMeters() {
    return verticalMeters;
  }

  double lateralMeters() {
    return lateralMeters;
  }

  /** Leaves out a satellite that will have no orbit, or be unhealthy, at the end. */
  private List<Path> paths(GpsTime end, @Nullable Ecef position, List<UsableSatellite> usable) {
    List<Path> paths = new ArrayList<>(usable.size());
    for (UsableSatellite satellite : usable) {
      SatelliteView view = sky.look(satellite.id(), end, position);
      if (view != null && view.isHealthyOn(satellite.signals())) {
        double scale = satellite.code().sigmaMeters() / modelMeters(satellite, satellite.angles());
        paths.add(new Path(satellite, view.angles(), scale));
      }
    }
    return paths;
  }

  private void solveAt(List<Path> paths, double share) {
    budget.clear();
    for (Path path : paths) {
      LookAngles angles = path.at(share);
      if (angles.elevationDeg() >= maskDeg) {
        budget.add(
            path.now.id().constellation(),
            angles,
            path.now.code().airborneFactor(),
            path.scale * modelMeters(path.now, angles),
            path.now.code().error());
      }
    }
    budget.solve();
  }

  private double modelMeters(UsableSatellite satellite, LookAngles angles) {
    return satellite
        .nominal()
        .sigmaMeters(new Measurement(satellite.id(), madeAt, angles, Double.NaN, Double.NaN, 0));
  }
}
