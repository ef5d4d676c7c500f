package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Cusum;
import dev.sigmawatch.integrity.CusumDesign;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.PooledCusum;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.integrity.Thresholds;
import dev.sigmawatch.monitor.Reading.Verdict;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The station monitor. Excluding satellites one by one while fresh ones rise never ends a fault on
 * the whole site, so this pools the regular samples of all, latched ones too, and stops the
 * station.
 */
final class PooledDetector implements Detector {
  static final DetectorKind KIND =
      new DetectorKind(
          "station",
          DetectorKind.Scope.STATION,
          "station_cusum",
          "station_warning",
          true,
          "the station monitor");

  static final DetectorKey KEY = new DetectorKey(KIND.name(), null);

  private final DetectorKind kind;
  private final DetectorKey key;
  private final Response response;
  private final CusumDesign design;
  private PooledCusum cusum;
  private boolean modelInUse;

  /**
   * Whether the trip is an alarm. One restored under another setting stays until the mirror test or
   * a reset clears it.
   */
  private boolean alarmed;

  PooledDetector(DetectorKind kind, MonitorSettings settings) {
    this.kind = kind;
    key = new DetectorKey(kind.name(), null);
    response = settings.station();
    design = Thresholds.station(settings);
    cusum = new PooledCusum(design, 0);
  }

  @Override
  public DetectorKind kind() {
    return kind;
  }

  @Override
  public void beginEpoch(MonitoredEpoch epoch, LatchKeeper latches) {
    modelInUse = epoch.modelInUse();
  }

  @Override
  public void test(MonitoredSatellite monitored, LatchKeeper latches) {
    if (monitored.sample() != MonitoredSatellite.Sample.REGULAR
        || (modelInUse && !monitored.nominal().calibrated())
        || (response == Response.OFF && !alarmed)
        || (cusum.isTripped() && !latches.isFresh())) {
      return;
    }
    if (cusum.isTripped() && !latches.mayClear(null)) {
      cusum.trip();
      return;
    }
    Cusum.Change change = cusum.add(monitored.satellite(), monitored.innovation());
    if (change == Cusum.Change.TRIPPED && response == Response.EXCLUDE) {
      alarmed = true;
      latches.alarm(kind, null, cusum.statistic(), cusum.threshold());
    } else if (change == Cusum.Change.TRIPPED) {
      latches.warn(kind, null, cusum.statistic(), cusum.threshold());
    } else if (change == Cusum.Change.RECOVERED) {
      alarmed = false;
      latches.clearStation(kind, cusum.mirror(), cusum.threshold());
    }
  }

  @Override
  public Reading reading() {
    if (response == Response.OFF) {
      return Reading.off(kind, null);
    }
    Verdict verdict = alarmed ? Verdict.ALARM : cusum.isTripped() ? Verdict.WARNING : Verdict.PASS;
    return new Reading(kind, cusum.statistic(), cusum.threshold(), verdict);
  }

  @Override
  public void onReset(@Nullable Satellite satellite) {
    if (satellite == null) {
      restore(MonitorState.EMPTY);
    }
  }

  @Override
  public void onModelChanged() {
    if (cusum.isTripped()) {
      cusum.trip();
    }
  }

  @Override
  public void save(Map<DetectorKey, Double> sums) {
    sums.put(key, cusum.statistic());
  }

  @Override
  public void restore(MonitorState state) {
    cusum = new PooledCusum(design, state.sums().getOrDefault(key, 0.0));
    alarmed = state.held().contains(key);
    if (alarmed) {
      cusum.trip();
    }
  }
}
