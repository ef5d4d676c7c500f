package dev.sigmawatch.replay;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.SharedErrors;
import dev.sigmawatch.noise.ChannelModel;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.NominalNoise;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.Prediction;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.OrbitAccuracy;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.orbit.SatelliteView;
import dev.sigmawatch.orbit.Sky;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A site's sky through one day, from orbits and a model alone: the satellites that would be usable
 * if none slipped or alarmed, with their nominal sigmas at their usual signal strength. With a
 * range prediction each also has an error, drawn from its noise and σ_d.
 */
public final class ModelledDay {
  public static final int STEP_SECONDS = 60;
  private static final int DAY_SECONDS = 86_400;

  private final NoiseModel model;
  private final ModelledStation station;
  private final MonitorSettings settings;
  private final Ecef position;
  private final Sky sky;
  private final Map<Satellite, PairKey> pairs = new TreeMap<>();
  private final List<List<InView>> epochs = new ArrayList<>();
  private final Set<Constellation> systems = EnumSet.noneOf(Constellation.class);
  private final GpsTime start;
  private final @Nullable Prediction prediction;
  private final Random random = new Random(1);

  /**
   * A usable satellite.
   *
   * @param forApproaches null if the model lets no approach use it
   * @param predictionMeters σ_d; zero if the model has no prediction
   * @param restMeters σ_d with the satellite's part of the errors that all share
   */
  record InView(
      PairKey pair,
      LookAngles angles,
      Code forStation,
      @Nullable Code forApproaches,
      double predictionMeters,
      double restMeters) {}

  /**
   * One observable of a satellite.
   *
   * @param sigmaMeters the nominal one
   * @param errorMeters what the measured level would find; zero if the model has no prediction
   */
  record Code(double sigmaMeters, double errorMeters) {}

  /** Of the GPS day that most of the orbits are for, less any part at its ends that they miss. */
  public ModelledDay(ModelledStation station, List<Ephemeris> orbits) {
    this.station = station;
    settings = station.integrityCase().monitor();
    model = station.model();
    prediction = station.site().prediction();
    position = Objects.requireNonNull(station.site().position(), "the station needs a position");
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
            .filter(pair -> prediction == null || prediction.pairs().containsKey(pair.getKey()))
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
    return prediction == null ? usable : withSharedErrors(usable, prediction);
  }

  private static List<InView> withSharedErrors(List<InView> sky, Prediction prediction) {
    SharedErrors shared = new SharedErrors();
    shared.clear(prediction.positionSigmaMeters());
    sky.forEach(one -> shared.add(one.pair.constellation(), one.angles));
    shared.solve();
    return sky.stream()
        .map(
            one ->
                new InView(
                    one.pair,
                    one.angles,
                    one.forStation,
                    one.forApproaches,
                    one.predictionMeters,
                    shared.addTo(one.restMeters, one.angles)))
        .toList();
  }

  private boolean isAboveMask(SatelliteView view) {
    return view.angles().elevationDeg() >= settings.elevationMaskDeg();
  }

  private InView inView(Measurement at, PairKey key) {
    PairModel pair = Objects.requireNonNull(model.pairs().get(key));
    ChannelModel flown = station.forApproaches(key);
    double rawMeters = NominalNoise.of(pair, at.satellite(), null).sigmaMeters(at);
    double predictionMeters = predictionSigmaMeters(at.satellite(), key);
    return new InView(
        key,
        at.angles(),
        code(pair, at, rawMeters, predictionMeters),
        flown == null
            ? null
            : code(
                flown.noise(),
                at,
                flown.settledSigmaMeters(at, settings.smoothingSeconds(), rawMeters),
                predictionMeters),
        predictionMeters,
        predictionMeters);
  }

  private double predictionSigmaMeters(Satellite satellite, PairKey key) {
    Prediction.PairRanges pair = prediction == null ? null : prediction.pairs().get(key);
    if (pair == null) {
      return 0;
    }
    Prediction.SatelliteRange own = pair.satellites().get(satellite);
    return own != null
        ? own.sigmaMeters()
        : Math.max(pair.unseenSigmaMeters(), OrbitAccuracy.of(key.constellation()).sigmaMeters());
  }

  private Code code(PairModel noise, Measurement at, double sigmaMeters, double predictionMeters) {
    if (prediction == null) {
      return new Code(sigmaMeters, 0);
    }
    // The margin covers the tails, and is no part of the usual noise.
    double errorSigmaMeters = Math.hypot(sigmaMeters / noise.sigma().margin(), predictionMeters);
    Enu offset = station.site().statedOffset();
    double offsetMeters = offset == null ? 0 : offset.towards(at.angles());
    return new Code(sigmaMeters, offsetMeters + errorSigmaMeters * random.nextGaussian());
  }

  /** Whether the model has a range prediction, so that the levels are the measured ones. */
  public boolean isMeasured() {
    return prediction != null;
  }

  List<List<InView>> epochs() {
    return epochs;
  }

  boolean servesApproaches() {
    return station.servesApproaches();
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
