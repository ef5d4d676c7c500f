package dev.sigmawatch.monitor.detect;

import dev.sigmawatch.integrity.CusumDesign;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Thresholds;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.monitor.track.ChannelEpoch;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.monitor.track.Latches;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The paper's monitor: for each satellite, a CUSUM C = max(0, C + z² − k) over its independent
 * samples.
 *
 * <p>Whichever detector latched a satellite, the mirror sum D = max(0, D + k − z²) clears it. While
 * it is latched, C rests.
 */
final class VarianceMonitor implements SampleTest {
  private static final ChannelTrack.Slot<Sums> SUMS = new ChannelTrack.Slot<>(Sums::new);

  private final DetectorKind kind;
  private final MonitorSettings settings;
  private final Predicate<ChannelTrack> mayClear;
  private final CusumDesign mirrorDesign;
  private CusumDesign design;
  private Reading reading;

  private static final class Sums {
    double sum = Double.NaN;
    double mirror;
  }

  /**
   * {@code mayClear} says whether the channel's other tests let a quiet sample count toward
   * clearing a satellite.
   */
  VarianceMonitor(DetectorKind kind, MonitorSettings settings, Predicate<ChannelTrack> mayClear) {
    this.kind = kind;
    this.settings = settings;
    this.mayClear = mayClear;
    mirrorDesign = Thresholds.variance(settings);
    design = mirrorDesign;
    reading = Reading.of(kind, Double.NaN, design.threshold(), false);
  }

  @Override
  public void prepare(ChannelEpoch epoch) {
    if (epoch.cap() != design.cap()) {
      design = Thresholds.variance(settings, epoch.cap());
      reading = Reading.of(kind, Double.NaN, design.threshold(), false);
    }
  }

  @Override
  public void test(ChannelTrack satellite, ChannelEpoch epoch) {
    Latches latches = epoch.latches();
    if (latches.isLatched(satellite.satellite())) {
      if (latches.isFresh()) {
        weighForClearing(satellite, latches);
      }
    } else if (satellite.sample() != ChannelTrack.Sample.NONE) {
      // A sum from under a higher threshold must not alarm by itself.
      double sum =
          design.next(
              Math.min(statistic(satellite), design.threshold()), satellite.sampler().innovation());
      satellite.stateIn(SUMS).sum = sum;
      if (sum > design.threshold()) {
        latches.alarm(kind, satellite.satellite(), sum, design.threshold());
      }
    }
  }

  private void weighForClearing(ChannelTrack satellite, Latches latches) {
    Sums sums = satellite.stateIn(SUMS);
    if (satellite.sample() == ChannelTrack.Sample.NONE) {
      sums.mirror = satellite.isGross() ? 0 : sums.mirror;
    } else if (satellite.withheldBy() == Withholding.RANGE || !mayClear.test(satellite)) {
      sums.mirror = 0;
    } else {
      sums.mirror = Math.max(0, sums.mirror - mirrorDesign.score(satellite.sampler().innovation()));
    }
    if (sums.mirror > mirrorDesign.threshold()) {
      latches.clear(kind, satellite.satellite(), sums.mirror, mirrorDesign.threshold());
      // From half the threshold, a fault that is still there alarms again sooner.
      sums.sum = design.threshold() / 2;
      sums.mirror = 0;
    }
  }

  @Override
  public double statistic(ChannelTrack satellite) {
    double sum = satellite.stateIn(SUMS).sum;
    return Double.isNaN(sum) ? settings.headStart() * design.threshold() : sum;
  }

  @Override
  public Reading reading() {
    return reading;
  }

  @Override
  public void onModelChanged(List<ChannelTrack> satellites) {
    satellites.forEach(satellite -> satellite.stateIn(SUMS).mirror = 0);
  }

  @Override
  public void save(List<ChannelTrack> satellites, Map<DetectorKey, Double> sums) {
    for (ChannelTrack satellite : satellites) {
      double sum = satellite.stateIn(SUMS).sum;
      if (!Double.isNaN(sum)) {
        sums.put(new DetectorKey(kind.name(), satellite.satellite()), sum);
      }
    }
  }

  @Override
  public void restore(ChannelTrack satellite, String name, double sum) {
    if (name.equals(kind.name())) {
      satellite.stateIn(SUMS).sum = sum;
    }
  }
}
