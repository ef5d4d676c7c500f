package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Look angles and health for one station, on one thread.
 *
 * <p>An orbit is evaluated at whole minutes and followed in a straight line between them, which is
 * off by 0.001° at most. Health and age are checked at every look.
 */
public final class Sky {
  private static final long CHORD_NANOS = 60 * GpsTime.NANOS_PER_SECOND;

  /** A satellite moves about one degree in this time, which is the step of a receiver's report. */
  private static final int MAX_REPORT_AGE_SECONDS = 120;

  /** A satellite's path through one minute. */
  private record Chord(Ephemeris ephemeris, long minute, Ecef start, Ecef end) {
    Ecef at(double fraction) {
      return new Ecef(
          start.xMeters() + fraction * (end.xMeters() - start.xMeters()),
          start.yMeters() + fraction * (end.yMeters() - start.yMeters()),
          start.zMeters() + fraction * (end.zMeters() - start.zMeters()));
    }
  }

  private record Report(SatelliteView view, GpsTime time) {}

  private final OrbitStore orbits;
  private final @Nullable Chord[] chords = new Chord[Satellite.COUNT];
  private final Map<Satellite, Report> reports = new HashMap<>();
  private @Nullable Horizon horizon;

  public Sky(OrbitStore orbits) {
    this.orbits = orbits;
  }

  /**
   * The view from the orbit, else the receiver's own recent report, else null.
   *
   * @param station null while the position is unknown
   */
  public @Nullable SatelliteView look(Satellite satellite, GpsTime time, @Nullable Ecef station) {
    Ephemeris main = orbits.findMain(satellite, time);
    Ephemeris second = orbits.findSecond(satellite, time);
    Ephemeris ephemeris = orbits.orbitOf(main, second, satellite, time);
    int unusableBands = BandHealth.unusableBands(main, second);
    Horizon axes = station == null ? null : horizonAt(station);
    if (ephemeris != null && axes != null) {
      return view(satellite, axes.anglesTo(position(ephemeris, time)), unusableBands);
    }
    Report report = reports.get(satellite);
    if (report == null || Math.abs(time.secondsSince(report.time)) > MAX_REPORT_AGE_SECONDS) {
      return null;
    }
    return view(satellite, report.view.angles(), unusableBands | report.view.unusableBands());
  }

  private static SatelliteView view(Satellite satellite, LookAngles angles, int unusableBands) {
    int excused = satellite.constellation() == Constellation.GPS ? SignalStatus.band(5) : 0;
    return new SatelliteView(angles, (unusableBands & ~excused) == 0, unusableBands);
  }

  /** Takes the receiver's own view of a satellite, to stand in while its orbit is unknown. */
  public void onLookAngles(Satellite satellite, LookAngles angles, boolean healthy, GpsTime time) {
    if (Math.abs(angles.elevationRad()) <= Math.PI / 2 && Double.isFinite(angles.azimuthRad())) {
      reports.put(satellite, new Report(new SatelliteView(angles, healthy), time));
    }
  }

  private @Nullable Horizon horizonAt(Ecef station) {
    if (horizon == null || !horizon.origin().equals(station)) {
      horizon = station.isOnEarth() ? new Horizon(station) : null;
    }
    return horizon;
  }

  @SuppressWarnings("ReferenceEquality") // Comparing 25 numbers would cost more than a miss.
  private Ecef position(Ephemeris ephemeris, GpsTime time) {
    long minute = Math.floorDiv(time.nanos(), CHORD_NANOS);
    int index = ephemeris.satellite().index();
    Chord chord = chords[index];
    if (chord == null || chord.ephemeris != ephemeris || chord.minute != minute) {
      Ecef start =
          chord != null && chord.ephemeris == ephemeris && chord.minute + 1 == minute
              ? chord.end
              : Orbits.position(ephemeris, new GpsTime(minute * CHORD_NANOS));
      chord =
          new Chord(
              ephemeris,
              minute,
              start,
              Orbits.position(ephemeris, new GpsTime((minute + 1) * CHORD_NANOS)));
      chords[index] = chord;
    }
    return chord.at((double) (time.nanos() - minute * CHORD_NANOS) / CHORD_NANOS);
  }
}
