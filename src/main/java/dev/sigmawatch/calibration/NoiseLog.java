package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.NoiseReading;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.noise.FurtherChannel;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.noise.OneSecondChanges;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.RawCode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Collects what calibration needs from a monitor's reports, so that a model is fitted to the very
 * pairs and arcs that the daemon will form.
 */
public final class NoiseLog implements Consumer<StationReport> {
  /**
   * Beyond this many bursts a random subset is kept (reservoir sampling), which bounds the memory
   * for days of 1 Hz data.
   */
  private static final int MAX_BURSTS = 10_000;

  final ObservableLog code = new ObservableLog(RawCode::new);

  /** Of each {@link FurtherChannel}, by its name. */
  final Map<String, ObservableLog> channels = new LinkedHashMap<>();

  final RangeLog ranges = new RangeLog();
  final CarrierLog carriers = new CarrierLog();

  /** By their slot in the random subset, where a later burst may replace an earlier one. */
  final SortedMap<Integer, Map.Entry<PairKey, Burst>> bursts = new TreeMap<>();

  private final BySatellite<OpenArc> open = new BySatellite<>();
  private final Map<Double, Rate> ratesByInterval = new HashMap<>();
  private UnusedCensus census = new UnusedCensus();
  private final Random random = new Random(1);
  private final boolean forFitting;
  int burstsSeen;
  private @Nullable GpsTime first;
  private @Nullable GpsTime lastTime;
  private @Nullable StationReport last;
  private double seconds;

  private record OpenArc(GpsTime start, PairKey key, OneSecondChanges changes) {}

  /**
   * The epochs that came at one observation interval, and the station facts at the last of them.
   */
  private record Rate(long epochs, StationFacts facts) {
    double seconds() {
      return Double.isNaN(facts.intervalSeconds()) ? 0 : epochs * facts.intervalSeconds();
    }
  }

  public NoiseLog() {
    this(true);
  }

  private NoiseLog(boolean forFitting) {
    this.forFitting = forFitting;
    for (FurtherChannel channel : FurtherChannel.ALL) {
      channels.put(
          channel.name(), new ObservableLog(() -> channel.observable().apply(smoothingSeconds())));
    }
  }

  private double smoothingSeconds() {
    return lastReport().facts().integrityCase().monitor().smoothingSeconds();
  }

  /** A log for a {@link ModelTrial} alone, which keeps no further channels, bursts, ranges or δ. */
  public static NoiseLog forTrials() {
    return new NoiseLog(false);
  }

  @Override
  public void accept(StationReport report) {
    GpsTime time = report.time();
    if (time == null) {
      return;
    }
    if (first == null || !first.isDated()) {
      first = time;
    }
    last = report;
    lastTime = time;
    if (forFitting) {
      ranges.add(report, time);
    }
    boolean measured = false;
    ratesByInterval.merge(
        report.facts().intervalSeconds(),
        new Rate(1, report.facts()),
        (before, next) -> new Rate(before.epochs + 1, next.facts));
    for (SatelliteReport satellite : report.satellites()) {
      census.add(satellite);
      NoiseReading reading = satellite.noise();
      SignalPair signals = satellite.signals();
      LookAngles angles = satellite.angles();
      if (reading != null && signals != null && angles != null) {
        measured = true;
        OpenArc arc = arc(satellite.satellite(), signals, reading.arcStart());
        add(
            arc,
            new Measurement(
                satellite.satellite(),
                time,
                angles,
                reading.firstCn0DbHz(),
                reading.secondCn0DbHz(),
                reading.codeMinusCarrierMeters()),
            report);
        if (forFitting) {
          carriers.add(
              satellite.satellite(),
              arc.key,
              report.facts().intervalSeconds(),
              reading.carrierRatio());
        }
      }
    }
    double intervalSeconds = report.facts().intervalSeconds();
    seconds += measured && !Double.isNaN(intervalSeconds) ? intervalSeconds : 0;
  }

  /** The time for which it has measurements, without the gaps between them. */
  public double seconds() {
    return seconds;
  }

  /** Gives a log that was read back, and has had no report since, the settings to fit it for. */
  public void noteSettings(StationReport report) {
    if (ratesByInterval.isEmpty() && !Double.isNaN(report.facts().intervalSeconds())) {
      last = report;
      ratesByInterval.put(report.facts().intervalSeconds(), new Rate(0, report.facts()));
    }
  }

  /**
   * Gives a log that was read back the parts that are not stored: the last report, the data rates
   * and the counts of unused satellites.
   */
  public void takeUnstoredState(NoiseLog original) {
    last = original.last;
    ratesByInterval.putAll(original.ratesByInterval);
    census = original.census;
  }

  /** Drops the measurements, once they are saved. The totals and the open arcs go on. */
  public void clear() {
    observables().forEach(ObservableLog::clear);
    bursts.clear();
    ranges.clear();
    carriers.clear();
  }

  void resume(double earlierSeconds, GpsTime from, GpsTime to) {
    seconds = earlierSeconds;
    first = from;
    lastTime = to;
  }

  List<ObservableLog> observables() {
    return Stream.concat(Stream.of(code), channels.values().stream()).toList();
  }

