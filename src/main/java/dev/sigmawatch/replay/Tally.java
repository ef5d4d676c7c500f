package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.history.History;
import dev.sigmawatch.history.OutageRecorder;
import dev.sigmawatch.history.ServiceFigures;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.TestedSample;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.noise.PairKey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The figures of one run. Its memory grows with the events alone. */
public final class Tally implements Consumer<StationReport> {
  private final ElapsedTime elapsed = new ElapsedTime();
  private final Rms zs = new Rms();
  private final Map<PairKey, Rms> zsByPair = new TreeMap<>();
  private final OutageRecorder outages = new OutageRecorder();
  private final Map<Assurance, Long> claims = new EnumMap<>(Assurance.class);
  private final Map<Withholding, Long> withheld = new EnumMap<>(Withholding.class);
  private final List<MonitorEvent> events = new ArrayList<>();
  private final Distribution vertical = new Distribution();
  private final Distribution horizontal = new Distribution();
  private final List<ApproachTally> approaches = new ArrayList<>();
  private final ServiceTallies services = new ServiceTallies();
  private long epochs;
  private long available;
  private long usedSatelliteEpochs;
  private long exceedances;
  private double worstErrorRatio;
  private @Nullable StationReport last;

  /** The tested samples of one signal pair. */
  public record PairFigures(PairKey key, long samples, double zRms) {}

  @Override
  public void accept(StationReport report) {
    add(ReplayedEpoch.asMeasured(report));
  }

  /** Counts an epoch, with the error that it comes with. */
  public void add(ReplayedEpoch epoch) {
    StationReport report = epoch.report();
    last = report;
    epochs++;
    double seconds = elapsed.advance(Objects.requireNonNull(report.time()));
    services.add(report, seconds);
    addApproaches(epoch, seconds);
    events.addAll(report.events());
    for (TestedSample sample : report.samples()) {
      zs.add(sample.z());
      zsByPair
          .computeIfAbsent(
              new PairKey(sample.satellite().constellation(), sample.signals()),
              unused -> new Rms())
          .add(sample.z());
    }
    // Before any satellite is in use, a single withheld epoch would count as 100%.
    boolean warmingUp = usedSatelliteEpochs == 0 && report.reasons().contains(Reason.WARMING_UP);
    for (SatelliteReport satellite : report.satellites()) {
      Withholding check = satellite.withheldBy();
      if (satellite.state() == SatelliteState.OK) {
        usedSatelliteEpochs++;
      } else if (satellite.state() == SatelliteState.WITHHELD && check != null && !warmingUp) {
        withheld.merge(check, 1L, Long::sum);
      }
    }
    outages.add(report, millis(elapsed.seconds()), millis(report.facts().epochLifetimeSeconds()));
    ProtectionLevels levels = report.levels();

    if (levels != null) {
      available++;
      claims.merge(report.integrity(), 1L, Long::sum);
      vertical.add(levels.verticalMeters());
      horizontal.add(levels.horizontalMeters());
    }
    worstErrorRatio = Math.max(worstErrorRatio, epoch.errorRatio());
    exceedances += epoch.exceedsLevel() ? 1 : 0;
  }

  private void addApproaches(ReplayedEpoch epoch, double seconds) {
    List<ApproachReport> reports = epoch.report().approaches();
    for (int i = 0; i < reports.size(); i++) {
      if (i == approaches.size()) {
        approaches.add(new ApproachTally(reports.get(i).approach()));
      }
      approaches
          .get(i)
          .add(
              reports.get(i),
              epoch.approachErrors().get(i),
              seconds,
              epoch.report().facts().epochLifetimeSeconds());
    }
  }

  /** In the order of the configuration. */
  public List<ApproachTally> approaches() {
    return Collections.unmodifiableList(approaches);
  }

  /** The station, then each approach. */
  public List<ServiceTallies.ServiceTally> services() {
    return services.all();
  }

  public StationReport last() {
    return Objects.requireNonNull(last, "no epoch was counted");
  }

  public GpsTime firstTime() {
    return Objects.requireNonNull(elapsed.first(), "no epoch was counted");
  }

  public long epochs() {
    return epochs;
  }

  /** The fraction of all epochs, warm-up included, that were available. */
  public double availability() {
    return (double) available / epochs;
  }

  /** The fraction of all epochs that were available and assured. */
  public double assuredShare() {
    return (double) claims.getOrDefault(Assurance.ASSURED, 0L) / epochs;
  }

  /**
   * The figures that the daemon's history would give: the station's, and then each approach's. They
   * count time, gaps included, and the last epoch stands for one interval.
   */
  public List<ServiceFigures> history() {
    double intervalSeconds = last().facts().intervalSeconds();
    long endMillis = millis(elapsed.seconds() + (intervalSeconds > 0 ? intervalSeconds : 1));
    return outages
        .copy(endMillis, History.millis(firstTime()))
        .figures(Long.MIN_VALUE, Long.MAX_VALUE);
  }

  private static long millis(double seconds) {
    return Math.round(seconds * 1000);
  }

  /** For each integrity claim, the available epochs that made it. */
  public Map<Assurance, Long> claims() {
    return Collections.unmodifiableMap(claims);
  }

  /** For each check, the satellite epochs that it withheld after the first warm-up. */
  public Map<Withholding, Long> withheld() {
    return Collections.unmodifiableMap(withheld);
  }

  /** The withheld satellite epochs over those that were ok or withheld; zero if there were none. */
  public double withheldShare() {
    long count = withheld.values().stream().mapToLong(Long::longValue).sum();
    return count == 0 ? 0 : (double) count / (count + usedSatelliteEpochs);
  }

  public long samples() {
    return zs.count();
  }

  /** NaN when nothing was tested. */
  public double zRms() {
    return zs.value();
  }

  public List<PairFigures> pairs() {
    return zsByPair.entrySet().stream()
        .map(
            pair ->
                new PairFigures(pair.getKey(), pair.getValue().count(), pair.getValue().value()))
        .toList();
  }

  public List<MonitorEvent> events() {
    return Collections.unmodifiableList(events);
  }

  public long count(MonitorEvent.Type type) {
    return events.stream().filter(event -> event.type() == type).count();
  }

  public Distribution verticalLevels() {
    return vertical;
  }

  public Distribution horizontalLevels() {
    return horizontal;
  }

  /** The epochs whose position error exceeded a protection level. */
  public long exceedances() {
    return exceedances;
  }

  /** The largest position error, as a fraction of its protection level. */
  public double worstErrorRatio() {
    return worstErrorRatio;
  }
}
