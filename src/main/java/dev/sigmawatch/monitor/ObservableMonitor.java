package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.Observable;
import dev.sigmawatch.noise.SavedConstant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The detecting step for one observable: samples every satellite, runs the detectors over them, and
 * says which satellites are vouched for.
 */
final class ObservableMonitor {
  private final MonitorSettings settings;
  private final Supplier<Observable> observable;
  private final VarianceDetector variance;
  private final List<Detector> detectors;

  /** The detectors after the variance detector, and those of them that test between samples too. */
  private final Detector[] ofSamples;

  private final Detector[] ofEveryEpoch;

  /** Those that give each satellite a reading. */
  private final Detector[] perSatellite;

  private final LatchKeeper latches;
  private final Resumption resumption;
  private final BySatellite<MonitoredSatellite> satellites = new BySatellite<>();
  private final List<TestedSample> samples = new ArrayList<>();

  private NoiseModel model;
  private boolean modelInUse;
  private long withheld;

  /** {@code others} run after the variance detector, in their order. */
  ObservableMonitor(
      MonitorSettings settings,
      NoiseModel model,
      Supplier<Observable> observable,
      VarianceDetector variance,
      List<Detector> others) {
    this.settings = settings;
    this.observable = observable;
    this.variance = variance;
    this.detectors = Stream.concat(Stream.of(variance), others.stream()).toList();
    this.ofSamples = others.toArray(new Detector[0]);
    this.ofEveryEpoch = others.stream().filter(Detector::testsEveryEpoch).toArray(Detector[]::new);
    this.perSatellite =
        detectors.stream()
            .filter(one -> one.kind().scope() == DetectorKind.Scope.SATELLITE)
            .filter(one -> one.kind().statistic() != null)
            .toArray(Detector[]::new);
    this.latches =
        new LatchKeeper(
            variance.design(),
            detectors,
            variance.kind().equals(VarianceDetector.KIND)
                ? "newest_epoch"
                : "smoothed_newest_epoch");
    this.resumption = new Resumption(settings);
    this.model = model;
    this.modelInUse = !model.pairs().isEmpty();
  }

  /** Takes an epoch, and returns the satellites of its sightings in the same order. */
  List<MonitoredSatellite> process(
      Epoch epoch, List<Sighting> sightings, EpochCadence cadence, boolean late) {
    samples.clear();
    latches.beginEpoch(epoch.time(), late, cadence);
    List<MonitoredSatellite> inView = observe(sightings);
    resumption.resume(inView, epoch.time(), latches);
    MonitoredEpoch whole = new MonitoredEpoch(epoch, cadence, model, modelInUse, inView);
    for (Detector detector : detectors) {
      detector.beginEpoch(whole, latches);
    }
    for (MonitoredSatellite satellite : inView) {
      if (satellite.isLive()) {
        test(satellite);
      }
      if (satellite.withheldBy() != null && !latches.isLatched(satellite.satellite())) {
        withheld++;
      }
    }
    return inView;
  }

  private List<MonitoredSatellite> observe(List<Sighting> sightings) {
    List<MonitoredSatellite> inView = new ArrayList<>(sightings.size());
    boolean anyPair = false;
    boolean anyCurve = false;
    for (Sighting sighting : sightings) {
      MonitoredSatellite satellite = of(sighting.satellite());
      Arc arc = sighting.arc();
      if (arc != null) {
        if (satellite.follow(arc, model)) {
          interrupt(satellite);
        }
        anyPair = true;
        anyCurve |= satellite.nominal().calibrated();
      }
      satellite.observe(sighting);
      inView.add(satellite);
    }
    modelInUse = anyPair ? anyCurve : !model.pairs().isEmpty();
    return inView;
  }

  private void test(MonitoredSatellite satellite) {
    Satellite id = satellite.satellite();
    boolean wasLatched = latches.isLatched(id);
    satellite.chooseSample(wasLatched);
    // Where a satellite on a pair without a curve is not used, the default curve says nothing for
    // or against it. It can never clear a latch that the model raised.
    if (!satellite.isOffItsCurve() || (!modelInUse && !wasLatched)) {
      judge(satellite, wasLatched);
    }
    if (satellite.sample() != MonitoredSatellite.Sample.NONE) {
      samples.add(satellite.asSample(variance.reading(satellite).statistic()));
    }
    satellite.endEpoch(latches.isLatched(id));
  }

  private void judge(MonitoredSatellite satellite, boolean wasLatched) {
    if (wasLatched) {
      latches.weigh(satellite);
    }
    if (satellite.sample() == MonitoredSatellite.Sample.NONE) {
      for (Detector detector : ofEveryEpoch) {
        detector.test(satellite, latches);
      }
      return;
    }
    // A sample serves the variance test or its mirror, never both.
    if (!wasLatched) {
      variance.test(satellite, latches);
    }
    for (Detector detector : ofSamples) {
      detector.test(satellite, latches);
    }
  }

  /** Sets the most that one sample's z² weighs in the variance test. */
  void setCap(double cap) {
    variance.setCap(cap);
  }

