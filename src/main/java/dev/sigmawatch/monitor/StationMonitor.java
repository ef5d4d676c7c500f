package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.ArcTracker;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairPreference;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.orbit.Sky;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** One station's monitors: an epoch in, a report out. One thread owns it. */
public final class StationMonitor {
  private static final Comparator<SatelliteObservations> BY_SATELLITE =
      Comparator.comparing(SatelliteObservations::satellite);

  private final IntegritySettings integrity;
  private final OrbitStore orbits;
  private final Sky sky;
  private final Advisor advisor;
  private final SharedTests shared;
  private final SatelliteMonitors monitors;
  private final ArcTracker arcs;
  private final EpochCadence cadence = new EpochCadence();
  private final StationPosition position = new StationPosition();
  private IntegrityCase integrityCase;
  private Equipment equipment = Equipment.UNKNOWN;
  private Smoothing smoothing = Smoothing.NONE;
  private long epochs;
  private StationReport report;

  public StationMonitor(
      MonitorSettings settings,
      IntegritySettings integrity,
      NoiseModel model,
      OrbitStore orbits,
      Consumer<Notice> notices) {
    this.integrity = integrity;
    this.orbits = orbits;
    this.sky = new Sky(orbits);
    this.advisor = new Advisor(notices);
    this.shared = new SharedTests(settings, integrity, model);
    this.monitors = new SatelliteMonitors(shared);
    this.arcs =
        new ArcTracker(new PairPreference(settings.signalPairs(), model), orbits::glonassChannel);
    this.integrityCase = Design.evaluate(settings, integrity, settings.samplePeriodSeconds());
    shared.chooseFast(Double.NaN, false);
    this.report = reportWithoutData();
  }

  /** The last report; {@code no_data} before the first epoch. */
  public StationReport report() {
    return report;
  }

  public OrbitStore orbits() {
    return orbits;
  }

  /** Sets a position that the stream cannot override. */
  public void fixPosition(Ecef configured) {
    position.configure(configured);
  }

  public void onPosition(Ecef streamed) {
    position.onStreamed(streamed);
  }

  public void onEquipment(Equipment reported) {
    equipment = reported;
  }

  public void onLookAngles(Satellite satellite, LookAngles angles, boolean healthy) {
    GpsTime time = report.time();
    if (time != null) {
      sky.onLookAngles(satellite, angles, healthy, time);
    }
  }

  /** Changes the model from the next epoch on. Latches and sums stay. */
  public void setModel(NoiseModel model) {
    shared.model = model;
    shared.blindness.forget();
    advisor.forget();
    arcs.setPreference(new PairPreference(shared.settings.signalPairs(), model));
    monitors.adoptModel();
  }

  public MonitorState state() {
    return new MonitorState(
        monitors.latches(),
        monitors.sums(),
        shared.site.isLatched(),
        shared.site.savedStatistic(),
        position.current(),
        orbits.latest());
  }

  /** Takes up a saved state. Call it before the first epoch. */
  public void restore(MonitorState state) {
    monitors.restore(state);
    shared.site = new SiteMonitor(shared.settings, state);
    position.restore(state.position());
    state.orbits().forEach(orbits::add);
    report = reportWithoutData();
  }

  /**
   * Takes an epoch. One that repeats the last time tag is not tested again, and gets the last
   * report.
   */
  public StationReport process(Epoch epoch) {
    EpochCadence.Step step = cadence.advance(epoch.time());
    if (step == EpochCadence.Step.REPEAT) {
      return report.repeated();
    }
    GpsTime before = report.time();
    if (step == EpochCadence.Step.JUMP && before != null) {
      advisor.onTimeJump(before, epoch.time());
    }
    if (step == EpochCadence.Step.JUMP || epoch.restart()) {
      arcs.restart();
    }
    epochs++;
    smoothing = epoch.smoothing();
    double periodSeconds = cadence.samplePeriodSeconds(shared.settings.samplePeriodSeconds());
    if (periodSeconds != integrityCase.samplePeriodSeconds()) {
      integrityCase = Design.evaluate(shared.settings, integrity, periodSeconds);
    }
    position.solveIfNeeded(epoch, orbits);
    arcs.advance(epoch, cadence.maxGapSeconds());
    followArcs(epoch);
    Findings findings = new Findings(epoch.time(), cadence);
    report = conclude(test(epoch, findings), findings);
    if (cadence.isSettled()) {
      advisor.review(report.facts(), shared, position.isStated());
    }
    return report;
  }

