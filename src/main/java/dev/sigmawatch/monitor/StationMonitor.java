package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.RtcmDetails;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Protection.PositionError;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.monitor.bound.Approaches;
import dev.sigmawatch.monitor.bound.StationBound;
import dev.sigmawatch.monitor.check.RangeCheck;
import dev.sigmawatch.monitor.detect.CarrierChannel;
import dev.sigmawatch.monitor.detect.Channel;
import dev.sigmawatch.monitor.detect.ChannelDesign;
import dev.sigmawatch.monitor.detect.RawChannel;
import dev.sigmawatch.monitor.detect.SmoothedChannel;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.Claim;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SavedArc;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.monitor.status.TestedSample;
import dev.sigmawatch.monitor.track.DataRate;
import dev.sigmawatch.monitor.track.Diagnosis;
import dev.sigmawatch.monitor.track.Site;
import dev.sigmawatch.monitor.track.StationPosition;
import dev.sigmawatch.monitor.track.Track;
import dev.sigmawatch.monitor.track.Tracker;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.ModelId;
import dev.sigmawatch.noise.NoiseModel;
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
import org.jspecify.annotations.Nullable;

/**
 * One station's monitors: an epoch in, a report out. It tracks, checks, detects and bounds, in that
 * order. One thread owns it.
 */
public final class StationMonitor {
  private final StationSetup setup;
  private final OrbitStore orbits;
  private final Advisor advisor;
  private final DataRate rate;
  private final StationPosition position = new StationPosition();
  private final Site site = new Site();
  private final Tracker tracker;
  private final Diagnosis diagnosis;
  private final RawChannel rawCode;

  /** The raw code's is first. */
  private final List<Channel> channels = new ArrayList<>();

  /** A station without an approach does not run that channel, but keeps its latches and sums. */
  private final List<Channel> running;

  private final StationBound stationBound;
  private final Approaches approaches;
  private final DetectorInputs inputs;
  private final PartialEpochs partialEpochs = new PartialEpochs();

  private @Nullable String modelId;
  private String caseId = "";
  private Equipment equipment = Equipment.UNKNOWN;
  private Smoothing smoothing = Smoothing.NONE;
  private RtcmDetails rtcm = RtcmDetails.NONE;
  private boolean virtual;
  private StationReport report;
  private StationReport tested;

  public StationMonitor(
      StationSetup setup, NoiseModel model, OrbitStore orbits, Consumer<Notice> notices) {
    this.setup = setup;
    this.orbits = orbits;
    MonitorSettings settings = setup.monitor();
    advisor = new Advisor(notices);
    rate = new DataRate(setup.live());
    diagnosis = new Diagnosis(orbits, position);
    if (setup.position() != null) {
      position.configure(setup.position());
    }
    rawCode =
        new RawChannel(
            settings,
            setup.integrity(),
            new RangeCheck(position, site),
            setup.addedDetectors(),
            advisor::tell);
    List<ChannelDesign> designs =
        List.of(
            rawCode,
            new SmoothedChannel(settings, setup.integrity()),
            new CarrierChannel(settings, setup.integrity()));
    tracker =
        new Tracker(
            settings, orbits, () -> designs.stream().map(ChannelDesign::newObservable).toList());
    for (ChannelDesign design : designs) {
      channels.add(
          new Channel(
              channels.size(),
              design,
              tracker,
              settings,
              channels.isEmpty() ? model : modelInForce()));
    }
    running =
        channels.stream()
            .filter(one -> !one.servesApproaches() || !setup.approaches().isEmpty())
            .toList();
    stationBound =
        new StationBound(rawCode, running, setup.approaches(), rate, site, orbits, diagnosis);
    Channel ofApproaches =
        channels.stream().filter(one -> one.servesApproaches()).findFirst().orElseThrow();
    approaches = new Approaches(setup.approaches(), ofApproaches, orbits);
    inputs = new DetectorInputs(this, tracker, running);
    name(model);
    report = conclude(List.of(), List.of());
    tested = report;
  }

