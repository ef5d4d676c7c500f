package dev.sigmawatch.monitor.detect;

import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.check.EpochCheck;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.TestedSample;
import dev.sigmawatch.monitor.track.ChannelEpoch;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.monitor.track.DataRate;
import dev.sigmawatch.monitor.track.Detector;
import dev.sigmawatch.monitor.track.Latches;
import dev.sigmawatch.monitor.track.Track;
import dev.sigmawatch.monitor.track.Tracker;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.noise.NoiseModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs one channel over each epoch: observes every satellite, lets the checks withhold, samples,
 * and lets the tests alarm.
 */
public final class Channel {
  private final int index;
  private final ChannelDesign design;

  // Asked for every satellite, where a call through the interface shows in a profile.
  private final boolean servesApproaches;
  private final boolean hasLevels;

  private final Tracker tracker;
  private final MonitorSettings settings;
  private final List<EpochCheck> checks = new ArrayList<>();
  private final List<SampleTest> tests = new ArrayList<>();
  private final List<SampleTest> testsWithStatistic;
  private final Latches latches;

  private final List<ChannelTrack> inView = new ArrayList<>();
  private final List<TestedSample> samples = new ArrayList<>();
  private ModelTerms terms;
  private boolean modelInUse;
  private long withheld;

  /** {@code index} is its place in the station's list of channels, and so in each {@link Track}. */
  public Channel(
      int index,
      ChannelDesign design,
      Tracker tracker,
      MonitorSettings settings,
      NoiseModel model) {
    this.index = index;
    this.design = design;
    servesApproaches = design.servesApproaches();
    hasLevels = design.hasLevels();
    this.tracker = tracker;
    this.settings = settings;
    for (Detector detector : design.detectors()) {
      if (detector instanceof EpochCheck check) {
        checks.add(check);
      }
      if (detector instanceof SampleTest test) {
        tests.add(test);
      }
    }
    testsWithStatistic = tests.stream().filter(Channel::hasSatelliteStatistic).toList();
    latches = new Latches(design.name());
    terms = design.terms(model);
    modelInUse = !model.pairs().isEmpty();
  }

  private static boolean hasSatelliteStatistic(SampleTest test) {
    Reading reading = test.reading();
    return reading != null
        && reading.kind().scope() == DetectorKind.Scope.SATELLITE
        && reading.kind().statistic() != null;
  }

  /** Takes an epoch that the tracker has taken. */
  public void process(Epoch epoch, DataRate rate, boolean late) {
    terms.setSamplePeriod(rate.samplePeriodSeconds(settings.samplePeriodSeconds()));
    latches.beginEpoch(epoch.time(), late, rate.station());
    samples.clear();
    observe();

    ChannelEpoch whole =
        new ChannelEpoch(
            epoch, rate, inView, latches, terms.model(), modelInUse, terms.integrityCase().cap());
    for (EpochCheck check : checks) {
      check.check(whole);
    }
    for (SampleTest test : tests) {
      test.prepare(whole);
    }
    for (ChannelTrack satellite : inView) {
      if (satellite.isTestable()) {
        test(satellite, whole);
      }
      withheld +=
          satellite.withheldBy() != null && !latches.isLatched(satellite.satellite()) ? 1 : 0;
    }
    judge(rate);
  }

  private void observe() {
    inView.clear();
    boolean anyPair = false;
    boolean anyCurve = false;
    for (Track track : tracker.inView()) {
      ChannelTrack satellite = of(track);
      satellite.observe(terms.model());
      inView.add(satellite);
      anyPair |= track.hasPair();
      anyCurve |= track.hasPair() && satellite.nominal().calibrated();
    }
    modelInUse = anyPair ? anyCurve : !terms.model().pairs().isEmpty();
  }

  private void test(ChannelTrack satellite, ChannelEpoch epoch) {
    boolean wasLatched = latches.isLatched(satellite.satellite());
    satellite.chooseSample(wasLatched);
    // The default curve says nothing of a satellite that has a calibrated pair. Only where the
    // satellite is used on that curve can it raise an alarm, and it never clears one.
    if (!satellite.isOffItsCurve() || (!modelInUse && !wasLatched)) {
      for (SampleTest test : tests) {
        test.test(satellite, epoch);
      }
    }
    if (satellite.sample() != ChannelTrack.Sample.NONE) {
      Measurement at = satellite.measurement();
      samples.add(
          new TestedSample(
              at.time(),
              at.satellite(),
              satellite.track().arc().key().signals(),
              at.elevationDeg(),
              satellite.sampler().noiseMeters(),
              satellite.sigmaMeters(),
              satellite.sampler().innovation(),
              tests.get(0).statistic(satellite)));
    }
    satellite.endEpoch(latches.isLatched(satellite.satellite()));
  }