  private OpenArc arc(Satellite satellite, SignalPair signals, GpsTime start) {
    OpenArc arc = open.get(satellite);
    if (arc == null || !arc.start.equals(start)) {
      PairKey key = new PairKey(satellite.constellation(), signals);
      arc = new OpenArc(start, key, new OneSecondChanges(Burst.HISTORY + Burst.LENGTH));
      open.put(satellite, arc);
    }
    return arc;
  }

  private void add(OpenArc arc, Measurement point, StationReport report) {
    double periodSeconds = report.facts().integrityCase().monitor().samplePeriodSeconds();
    code.add(arc.key, arc.start, point, periodSeconds);
    if (!forFitting) {
      return;
    }
    for (ObservableLog channel : channels.values()) {
      channel.add(arc.key, arc.start, point, periodSeconds);
    }
    if (arc.changes.add(point.time(), point.codeMinusCarrierMeters())) {
      Burst burst =
          new Burst(
              point.satellite(),
              point.time(),
              point.elevationDeg(),
              arc.changes.take(Burst.HISTORY));
      addBurst(arc.key, burst);
    }
  }

  void addBurst(PairKey key, Burst burst) {
    int slot = burstsSeen < MAX_BURSTS ? burstsSeen : random.nextInt(burstsSeen + 1);
    burstsSeen++;
    if (slot < MAX_BURSTS) {
      bursts.put(slot, Map.entry(key, burst));
    }
  }

  /** How the points of one of the observables lie in time. */
  LogSampling sampling(ObservableLog log) {
    return LogSampling.of(
        usualFacts().integrityCase(), usualFacts().intervalSeconds(), log.isThinned());
  }

  SortedMap<PairKey, List<Burst>> bursts() {
    SortedMap<PairKey, List<Burst>> byPair = new TreeMap<>();
    bursts
        .values()
        .forEach(
            entry ->
                byPair
                    .computeIfAbsent(entry.getKey(), unused -> new ArrayList<>())
                    .add(entry.getValue()));
    return byPair;
  }

  /**
   * The station facts at the interval that covers the most time. Recordings may differ in rate, and
   * the last epochs of one may be irregular.
   */
  StationFacts usualFacts() {
    return Collections.max(ratesByInterval.values(), Comparator.comparingDouble(Rate::seconds))
        .facts;
  }

  StationReport lastReport() {
    return Objects.requireNonNull(last, "no epoch was logged");
  }

  Coverage coverage() {
    GpsTime forgotten = code.forgottenBefore();
    return new Coverage(
        forgotten == null ? seconds : Math.min(seconds, lastTime().secondsSince(forgotten)),
        census.unused(),
        forgotten);
  }

  GpsTime firstTime() {
    return Objects.requireNonNull(first, "no epoch was logged");
  }

  GpsTime lastTime() {
    return Objects.requireNonNull(lastTime, "no epoch was logged");
  }

  /** Counts the epochs at which a satellite was tracked and yet gave no noise to measure. */
  private static final class UnusedCensus {
    private static final List<SatelliteState> CAUSES =
        List.of(
            SatelliteState.NO_ORBIT,
            SatelliteState.SINGLE_FREQUENCY,
            SatelliteState.UNHEALTHY,
            SatelliteState.BELOW_MASK);

    /** Every satellite waits a little for its orbit or its second signal, which is no loss. */
    private static final double NOTABLE_SHARE = 0.2;

    /** For each satellite: its measured epochs, and then those lost to each cause. */
    private final long[][] epochs = new long[Satellite.COUNT][1 + CAUSES.size()];

    void add(SatelliteReport satellite) {
      epochs[satellite.satellite().index()][
          satellite.noise() == null ? column(satellite.state()) : 0]++;
    }

    private static int column(SatelliteState state) {
      return 1 + CAUSES.indexOf(state);
    }

    List<Coverage.Unused> unused() {
      List<Coverage.Unused> unused = new ArrayList<>();
      for (Constellation system : Constellation.values()) {
        List<Satellite> all = new ArrayList<>();
        for (int number = 1; number <= Satellite.MAX_NUMBER; number++) {
          all.add(Satellite.of(system, number));
        }
        for (SatelliteState cause : CAUSES) {
          // The mask is the user's own choice, and is reported only if it hides a whole system.
          if (cause == SatelliteState.BELOW_MASK && count(all, SatelliteState.OK) > 0) {
            continue;
          }
          List<Satellite> lost =
              all.stream().filter(one -> share(List.of(one), cause) > NOTABLE_SHARE).toList();
          if (!lost.isEmpty()) {
            unused.add(new Coverage.Unused(system, cause, lost, share(lost, cause)));
          }
        }
      }
      return unused;
    }

    private double share(List<Satellite> satellites, SatelliteState cause) {
      return (double) count(satellites, cause)
          / satellites.stream().flatMapToLong(one -> Arrays.stream(epochs[one.index()])).sum();
    }

    private long count(List<Satellite> satellites, SatelliteState state) {
      return satellites.stream().mapToLong(one -> epochs[one.index()][column(state)]).sum();
    }
  }
}
