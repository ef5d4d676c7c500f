package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.BySatellite;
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
 * off by 0.001° at most. The ephemeris and its health are looked up again whenever the store has
 * changed, and at every look while either is about to change.
 */
public final class Sky {
  private static final long CHORD_NANOS = 60 * GpsTime.NANOS_PER_SECOND;

  /** A satellite moves about one degree in this time, which is the step of a receiver's report. */
  private static final int MAX_REPORT_AGE_SECONDS = 120;

  private static final long CHOICE_NANOS = 30 * GpsTime.NANOS_PER_SECOND;

  private static final KnotCache<Ecef> AT_MINUTES =
      new KnotCache<>((orbit, minute) -> Orbits.position(orbit, new GpsTime(minute * CHORD_NANOS)));

  /** A satellite's path through one minute. */
  private static final class Chord {
    final Ephemeris ephemeris;

    /**
     * The ephemeris is the one in force, with these flags, for a time while the store is unchanged.
     */
    int unusableBands;

    long chosenFromNanos;
    long chosenUntilNanos;
    int storeChanges;
    private long minute = Long.MIN_VALUE;
    private double startX;
    private double startY;
    private double startZ;
    private double endX;
    private double endY;
    private double endZ;

    Chord(Ephemeris ephemeris) {
      this.ephemeris = ephemeris;
    }

    LookAngles anglesAt(GpsTime time, Horizon axes) {
      long wanted = Math.floorDiv(time.nanos(), CHORD_NANOS);
      if (wanted != minute) {
        if (wanted != minute + 1) {
          moveTo(wanted - 1);
        }
        moveTo(wanted);
      }
      double fraction = (double) (time.nanos() - minute * CHORD_NANOS) / CHORD_NANOS;
      return axes.anglesTo(
          startX + fraction * (endX - startX),
          startY + fraction * (endY - startY),
          startZ + fraction * (endZ - startZ));
    }

    /** The last end becomes the start. */
    private void moveTo(long next) {
      Ecef end = AT_MINUTES.at(ephemeris, next + 1);
      minute = next;
      startX = endX;
      startY = endY;
      startZ = endZ;
      endX = end.xMeters();
      endY = end.yMeters();
      endZ = end.zMeters();
    }
  }

  private record Choice(@Nullable Ephemeris ephemeris, int unusableBands) {
    @SuppressWarnings("ReferenceEquality") // A miss costs only time.
    boolean isSameAs(Choice other) {
      return ephemeris == other.ephemeris && unusableBands == other.unusableBands;
    }
  }

  private record Report(SatelliteView view, GpsTime time) {}

  private final OrbitStore orbits;
  private final BySatellite<Chord> chords = new BySatellite<>();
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
    Horizon axes = station == null ? null : horizonAt(station);
    Chord chord = chords.get(satellite);
    int storeChanges = orbits.changes();
    if (axes != null
        && chord != null
        && chord.storeChanges == storeChanges
        && time.nanos() >= chord.chosenFromNanos
        && time.nanos() < chord.chosenUntilNanos) {
      return view(satellite, chord.anglesAt(time, axes), chord.unusableBands);
    }
    Choice choice = choose(satellite, time);
    int unusableBands = choice.unusableBands;
    if (choice.ephemeris != null && axes != null) {
      GpsTime later = new GpsTime(time.nanos() + CHOICE_NANOS);
      chord = chordOf(choice.ephemeris);
      chord.unusableBands = unusableBands;
      chord.storeChanges = storeChanges;
      chord.chosenFromNanos = time.nanos();
      chord.chosenUntilNanos = (choice.isSameAs(choose(satellite, later)) ? later : time).nanos();
      return view(satellite, chord.anglesAt(time, axes), unusableBands);
    }
    chords.remove(satellite);
    Report report = reports.get(satellite);
    if (report == null || Math.abs(time.secondsSince(report.time)) > MAX_REPORT_AGE_SECONDS) {
      return null;
    }
    return view(satellite, report.view.angles(), unusableBands | report.view.unusableBands());
  }

  private Choice choose(Satellite satellite, GpsTime time) {
    Ephemeris main = orbits.findMain(satellite, time);
    Ephemeris second = orbits.findSecond(satellite, time);
    return new Choice(
        orbits.orbitOf(main, second, satellite, time), BandHealth.unusableBands(main, second));
  }

  /** The orbit used by the latest {@link #look} at this satellite, or null if it used none. */
  public @Nullable Ephemeris orbitLookedAt(Satellite satellite) {
    Chord chord = chords.get(satellite);
    return chord == null ? null : chord.ephemeris;
  }

  private static SatelliteView view(Satellite satellite, LookAngles angles, int unusableBands) {
    int ignoredBands = satellite.constellation() == Constellation.GPS ? SignalStatus.band(5) : 0;
    return new SatelliteView(angles, (unusableBands & ~ignoredBands) == 0, unusableBands);
  }

  /** Takes the receiver's own view of a satellite, to stand in while its orbit is unknown. */
  public void onLookAngles(Satellite satellite, LookAngles angles, boolean healthy, GpsTime time) {
    if (Math.abs(angles.elevationRad()) <= Math.PI / 2 && Double.isFinite(angles.azimuthRad())) {
      reports.put(satellite, new Report(new SatelliteView(angles, healthy), time));
    }
  }

  @SuppressWarnings("ReferenceEquality") // A miss costs only time.
  private @Nullable Horizon horizonAt(Ecef station) {
    if (horizon == null || horizon.origin() != station) {
      horizon = station.isOnEarth() ? new Horizon(station) : null;
    }
    return horizon;
  }

  @SuppressWarnings("ReferenceEquality") // Comparing 25 numbers would cost more than a miss.
  private Chord chordOf(Ephemeris ephemeris) {
    Chord chord = chords.get(ephemeris.satellite());
    if (chord == null || chord.ephemeris != ephemeris) {
      chord = new Chord(ephemeris);
      chords.put(ephemeris.satellite(), chord);
    }
    return chord;
  }
}
