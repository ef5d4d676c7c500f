package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.Geometry;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.ModelId;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.RawCode;
import dev.sigmawatch.noise.SystemCadences;
import dev.sigmawatch.orbit.OrbitStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One station's monitors: an epoch in, a report out. It measures, detects and bounds, in that
 * order. One thread owns it.
 */
public final class StationMonitor {
  private final MonitorSettings settings;
  private final IntegritySettings integrity;
  private final OrbitStore orbits;
  private final Advisor advisor;
  private final SkyTracker sky;
  private final SmoothingDetector smoothingDetector = new SmoothingDetector();

  private final ObservableMonitor code;
  private final StationLevels bound = new StationLevels();
  private final StationJudge judge;
  private final EpochCadence cadence = new EpochCadence();
  private final SystemCadences cadences = new SystemCadences(cadence);
  private final ReportingRate rate = new ReportingRate(cadences);
  private final StationPosition position = new StationPosition();
  private final Site site = new Site();
  private final ModelFit modelFit = new ModelFit();
  private final RangeResiduals ranges = new RangeResiduals(modelFit);

  private Approaches approaches = new NoApproaches();
  private ModelTerms terms;
  private NoiseModel model;
  private @Nullable String modelId;
  private IntegrityCase integrityCase;
  private List<Approach> served = List.of();
  private String caseId = "";
  private boolean virtual;
  private Predicate<GpsTime> isLate = tag -> false;
  private Equipment equipment = Equipment.UNKNOWN;
  private Smoothing smoothing = Smoothing.NONE;
  private long epochs;
  private @Nullable GpsTime time;
  private GpsTime trustedTime = new GpsTime(0);
  private List<Sighting> sightings = List.of();
  private List<MonitoredSatellite> inView = List.of();
  private StationReport report;

  public StationMonitor(
      MonitorSettings settings,
      IntegritySettings integrity,
      NoiseModel model,
      OrbitStore orbits,
      Consumer<Notice> notices) {
    this(settings, integrity, model, orbits, notices, List.of());
  }

  /** With further detectors of raw code, which run after the built-in ones. */
  @Internal
  public StationMonitor(
      MonitorSettings settings,
      IntegritySettings integrity,
      NoiseModel given,
      OrbitStore orbits,
      Consumer<Notice> notices,
      List<Detector> added) {
    this.settings = settings;
    this.integrity = integrity;
    this.terms = new ModelTerms(given, settings, integrity, settings.samplePeriodSeconds());
    this.model = terms.model();
    this.modelId = ModelId.of(given);
    this.orbits = orbits;
    this.advisor = new Advisor(settings, notices);
    this.sky = new SkyTracker(settings, model, orbits);
    QuietDetector quietDetector = new QuietDetector(notices);
    List<Detector> detectors = new ArrayList<>();
    detectors.add(quietDetector);
    detectors.add(new SignalDetector());
    detectors.add(new GateDetector(settings));
    detectors.add(new RangeDetector(position, site, ranges, modelFit));
    detectors.add(smoothingDetector);
    detectors.add(new PooledDetector(PooledDetector.KIND, settings));
    detectors.add(new FastDetector(settings, model));
    detectors.addAll(added);
    VarianceDetector variance = new VarianceDetector(VarianceDetector.KIND, settings);
    this.code = new ObservableMonitor(settings, model, RawCode::new, variance, detectors);
    this.judge =
        new StationJudge(code, quietDetector, cadences, rate, position, orbits, bound, ranges);
    this.integrityCase = terms.integrityCase();
    code.setCap(integrityCase.cap());
    nameCase();
    this.report = conclude(List.of(), List.of());
  }

  /** The last report; {@code no_data} before the first epoch. */
  public StationReport report() {
    return report;
  }

  /**
   * The error that the measured noise causes in the solution of a new report; null if that is
   * unavailable. It saves a replay from solving each epoch again.
   */
  @Internal
  public Geometry.@Nullable PositionError measuredError() {
    return report.available() ? bound.measuredError() : null;
  }

  public OrbitStore orbits() {
    return orbits;
  }

  /** Sets a position that the stream cannot override. */
  public void fixPosition(Ecef configured) {
    position.configure(configured);
    nameCase();
  }