  /** Gives each satellite of the latest epoch its state in this channel. */
  public void judge(DataRate rate) {
    for (ChannelTrack satellite : inView) {
      satellite.setState(
          design.state(satellite, state(satellite, rate.of(satellite.track().constellation()))));
    }
  }

  private SatelliteState state(ChannelTrack satellite, EpochCadence cadence) {
    SatelliteState obstacle = satellite.track().obstacle();
    if (latches.isLatched(satellite.satellite())) {
      return SatelliteState.ALARM;
    }
    if (obstacle != null) {
      return obstacle;
    }
    if (modelInUse && !satellite.nominal().calibrated()) {
      return SatelliteState.UNCALIBRATED;
    }
    if (satellite.withheldBy() != null) {
      return SatelliteState.WITHHELD;
    }
    boolean recentlyTested =
        satellite.isMeasured()
            && satellite.isTested()
            && satellite.sampler().secondsSinceSample()
                <= settings.samplePeriodSeconds() + 2 * cadence.intervalSeconds();
    // An outage just after the start could pass for the interval, and give a status a long life.
    return recentlyTested && cadence.isSettled() ? SatelliteState.OK : SatelliteState.WARMING;
  }

  /**
   * Adds what the detectors hold against all levels of this channel, and says whether they hold
   * anything.
   */
  public boolean addObjections(Set<Reason> reasons) {
    boolean any = false;
    for (Detector detector : design.detectors()) {
      Reason reason = detector.objection();
      if (reason != null) {
        reasons.add(reason);
        any = true;
      }
    }
    return any;
  }

  /** Adds the station's reading of each detector that has one. */
  public void addReadings(List<Reading> readings) {
    for (Detector detector : design.detectors()) {
      Reading reading = detector.reading();
      if (reading != null) {
        readings.add(reading);
      }
    }
  }

  /** Changes the model from the next epoch on. Latches and sums stay. */
  public void setModel(NoiseModel next) {
    double periodSeconds = terms.integrityCase().samplePeriodSeconds();
    terms = design.terms(next);
    terms.setSamplePeriod(periodSeconds);

    List<ChannelTrack> all = all();
    tests.forEach(test -> test.onModelChanged(all));
    all.forEach(satellite -> satellite.adopt(terms.model(), terms.integrityCase().k()));
  }

  public void save(Set<DetectorKey> held, Map<DetectorKey, Double> sums) {
    latches.addTo(held);
    latches.save(sums);
    List<ChannelTrack> all = all();
    design.detectors().forEach(detector -> detector.save(all, sums));
  }

  /** Takes up a saved state, before the first epoch. */
  public void restore(MonitorState state) {
    reset(null, state);
    state
        .sums()
        .forEach(
            (key, sum) -> {
              Satellite satellite = key.satellite();
              if (satellite != null) {
                design
                    .detectors()
                    .forEach(
                        detector ->
                            detector.restore(of(tracker.of(satellite)), key.detector(), sum));
              }
            });
  }

  /**
   * Carries out an operator's reset of a satellite, or with null of the station, that has led to
   * this state.
   */
  public void reset(@Nullable Satellite satellite, MonitorState after) {
    latches.restore(after, key -> design.mayLatch() && key.channel().equals(design.name()));
    if (satellite == null) {
      design.detectors().forEach(detector -> detector.restore(after));
    } else {

      of(tracker.of(satellite)).reset();
    }
  }

  private List<ChannelTrack> all() {
    return tracker.all().stream().map(this::of).toList();
  }

  public ChannelTrack of(Track track) {
    return track.channel(index);
  }

  public ChannelDesign design() {
    return design;
  }

  public boolean servesApproaches() {
    return servesApproaches;
  }

  public boolean hasLevels() {
    return hasLevels;
  }

  public ModelTerms terms() {
    return terms;
  }

  public Latches latches() {
    return latches;
  }

  /** The tests that publish a statistic for each satellite. */
  public List<SampleTest> testsWithStatistic() {
    return testsWithStatistic;
  }

  /** What the latest epoch tested. The list is reused. */
  public List<TestedSample> samples() {
    return samples;
  }

  /** Whether the model has a curve for any pair in view. */
  public boolean isModelInUse() {
    return modelInUse;
  }

  /** The satellite epochs that a check has withheld since the start. */
  public long withheld() {
    return withheld;
  }
}
