package dev.sigmawatch.monitor;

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

  /** Those that give each satellite a reading. */
  private final Detector[] perSatellite;

  private final LatchKeeper latches;
  private final Resumption resumption;
  private final @Nullable MonitoredSatellite[] satellites = new MonitoredSatellite[Satellite.COUNT];
  private final List<TestedSample> samples = new ArrayList<>();

  /** The latches that the default curve raised on a stray pair, which hold for that alone. */
  private final boolean[] latchedOffCurve = new boolean[Satellite.COUNT];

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
    this.perSatellite =
        detectors.stream()
            .filter(one -> one.kind().scope() == DetectorKind.Scope.SATELLITE)
            .filter(one -> one.kind().statistic() != null)
            .toArray(Detector[]::new);
    this.latches = new LatchKeeper(variance.design(), detectors);
    this.resumption = new Resumption(settings);
    this.model = model;
    this.modelInUse = !model.pairs().isEmpty();
  }

  /** Takes an epoch, and returns the satellites of its sightings in the same order. */
  List<MonitoredSatellite> process(Epoch epoch, List<Sighting> sightings, EpochCadence cadence) {
    samples.clear();
    latches.beginEpoch(epoch.time());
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
    int index = satellite.satellite().index();
    if (latchedOffCurve[index] && satellite.nominal().calibrated()) {
      latchedOffCurve[index] = false;
      latches.readmit(satellite.satellite());
    }
    boolean wasLatched = latches.isLatched(satellite.satellite());
    satellite.chooseSample(wasLatched);
    if (!satellite.isOffItsCurve()) {
      judge(satellite, wasLatched);
    } else if (!modelInUse && (!wasLatched || latchedOffCurve[index])) {
      // It is used on the default curve, so it must be tested on it. Where it is not used, that
      // curve says nothing for or against its calibrated pair.
      judge(satellite, wasLatched);
      latchedOffCurve[index] = variance.kind().name().equals(latches.holder(satellite.satellite()));
    }
    if (satellite.sample() != MonitoredSatellite.Sample.NONE) {
      samples.add(satellite.asSample(variance.reading(satellite).statistic()));
    }
    satellite.endEpoch(latches.isLatched(satellite.satellite()));
  }

  private void judge(MonitoredSatellite satellite, boolean wasLatched) {
    // A sample serves the variance test or its mirror, never both.
    if (wasLatched) {
      latches.weigh(satellite);
    } else {
      variance.test(satellite, latches);
    }
    for (int i = 1; i < detectors.size(); i++) {
      detectors.get(i).test(satellite, latches);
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
    detectors.forEach(Detector::onModelChanged);
    for (MonitoredSatellite satellite : satellites) {
      if (satellite != null) {
        satellite.adopt(next, variance.design().k());
        interrupt(satellite);
      }
    }
  }

  /** Lifts a latch by hand and restarts the sums. A satellite is tested afresh before it counts. */
  void reset(@Nullable Satellite satellite) {
    latches.release(satellite);
    detectors.forEach(detector -> detector.onReset(satellite));
    if (satellite != null) {
      latchedOffCurve[satellite.index()] = false;
      resumption.forget(satellite);
      of(satellite).dropConstant();
    }
  }

  void save(Set<DetectorKey> held, Map<DetectorKey, Double> sums) {
    latches.save(held);
    detectors.forEach(detector -> detector.save(sums));
  }

  /** The arcs that could go on after a break now, with no time tag trusted beyond the given one. */
  List<SavedArc> arcs(String modelId, GpsTime trusted) {
    Map<DetectorKey, SavedArc> arcs = new TreeMap<>();
    resumption.waiting().forEach(arc -> arcs.put(arc.key(), arc));
    for (MonitoredSatellite satellite : satellites) {
      SavedConstant constant = satellite == null ? null : satellite.testedConstant();
      GpsTime seen = satellite == null || constant == null ? null : satellite.arc().lastUnbroken();
      if (satellite == null
          || constant == null
          || seen == null
          || latches.isLatched(satellite.satellite())
          || trusted.secondsSince(seen) > settings.samplePeriodSeconds()) {
        continue;
      }
      Arc arc = satellite.arc();
      DetectorKey key = new DetectorKey(variance.kind().name(), satellite.satellite());
      GpsTime until = seen.compareTo(trusted) < 0 ? seen : trusted;
      arcs.put(
          key,
          new SavedArc(
              key, modelId, arc.key().signals(), until, arc.geometryFreeMeters(), constant));
    }
    return List.copyOf(arcs.values());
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
    state.held().stream().filter(isOwn).forEach(latches::hold);
    detectors.forEach(detector -> detector.restore(state));
  }

  private void interrupt(MonitoredSatellite satellite) {
    for (Detector detector : detectors) {
      detector.onInterrupted(satellite.satellite());
    }
  }

  private MonitoredSatellite of(Satellite satellite) {
    MonitoredSatellite monitored = satellites[satellite.index()];
    if (monitored == null) {
      monitored = new MonitoredSatellite(satellite, observable.get(), settings);
      satellites[satellite.index()] = monitored;
    }
    return monitored;
  }
}