  /** Gives levels for these approaches too. Call it before the first epoch. */
  @Internal
  public void serve(List<Approach> wanted) {
    if (!wanted.isEmpty()) {
      MonitorState before = stateWith(List.of());
      approaches = new ApproachMonitor(wanted, integrityCase, model, orbits, cadences, advisor);
      approaches.restore(before);
      served = wanted;
      nameCase();
      reconsider();
    }
  }

  /** Declares the data live, which then must have an epoch at least every 30 s. */
  public void requireLiveRate() {
    rate.requireLiveRate();
  }

  /**
   * Says how to tell an epoch that came late. Such an epoch counts nothing toward clearing a latch.
   */
  public void findLateEpochsBy(Predicate<GpsTime> test) {
    isLate = test;
  }

  public void onPosition(Ecef streamed) {
    position.onStreamed(streamed);
  }

  public void onApproximatePosition(Ecef rough) {
    position.onApproximate(rough);
  }

  /** The data has declared that a network computes it. */
  public void onVirtualStation() {
    virtual = true;
  }

  public void onEquipment(Equipment reported) {
    equipment = reported;
  }

  public void onLookAngles(Satellite satellite, LookAngles angles, boolean healthy) {
    if (time != null) {
      sky.onLookAngles(satellite, angles, healthy, time);
    }
  }

  /** Changes the model from the next epoch on. Latches and sums stay. */
  public void setModel(NoiseModel next) {
    terms = new ModelTerms(next, settings, integrity, integrityCase.samplePeriodSeconds());
    model = terms.model();
    modelId = ModelId.of(next);
    advisor.forget();
    sky.setModel(model);
    code.setModel(model);
    approaches.setModel(model);
    nameCase();
  }

  private void nameCase() {
    caseId = CaseId.of(modelId, settings, integrity, served, position.configured());
  }

  /**
   * Lifts a satellite's latch and exclusion, or with null the station's latch, and restarts its
   * sums. A satellite then warms up again. Returns the last epoch's report as it now stands.
   */
  public StationReport reset(@Nullable Satellite satellite) {
    if (satellite != null) {
      judge.setExcluded(satellite, false);
    }
    code.reset(satellite);
    approaches.reset(satellite);
    return reconsider();
  }

  /**
   * Keeps a satellite out of the levels by hand, or ends that. It is still tested, and the saved
   * state does not hold this. Returns the last epoch's report as it now stands.
   */
  public StationReport setExcluded(Satellite satellite, boolean out) {
    judge.setExcluded(satellite, out);
    return reconsider();
  }

  public MonitorState state() {
    return stateWith(arcs());
  }

  /** The state with arcs that were saved earlier. Saving them is most of the work. */
  @Internal
  public MonitorState stateWith(List<SavedArc> arcs) {
    Set<DetectorKey> held = new TreeSet<>();
    Map<DetectorKey, Double> sums = new TreeMap<>();
    code.save(held, sums);
    approaches.save(held, sums);
    position.save(sums);
    return new MonitorState(held, sums, position.current(), orbits.latest(), arcs);
  }

  private List<SavedArc> arcs() {
    String id = Objects.toString(modelId, "");
    return Lists.joined(code.arcs(id, trustedTime), approaches.arcs(id, trustedTime));
  }

  private void awaitArcs(List<SavedArc> arcs) {
    code.awaitArcs(arcs);
    approaches.awaitArcs(arcs);
  }

  /** Takes up a saved state. Call it before the first epoch. */
  public void restore(MonitorState state) {
    code.restore(state, key -> !key.isOfSmoothedCode());
    approaches.restore(state);
    String id = Objects.toString(modelId, "");
    awaitArcs(state.arcs().stream().filter(arc -> arc.modelId().equals(id)).toList());
    position.restore(state);
    state.orbits().forEach(orbits::add);
    reconsider();
  }

