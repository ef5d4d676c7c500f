package dev.sigmawatch.monitor.bound;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Protection;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.monitor.track.Track;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.orbit.Horizon;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.orbit.SatelliteView;
import dev.sigmawatch.orbit.Sky;
import java.util.ArrayList;
import java.util.Arrays;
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

  /** One for each approach. The satellites are added to the first. */
  private final List<Protection> protections;

  private List<Satellite> satellites = List.of();
  private GpsTime madeAt = new GpsTime(0);
  private double keptSeconds;
  private final double[] verticalMeters;
  private final double[] lateralMeters;

  /**
   * A satellite's way to the end of the forecast.
   *
   * @param scale its published sigma over the model's, which holds its C/N0 and its filter's age
   */
  private record Pass(ChannelTrack now, LookAngles end, double scale) {
    /** Over a few degrees the sky is flat enough for a straight line. */
    LookAngles at(double share) {
      LookAngles start = now.measurement().angles();
      return Horizon.anglesOf(
          start.east() + share * (end.east() - start.east()),
          start.north() + share * (end.north() - start.north()),
          start.up() + share * (end.up() - start.up()));
    }
  }

  LookAhead(double seconds, double maskDeg, OrbitStore orbits, List<Protection> protections) {
    this.seconds = seconds;
    this.maskDeg = maskDeg;
    this.sky = new Sky(orbits);
    this.protections = protections;
    verticalMeters = new double[protections.size()];
    lateralMeters = new double[protections.size()];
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
    Arrays.fill(verticalMeters, 0);
    Arrays.fill(lateralMeters, 0);
    for (int step = 1; step <= steps; step++) {
      addSatellites(passes, (double) step / steps);
      for (int index = 0; index < protections.size(); index++) {
        Protection protection = protections.get(index);
        protection.solve();
        verticalMeters[index] = Math.max(verticalMeters[index], protection.verticalMeters());
        lateralMeters[index] = Math.max(lateralMeters[index], protection.sidewaysMeters());
      }
    }
  }

  void forget() {
    satellites = List.of();
  }

  /**
   * Of the approach at an index. NaN if the satellites will fix no position, as is the lateral
   * level.
   */
  double verticalMeters(int index) {
    return verticalMeters[index];
  }

  double lateralMeters(int index) {
    return lateralMeters[index];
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

  private void addSatellites(List<Pass> passes, double share) {
    Protection protection = protections.get(0);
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
  }

  private double modelMeters(ChannelTrack satellite, LookAngles angles) {
    return satellite
        .nominal()
        .sigmaMeters(
            new Measurement(satellite.satellite(), madeAt, angles, Double.NaN, Double.NaN, 0));
  }
}
