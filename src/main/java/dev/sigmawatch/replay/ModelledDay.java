package dev.sigmawatch.replay;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.NominalNoise;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.SmoothedModel;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.orbit.SatelliteView;
import dev.sigmawatch.orbit.Sky;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A site's sky through one day, from orbits and a model alone: the satellites that would be usable
 * if none slipped or alarmed, with their nominal sigmas at their usual signal strength.
 */
@Internal
public final class ModelledDay {
  public static final int STEP_SECONDS = 60;
  private static final int DAY_SECONDS = 86_400;

  private final NoiseModel model;
  private final MonitorSettings settings;
  private final Ecef position;
  private final Sky sky;
  private final Map<Satellite, PairKey> pairs = new TreeMap<>();
  private final List<List<InView>> epochs = new ArrayList<>();
  private final Set<Constellation> systems = EnumSet.noneOf(Constellation.class);
  private final GpsTime start;

  /** A usable satellite. Its smoothed sigma is NaN if the model has none. */
  record InView(PairKey pair, LookAngles angles, double rawMeters, double smoothedMeters) {}

  /** Of the GPS day that most of the orbits are for, less any part at its ends that they miss. */
  public ModelledDay(
      NoiseModel model, MonitorSettings settings, Ecef position, List<Ephemeris> orbits) {
    this.model = model;
    this.settings = settings;
    this.position = position;
    OrbitStore store = new OrbitStore();
    orbits.forEach(store::add);
    sky = new Sky(store);
    for (Ephemeris orbit : orbits) {
      pairs.computeIfAbsent(orbit.satellite(), this::pairOf);
    }
    if (pairs.isEmpty()) {
      throw new BadInputException(
          "the orbits hold no satellite that the model was calibrated on; give --nav for the systems of the model, and a model with curves");
    }
    long[] nanos = orbits.stream().mapToLong(one -> one.referenceTime().nanos()).sorted().toArray();
    long dayNanos = DAY_SECONDS * GpsTime.NANOS_PER_SECOND;
    GpsTime midnight = new GpsTime(nanos[nanos.length / 2] / dayNanos * dayNanos);
    int[] covered = coveredSteps(midnight);
    start = midnight.plusSeconds(covered[0] * STEP_SECONDS);
    for (int step = covered[0]; step <= covered[covered.length - 1]; step++) {
      epochs.add(usableAt(midnight.plusSeconds(step * STEP_SECONDS)));
    }
  }

  /** The calibrated pair with most samples among those that this satellite was seen on. */
  private @Nullable PairKey pairOf(Satellite satellite) {
    return new TreeMap<>(model.pairs())
        .entrySet().stream()
            .filter(pair -> pair.getKey().constellation() == satellite.constellation())
            .filter(pair -> wasSeen(satellite, pair.getValue()))
            .max(Comparator.comparingInt(pair -> pair.getValue().samples()))
            .map(Map.Entry::getKey)
            .orElse(null);
  }

  private static boolean wasSeen(Satellite satellite, PairModel pair) {
    Map<Satellite, Double> factors = pair.sigma().factors();
    return factors.isEmpty() || factors.containsKey(satellite);
  }

  /** The steps at which at least half as many satellites have an orbit as at the best. */
  private int[] coveredSteps(GpsTime midnight) {
    int[] counts = new int[DAY_SECONDS / STEP_SECONDS];
    for (int step = 0; step < counts.length; step++) {
      GpsTime time = midnight.plusSeconds(step * STEP_SECONDS);
      for (Satellite satellite : pairs.keySet()) {
        counts[step] += sky.look(satellite, time, position) == null ? 0 : 1;
      }
    }
    int most = IntStream.of(counts).max().orElseThrow();
    if (most == 0) {
      throw new BadInputException(
          "the orbits hold no satellite of the model on their main day, "
              + midnight.toCalendar().toLocalDate()
              + "; give --nav for one day");
    }
    return IntStream.range(0, counts.length).filter(step -> 2 * counts[step] >= most).toArray();
  }

  private List<InView> usableAt(GpsTime time) {
    List<InView> usable = new ArrayList<>();
    GpsTime firstSample = time.plusSeconds(-settings.samplePeriodSeconds());
    pairs.forEach(
        (satellite, pair) -> {
          SatelliteView view = sky.look(satellite, time, position);
          if (view != null && view.isHealthyOn(pair.signals()) && isAboveMask(view)) {
            // One that has just risen waits for its first test.
            SatelliteView earlier = sky.look(satellite, firstSample, position);
            if (earlier == null || isAboveMask(earlier)) {
              usable.add(
                  inView(
                      new Measurement(satellite, time, view.angles(), Double.NaN, Double.NaN, 0),
                      pair));
              systems.add(pair.constellation());
            }
          }
        });
    return usable;
  }

  private boolean isAboveMask(SatelliteView view) {
    return view.angles().elevationDeg() >= settings.elevationMaskDeg();
  }

  private InView inView(Measurement at, PairKey key) {
    NominalNoise raw = NominalNoise.of(model, at.satellite(), key);
    PairModel pair = raw.pair();
    SmoothedModel smoothed = pair == null ? null : pair.smoothed();
    return new InView(
        key,
        at.angles(),
        raw.sigmaMeters(at),
        smoothed == null || !smoothed.noise().isIndependent()
            ? Double.NaN
            : NominalNoise.of(smoothed.noise(), at.satellite(), null).sigmaMeters(at));
  }

  List<List<InView>> epochs() {
    return epochs;
  }

  public boolean hasSmoothedCode() {
    return epochs.stream().flatMap(List::stream).anyMatch(one -> !Double.isNaN(one.smoothedMeters));
  }

  public GpsTime start() {
    return start;
  }

  public double hours() {
    return epochs.size() * STEP_SECONDS / 3600.0;
  }

  /** Those that have a curve, orbits and a satellite in view. */
  public List<Constellation> systems() {
    return List.copyOf(systems);
  }

  public double meanSatellites() {
    return epochs.stream().mapToInt(List::size).average().orElseThrow();
  }
}