  /**
   * Takes an epoch. One that repeats the last time tag is not tested again, and gets the last
   * report. So does one that is tested but lacks constellations that are not due; see {@link
   * PartialEpochs}.
   */
  public StationReport process(Epoch epoch) {
    GpsTime before = rate.time();

    EpochCadence.Step step = rate.advance(epoch);
    if (step == EpochCadence.Step.REPEAT) {
      return report.repeated();
    }
    if (before != null && step == EpochCadence.Step.JUMP) {
      advisor.onTimeJump(before, epoch.time());
      tracker.breakArcs();
    }
    smoothing = epoch.smoothing();
    position.solveIfNeeded(epoch, orbits);
    site.review(modelInForce(), position, equipment.antenna());
    tracker.track(diagnosis.screen(epoch, report.available()), rate, site);
    diagnosis.review(epoch, tracker);
    boolean late = setup.isLate().test(epoch.time());
    List<MonitorEvent> events = new ArrayList<>();
    for (Channel channel : running) {
      channel.process(epoch, rate, late);
      events.addAll(channel.latches().events());
    }
    StationReport fresh =
        conclude(List.copyOf(events), partialEpochs.withUnreported(channels.get(0).samples()));
    tested = fresh;
    report = partialEpochs.omits(fresh, report, epoch, rate) ? report.repeated() : fresh;
    advisor.tell(position.contradiction());
    site.notices().forEach(advisor::tell);
    advisor.review(fresh, tracker.inView(), running, rate);
    return report;
  }

  private StationReport conclude(List<MonitorEvent> events, List<TestedSample> samples) {
    List<Track> tracks = tracker.inView();
    StationBound.Result station = stationBound.judge(tracks);
    List<ApproachReport> served = approaches.judge(tracks, station.reasons(), rate, site);
    List<DetectorKey> latches = new ArrayList<>();
    running.forEach(channel -> channel.latches().addTo(latches));
    latches.sort(null);
    return new StationReport(
        rate.time(),
        station.reasons(),
        claim(),
        station.reasons().isEmpty() ? station.levels() : null,
        new SkyTable(tracks, running, station.opposed(), approaches.isOpposed()),
        List.copyOf(latches),
        events,
        samples,
        facts(station),
        served);
  }

  private Claim claim() {
    Channel raw = channels.get(0);
    boolean measured = stationBound.isMeasured();
    Set<NotAssured> obstacles = EnumSet.noneOf(NotAssured.class);
    if (!raw.isModelInUse()) {
      obstacles.add(NotAssured.NO_MODEL);
    }
    if (!site.fitsModel()) {
      obstacles.add(NotAssured.OTHER_SITE);
    }
    if (!measured && (site.fitsModel() || !modelInForce().predictsRanges())) {
      obstacles.add(NotAssured.NO_PREDICTION);
    }
    if (virtual) {
      obstacles.add(NotAssured.VIRTUAL_STATION);
    }
    if (!raw.terms().areIndependent()) {
      obstacles.add(NotAssured.CORRELATED);
    }
    if (!stationBound.meetsBudget() || setup.monitor().station() != Response.EXCLUDE) {
      obstacles.add(NotAssured.BUDGET);
    }
    return new Claim(
        Collections.unmodifiableSet(obstacles),
        measured,
        caseId,
        site.statedOffset(),
        rawCode.modelFit().aged(),
        rawCode.modelFit().zRms());
  }

  private StationFacts facts(StationBound.Result station) {
    Channel raw = channels.get(0);
    List<Reading> readings = new ArrayList<>();
    running.forEach(channel -> channel.addReadings(readings));
    return new StationFacts(
        raw.terms().integrityCase(),
        rate.reportIntervalSeconds(),
        position.current(),
        position.isContradicted() ? null : site.reference(),
        rtcm,
        equipment,
        smoothing,
        !modelInForce().pairs().isEmpty(),
        rate.epochs(),
        tracker.slips(),
        tracker.bridges(),
        Collections.unmodifiableList(readings),
        rate.acceptedIntervalSeconds(),
        station.warmUpLeftSeconds(),
        raw.isModelInUse() ? modelId : null,
        raw.withheld(),
        station.reasons().contains(Reason.ALERT_LIMIT) ? station.levels() : null,
        diagnosis.findings());
  }

