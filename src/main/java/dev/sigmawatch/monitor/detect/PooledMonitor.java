package dev.sigmawatch.monitor.detect;

import dev.sigmawatch.integrity.Cusum;
import dev.sigmawatch.integrity.CusumDesign;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.PooledCusum;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.integrity.Thresholds;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.track.ChannelEpoch;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.monitor.track.Latches;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * The station monitor. Excluding satellites one by one never ends a fault on the whole site,
 * because fresh ones keep rising. So this test pools the regular samples of all satellites, latched
 * ones too, and stops the station.
 */
final class PooledMonitor implements SampleTest {
  private final DetectorKind kind;
  private final DetectorKey key;
  private final Response response;
  private final CusumDesign design;
  private final BooleanSupplier mayClear;
  private PooledCusum cusum;

  /**
   * Whether the trip is an alarm. One that was restored stands even if the setting now only warns.
   */
  private boolean alarmed;

  /**
   * {@code mayClear} says whether the channel's other tests let a quiet sample count toward
   * clearing the station.
   */
  PooledMonitor(DetectorKind kind, MonitorSettings settings, BooleanSupplier mayClear) {
    this.kind = kind;
    this.mayClear = mayClear;
    key = new DetectorKey(kind.name(), null);
    response = settings.station();
    design = Thresholds.station(settings);
    cusum = new PooledCusum(design, 0);
  }

  @Override
  public void test(ChannelTrack satellite, ChannelEpoch epoch) {
    Latches latches = epoch.latches();
    if (satellite.sample() != ChannelTrack.Sample.REGULAR
        || !epoch.hasUsableSigma(satellite)
        || (response == Response.OFF && !alarmed)
        || (cusum.isTripped() && !latches.isFresh())) {
      return;
    }
    if (cusum.isTripped() && !mayClear.getAsBoolean()) {
      cusum.trip();
      return;
    }
    Cusum.Change change = cusum.add(satellite.satellite(), satellite.sampler().innovation());
    if (change == Cusum.Change.TRIPPED && response == Response.EXCLUDE) {
      alarmed = true;
      latches.alarm(kind, null, cusum.statistic(), cusum.threshold());
    } else if (change == Cusum.Change.TRIPPED) {
      latches.warn(kind, null, cusum.statistic(), cusum.threshold());
    } else if (change == Cusum.Change.RECOVERED) {
      alarmed = false;
      latches.clear(kind, null, cusum.mirror(), cusum.threshold());
    }
  }

  @Override
  public Reading reading() {
    if (response == Response.OFF) {
      return Reading.off(kind, null);
    }
    Reading.Verdict verdict =
        alarmed
            ? Reading.Verdict.ALARM
            : cusum.isTripped() ? Reading.Verdict.WARNING : Reading.Verdict.PASS;
    return new Reading(kind, cusum.statistic(), cusum.threshold(), verdict, null);
  }

  /** Sets the mirror sums to zero. */
  @Override
  public void onModelChanged(List<ChannelTrack> satellites) {
    if (cusum.isTripped()) {
      cusum.trip();
    }
  }

  @Override
  public void save(List<ChannelTrack> satellites, Map<DetectorKey, Double> sums) {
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