  /** Whether a satellite of the latest epoch counts, or what keeps it out. */
  SatelliteState state(MonitoredSatellite satellite, Sighting sighting, EpochCadence cadence) {
    if (latches.isLatched(satellite.satellite())) {
      return SatelliteState.ALARM;
    }
    SatelliteState obstacle = sighting.obstacle();
    if (obstacle != null) {
      return obstacle;
    }
    if (modelInUse && !satellite.nominal().calibrated()) {
      return SatelliteState.UNCALIBRATED;
    }
    if (satellite.withheldBy() != null) {
      return SatelliteState.WITHHELD;
    }
    double allowedSeconds = settings.samplePeriodSeconds() + 2 * cadence.intervalSeconds();
    // An outage just after the start could pass for the interval, and give a status a long life.
    return satellite.wasTestedWithin(allowedSeconds) && cadence.isSettled()
        ? SatelliteState.OK
        : SatelliteState.WARMING;
  }

  /** One reading for each satellite detector with a statistic, the variance detector's first. */
  List<Reading> readings(MonitoredSatellite satellite) {
    if (perSatellite.length == 2) {
      // The usual case, which needs no array.
      return List.of(perSatellite[0].reading(satellite), perSatellite[1].reading(satellite));
    }
    Reading[] readings = new Reading[perSatellite.length];
    Arrays.setAll(readings, index -> perSatellite[index].reading(satellite));
    return List.of(readings);
  }

  /** The station's reading of each detector. */
  List<Reading> readings() {
    Reading[] readings = new Reading[detectors.size()];
    Arrays.setAll(readings, index -> detectors.get(index).reading());
    return List.of(readings);
  }

  /** Adds what the detectors hold against the whole station, and says whether they hold any. */
  boolean addObjections(Set<Reason> reasons) {
    boolean any = false;
    for (Detector detector : detectors) {
      Reason reason = detector.objection();
      if (reason != null) {
        reasons.add(reason);
        any = true;
      }
    }
    return any;
  }

  /** The satellite epochs that a check has withheld since the start. */
  long withheld() {
    return withheld;
  }

  LatchKeeper latches() {
    return latches;
  }

  /** What the latest epoch tested. */
  List<TestedSample> samples() {
    return List.copyOf(samples);
  }

  /** Whether the model has a curve for any pair in view. */
  boolean isModelInUse() {
    return modelInUse;
  }

  void setModel(NoiseModel next) {
    model = next;
    resumption.forget();
    latches.forgetProgress();
    detectors.forEach(Detector::onModelChanged);
    satellites.forEach(
        (id, satellite) -> {
          satellite.adopt(next, variance.design().k());
          interrupt(satellite);
        });
  }

  /** Lifts a latch by hand and restarts the sums. A satellite is tested afresh before it counts. */
  void reset(@Nullable Satellite satellite) {
    latches.release(satellite);
    detectors.forEach(detector -> detector.onReset(satellite));
    if (satellite != null) {

      resumption.forget(satellite);
      of(satellite).dropConstant();
    }
  }

  void save(Set<DetectorKey> held, Map<DetectorKey, Double> sums) {
    latches.save(held, sums);
    detectors.forEach(detector -> detector.save(sums));
  }

  /** The arcs that could go on after a break now, with no time tag trusted beyond the given one. */
  List<SavedArc> arcs(String modelId, GpsTime trusted) {
    Map<DetectorKey, SavedArc> arcs = new TreeMap<>();
    resumption.waiting().forEach(arc -> arcs.put(arc.key(), arc));
    satellites.forEach(
        (id, satellite) -> {
          SavedArc arc = latches.isLatched(id) ? null : saved(satellite, modelId, trusted);
          if (arc != null) {
            arcs.put(arc.key(), arc);
          }
        });
    return List.copyOf(arcs.values());
  }

  private @Nullable SavedArc saved(MonitoredSatellite satellite, String modelId, GpsTime trusted) {
    SavedConstant constant = satellite.testedConstant();
    GpsTime seen = constant == null ? null : satellite.arc().lastUnbroken();
    if (constant == null
        || seen == null
        || trusted.secondsSince(seen) > settings.samplePeriodSeconds()) {
      return null;
    }
    Arc arc = satellite.arc();
    return new SavedArc(
        new DetectorKey(variance.kind().name(), satellite.satellite()),
        modelId,
        arc.key().signals(),
        seen.compareTo(trusted) < 0 ? seen : trusted,
        arc.geometryFreeMeters(),
        constant);
  }

  /** Lets those of these arcs that are its own go on if they can prove it, and no others. */
  void awaitArcs(List<SavedArc> arcs) {
    resumption.forget();
    arcs.stream()
        .filter(arc -> arc.key().detector().equals(variance.kind().name()))
        .forEach(resumption::add);
  }

  /** Takes up the sums of its detectors, and the latches that are its own. */
  void restore(MonitorState state, Predicate<DetectorKey> isOwn) {
    latches.restore(state, isOwn);
    detectors.forEach(detector -> detector.restore(state));
  }

  private void interrupt(MonitoredSatellite satellite) {
    for (Detector detector : detectors) {
      detector.onInterrupted(satellite.satellite());
    }
  }

  private MonitoredSatellite of(Satellite satellite) {
    MonitoredSatellite monitored = satellites.get(satellite);
    if (monitored == null) {
      monitored = new MonitoredSatellite(satellite, observable.get(), settings);
      satellites.put(satellite, monitored);
    }
    return monitored;
  }
}