  /** The last report; {@code no_data} before the first epoch. */
  public StationReport report() {
    return report;
  }

  /** The report on the last tested epoch, even if {@link PartialEpochs} has left it out. */
  public StationReport tested() {
    return tested;
  }

  /**
   * The error that the code noise causes in the solution of a new report; null if that is
   * unavailable. It saves a replay from solving each epoch again.
   */
  public @Nullable PositionError measuredError() {
    return report.available() ? stationBound.noiseError() : null;
  }

  /** The same for the approach at an index, which must be available in that report. */
  public PositionError measuredError(int approach) {
    return approaches.noiseError(approach);
  }

  /** Whether the position is a stated one that the pseudoranges do not contradict. */
  public boolean isPositionStated() {
    return position.isStated();
  }

  public DetectorInputs inputs() {
    return inputs;
  }

  public OrbitStore orbits() {
    return orbits;
  }

  /** Takes the position of RTCM3 message 1005 or 1006. */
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

  public void onRtcmDetails(RtcmDetails details) {
    rtcm = details;
  }

  public void onEquipment(Equipment reported) {
    equipment = reported;
  }

  public void onLookAngles(Satellite satellite, LookAngles angles, boolean healthy) {
    GpsTime time = rate.time();
    if (time != null) {
      tracker.onLookAngles(satellite, angles, healthy, time);
    }
  }

  /** Changes the model from the next epoch on. Latches and sums stay. */
  public void setModel(NoiseModel next) {
    channels.get(0).setModel(next);
    channels.stream().skip(1).forEach(channel -> channel.setModel(modelInForce()));
    approaches.forgetForecasts();
    advisor.forget();
    name(next);
  }

  private void name(NoiseModel given) {
    tracker.setModel(modelInForce());
    modelId = ModelId.of(given);
    caseId =
        CaseId.of(
            modelId, setup.monitor(), setup.integrity(), setup.approaches(), setup.position());
  }

  /** The model less the curves that carry no claim. */
  private NoiseModel modelInForce() {
    return channels.get(0).terms().model();
  }

  /**
   * Lifts a satellite's latches and exclusion, or with null the station's latches, and restarts the
   * sums. A satellite then warms up again. Returns the last epoch's report as it now stands.
   */
  public StationReport reset(@Nullable Satellite satellite) {
    MonitorState after = stateWith(List.of()).afterReset(satellite);
    channels.forEach(channel -> channel.reset(satellite, after));
    return satellite == null ? reconsider() : setExcluded(satellite, false);
  }

  /**
   * Keeps a satellite out of the levels by hand, or ends that. It is still tested, and the saved
   * state does not hold this. Returns the last epoch's report as it now stands.
   */
  public StationReport setExcluded(Satellite satellite, boolean out) {
    tracker.of(satellite).setExcluded(out);
    return reconsider();
  }

  private StationReport reconsider() {
    running.forEach(channel -> channel.judge(rate));
    report = conclude(List.of(), List.of());
    return report;
  }

  public MonitorState state() {
    return stateWith(tracker.save(Objects.toString(modelId, ""), channelNames()));
  }

  /** The state with arcs that were saved earlier, since gathering them is most of the work. */
  public MonitorState stateWith(List<SavedArc> arcs) {
    Set<DetectorKey> held = new TreeSet<>();
    Map<DetectorKey, Double> sums = new TreeMap<>();
    channels.forEach(channel -> channel.save(held, sums));
    position.save(sums);
    return new MonitorState(held, sums, position.current(), orbits.latest(), arcs);
  }

  /** Takes up a saved state. Call it before the first epoch. */
  public void restore(MonitorState state) {
    channels.forEach(channel -> channel.restore(state));
    state.arcs().stream()
        .filter(arc -> arc.modelId().equals(Objects.toString(modelId, "")))
        .forEach(arc -> tracker.restore(arc, channelNames()));
    position.restore(state);
    state.orbits().forEach(orbits::add);
    reconsider();
  }

  private List<String> channelNames() {
    return channels.stream().map(channel -> channel.design().name()).toList();
  }
}
