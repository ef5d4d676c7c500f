package dev.sigmawatch.monitor.bound;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Protection;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.monitor.track.Track;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.orbit.SatelliteView;
import dev.sigmawatch.orbit.Sky;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The highest levels that the satellites now in use will give within a time, from their orbits and
 * the model. Each keeps its measured error, and the level allows for one sigma of the change in
 * those. Satellites only leave the forecast: one that rises counts once it has been tested.
 *
 * <p>A forecast costs several epochs' work. On fast data it therefore reaches a little further than
 * asked, and is kept for that long unless the satellites change.
 */
final class LookAhead {
  private static final double KEPT_SECONDS = 15;

  /** A satellite moves half a degree in this time, well within a cell of a sky map. */
  private static final double STEP_SECONDS = 60;

  private final double seconds;
  private final double maskDeg;
  private final Sky sky;
  private final Protection protection;
  private List<Satellite> satellites = List.of();
  private GpsTime madeAt = new GpsTime(0);
  private double keptSeconds;
  private double verticalMeters;
  private double lateralMeters;

  /**
   * A satellite's way to the end of the forecast.
   *
   * @param scale its published sigma over the model's, which holds its C/N0 and its filter's age
   */
  private record Pass(ChannelTrack now, LookAngles end, double scale) {
    /** Over a few degrees the sky is flat enough for a straight line. */
    LookAngles at(double share) {
      LookAngles start = now.measurement().angles();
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

  LookAhead(double seconds, double maskDeg, OrbitStore orbits, Protection protection) {
    this.seconds = seconds;
    this.maskDeg = maskDeg;
    this.sky = new Sky(orbits);
    this.protection = protection;
  }

  /** Brings the forecast up to an epoch. {@code ids} are those of {@code usable}. */
  void update(
      GpsTime time,
      double intervalSeconds,
      @Nullable Ecef position,
      List<ChannelTrack> usable,
      List<Satellite> ids) {
    double ageSeconds = time.secondsSince(madeAt);
    if (seconds == 0 || (ageSeconds >= 0 && ageSeconds <= keptSeconds && ids.equals(satellites))) {
      return;
    }
    satellites = ids;
    madeAt = time;
    keptSeconds = intervalSeconds < KEPT_SECONDS ? KEPT_SECONDS : 0;
    List<Pass> passes = passes(time.plusSeconds(seconds + keptSeconds), position, usable);
    int steps = (int) Math.ceil((seconds + keptSeconds) / STEP_SECONDS);
    verticalMeters = 0;
    lateralMeters = 0;
    for (int step = 1; step <= steps; step++) {
      solveAt(passes, (double) step / steps);
      verticalMeters = Math.max(verticalMeters, protection.verticalMeters());
      lateralMeters = Math.max(lateralMeters, protection.sidewaysMeters());
    }
  }

  void forget() {
    satellites = List.of();
  }

  /** NaN if the satellites will fix no position, as is the lateral level. */
  double verticalMeters() {
    return verticalMeters;
  }

  double lateralMeters() {
    return lateralMeters;
  }

  /** Leaves out a satellite that will have no orbit, or be unhealthy, at the end. */
  private List<Pass> passes(GpsTime end, @Nullable Ecef position, List<ChannelTrack> usable) {
    List<Pass> passes = new ArrayList<>(usable.size());
    for (ChannelTrack satellite : usable) {
      SatelliteView view = sky.look(satellite.satellite(), end, position);
      if (view != null && view.isHealthyOn(satellite.track().arc().key().signals())) {
        double scale =
            satellite.levelSigmaMeters() / modelMeters(satellite, satellite.measurement().angles());
        passes.add(new Pass(satellite, view.angles(), scale));
      }
    }
    return passes;
  }

  private void solveAt(List<Pass> passes, double share) {
    protection.clear();
    for (Pass pass : passes) {
      LookAngles angles = pass.at(share);
      if (angles.elevationDeg() >= maskDeg) {
        Track track = pass.now.track();
        double correlation =
            pass.now.nominal().correlation().correlationAt(share * (seconds + keptSeconds));
        protection.add(
            track.constellation(),
            angles,
            track.pairFactor(),
            pass.scale * modelMeters(pass.now, angles),
            pass.now.error(),
            Math.sqrt(2 * (1 - correlation)) * pass.now.sigmaMeters());
      }
    }
    protection.solve();
  }

  private double modelMeters(ChannelTrack satellite, LookAngles angles) {
    return satellite
        .nominal()
        .sigmaMeters(
            new Measurement(satellite.satellite(), madeAt, angles, Double.NaN, Double.NaN, 0));
  }
}