  /**
   * Takes an epoch. One that repeats the last time tag is not tested again, and gets the last
   * report. So does one that is tested but lacks systems that are not due; see {@link
   * ReportingRate}.
   */
  public StationReport process(Epoch epoch) {
    EpochCadence.Step step = cadence.advance(epoch.time());
    if (step == EpochCadence.Step.REPEAT) {
      return report.repeated();
    }
    boolean jumped = step == EpochCadence.Step.JUMP && !isBetweenTurns(epoch.time());
    cadences.advance(epoch);
    if (jumped && time != null) {
      advisor.onTimeJump(time, epoch.time());
    }
    if (time != null && (jumped || epoch.restart())) {
      awaitArcs(epoch.restart() ? List.of() : arcs());
      sky.endArcs();
    }
    // After a long step the next epoch shows whether this one's tag was right.
    boolean regular =
        time == null || epoch.time().secondsSince(time) < 1.5 * cadence.intervalSeconds();
    trustedTime = regular || time == null ? epoch.time() : time;
    epochs++;
    time = epoch.time();
    smoothing = epoch.smoothing();
    double periodSeconds =
        cadences.of(cadences.slowest()).samplePeriodSeconds(settings.samplePeriodSeconds());
    integrityCase = terms.at(periodSeconds);
    code.setCap(integrityCase.cap());
    rate.advance(epoch.time());
    position.solveIfNeeded(epoch, orbits);
    site.review(model, position, equipment.antenna());

    sightings = sky.measure(epoch, cadences, position.current());
    inView = code.process(epoch, sightings, cadence, isLate.test(time));
    ranges.spreadSharedErrors(site);
    List<MonitorEvent> events =
        approaches.process(
            epoch, sightings, inView, code.latches(), integrityCase.samplePeriodSeconds());
    StationReport fresh = conclude(events, rate.withUnreported(code.samples()));
    report = rate.omits(fresh, report, epoch) ? report.repeated() : fresh;
    advisor.tell(position.contradiction());
    site.notices().forEach(advisor::tell);
    advisor.reviewAge(modelFit.aged());
    advisor.reviewPairs(inView, model);
    advisor.reviewSignals(sightings);
    if (cadence.isSettled()) {
      terms.notices().forEach(advisor::tell);
      advisor.review(report, model, smoothingDetector.isTooQuiet());
    }
    return report;
  }

  /** Whether a long step is no outage, because the systems come in turns close to one another. */
  private boolean isBetweenTurns(GpsTime next) {
    double seconds = time == null ? 0 : next.secondsSince(time);
    EpochCadence fastest = cadences.of(cadences.fastest());
    return !fastest.equals(cadence) && seconds > 0 && seconds <= fastest.maxGapSeconds();
  }

  private StationReport reconsider() {
    report = conclude(List.of(), List.of());
    return report;
  }

  private StationReport conclude(List<MonitorEvent> events, List<TestedSample> samples) {
    // The measured level holds at any fault rate, so the paper's budget does not bind it.
    boolean measured = time == null ? model.predictsRanges() : ranges.measuresLevel();
    boolean meetsBudget = measured || integrityCase.feasible();
    StationJudge.Verdict verdict = judge.judge(time, sightings, inView, integrityCase, meetsBudget);
    return approaches.addTo(
        new StationReport(
            time,
            verdict.reasons(),
            claim(measured, meetsBudget),
            verdict.levels(),
            verdict.satellites(),
            code.latches().latched(),
            code.latches().isStationLatched(),
            events,
            samples,
            facts(verdict.warmUpLeftSeconds()),
            List.of(),
            List.of()));
  }

  private Claim claim(boolean measured, boolean meetsBudget) {
    Set<NotAssured> obstacles = EnumSet.noneOf(NotAssured.class);
    if (!code.isModelInUse()) {
      obstacles.add(NotAssured.NO_MODEL);
    }
    if (!site.fitsModel()) {
      obstacles.add(NotAssured.OTHER_SITE);
    }
    if (!measured && (site.fitsModel() || !model.predictsRanges())) {
      obstacles.add(NotAssured.NO_PREDICTION);
    }
    if (virtual) {
      obstacles.add(NotAssured.VIRTUAL_STATION);
    }
    if (!terms.allowClaim()) {
      obstacles.add(NotAssured.CORRELATED);
    }
    if (!meetsBudget || settings.station() != Response.EXCLUDE) {
      obstacles.add(NotAssured.BUDGET);
    }
    return new Claim(
        Collections.unmodifiableSet(obstacles),
        measured,
        caseId,
        site.statedOffset(),
        modelFit.aged());
  }

  private StationFacts facts(double warmUpLeftSeconds) {
    return new StationFacts(
        integrityCase,
        rate.intervalSeconds(),
        position.current(),
        equipment,
        smoothing,
        !model.pairs().isEmpty(),
        epochs,
        sky.slips(),
        code.readings(),
        rate.acceptedIntervalSeconds(),
        warmUpLeftSeconds,
        code.isModelInUse() ? modelId : null,
        code.withheld());
  }
}