  /** Finds what the model offers for the pairs in view, on which every satellite's test depends. */
  private void followArcs(Epoch epoch) {
    boolean anyPair = false;
    boolean anyCurve = false;
    boolean anyFilter = false;
    for (SatelliteObservations observed : epoch.satellites()) {
      Arc arc = arcs.completeArc(observed.satellite(), epoch.time());
      if (arc != null) {
        NominalNoise nominal = monitors.of(observed.satellite()).follow(arc);
        anyPair = true;
        anyCurve |= nominal.calibrated();
        anyFilter |= nominal.filter() != null;
        if (arc.isPinned() && !nominal.calibrated() && !shared.model.pairs().isEmpty()) {
          advisor.onUncalibratedPair(arc.key());
        }
      }
    }
    shared.modelInUse = anyPair ? anyCurve : !shared.model.pairs().isEmpty();
    shared.chooseFast(cadence.intervalSeconds(), anyFilter);
    shared.blindness.onEpoch(smoothing, shared.modelInUse);
  }

  private List<SatelliteReport> test(Epoch epoch, Findings findings) {
    List<SatelliteObservations> inOrder = new ArrayList<>(epoch.satellites());
    inOrder.sort(BY_SATELLITE);
    List<SatelliteReport> satellites = new ArrayList<>(inOrder.size());
    for (SatelliteObservations observed : inOrder) {
      Satellite satellite = observed.satellite();
      Arc arc = arcs.completeArc(satellite, epoch.time());
      satellites.add(
          monitors
              .of(satellite)
              .process(
                  arc,
                  arc != null || arcs.hasPair(observed),
                  sky.look(satellite, epoch.time(), position.current()),
                  findings));
    }
    return satellites;
  }

  private StationReport conclude(List<SatelliteReport> satellites, Findings findings) {
    Set<Reason> reasons = standingReasons();
    ProtectionLevels levels = SkyCensus.levels(satellites, integrityCase);
    if (levels == null) {
      SkyCensus.explain(
          satellites,
          position.current() != null,
          one -> orbits.find(one.satellite(), findings.time) != null,
          reasons);
    } else if (SkyCensus.exceedsAlertLimit(levels, integrityCase)) {
      reasons.add(Reason.ALERT_LIMIT);
    }
    if (shared.blindness.isBlind()) {
      reasons.add(Reason.SMOOTHED_CODE);
      satellites.replaceAll(SatelliteReport::withoutOk);
    }
    if (!findings.events.isEmpty()) {
      monitors.relistAlarms();
    }
    return new StationReport(
        findings.time,
        List.copyOf(reasons),
        assurance(),
        reasons.isEmpty() ? levels : null,
        List.copyOf(satellites),
        monitors.alarms(),
        shared.site.isLatched(),
        List.copyOf(findings.events),
        List.copyOf(findings.samples),
        facts());
  }

  private StationReport reportWithoutData() {
    Set<Reason> reasons = standingReasons();
    reasons.add(Reason.NO_DATA);
    return new StationReport(
        null,
        List.copyOf(reasons),
        assurance(),
        null,
        List.of(),
        monitors.alarms(),
        shared.site.isLatched(),
        List.of(),
        List.of(),
        facts());
  }

  private Set<Reason> standingReasons() {
    Set<Reason> reasons = EnumSet.noneOf(Reason.class);
    if (shared.site.isLatched()) {
      reasons.add(Reason.STATION_ALARM);
    }
    if (!integrityCase.feasible() && !integrity.acceptUnmetBudget()) {
      reasons.add(Reason.BUDGET_NOT_MET);
    }
    return reasons;
  }

  private Assurance assurance() {
    if (!integrityCase.feasible()) {
      return integrity.acceptUnmetBudget() ? Assurance.BUDGET_WAIVED : Assurance.UNCALIBRATED;
    }
    if (!shared.modelInUse) {
      return Assurance.UNCALIBRATED;
    }
    // Without the station monitor's exclusion a fault on the whole site misses the budget.
    return shared.settings.station() == Response.EXCLUDE
        ? Assurance.ASSURED
        : Assurance.BUDGET_WAIVED;
  }

  private StationFacts facts() {
    return new StationFacts(
        integrityCase,
        cadence.intervalSeconds(),
        position.current(),
        equipment,
        smoothing,
        !shared.model.pairs().isEmpty(),
        epochs,
        arcs.slips(),
        shared.fastDesign == null ? Double.NaN : shared.fastDesign.threshold(),
        shared.fastOffReason,
        shared.site.statistic(),
        shared.site.threshold(),
        shared.site.isWarning());
  }
}
