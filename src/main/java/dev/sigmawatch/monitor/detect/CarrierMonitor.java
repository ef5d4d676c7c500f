package dev.sigmawatch.monitor.detect;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.CusumDesign;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.integrity.Thresholds;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.track.ChannelEpoch;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.monitor.track.Latches;
import dev.sigmawatch.noise.CarrierNoise;
import org.jspecify.annotations.Nullable;

/**
 * The paper's CUSUM on every δ of a satellite's carrier. The mirror sum ends its warning or clears
 * its latch.
 */
final class CarrierMonitor implements SampleTest {
  private static final DetectorKind KIND =
      new DetectorKind(
          DetectorKey.CARRIER,
          DetectorKind.Scope.SATELLITE,
          "carrier_cusum",
          "carrier_warning",
          true,
          "the carrier monitor");

  private static final ChannelTrack.Slot<Sums> SUMS = new ChannelTrack.Slot<>(Sums::new);

  private final MonitorSettings settings;

  /** Null while the monitor is off. */
  private @Nullable CusumDesign design;

  private double designIntervalSeconds = Double.NaN;
  private Reading reading;

  private static final class Sums {
    double sum;
    double mirror;
    boolean warning;

    /** The factor on the sigma, which is looked up once for a stretch and an interval. */
    double factor;

    int stretch;
    double intervalSeconds = Double.NaN;

    /** Of the last δ; zero before the first. */
    long nanos;
  }

  CarrierMonitor(MonitorSettings settings) {
    this.settings = settings;
    reading =
        Reading.off(
            KIND,
            settings.carrier() == Response.OFF
                ? "monitor.carrier is off"
                : "the data rate is not known yet");
  }

  @Override
  public void prepare(ChannelEpoch epoch) {
    double intervalSeconds = epoch.rate().station().intervalSeconds();
    if (settings.carrier() != Response.OFF
        && intervalSeconds > 0
        && !CarrierNoise.areAlike(intervalSeconds, designIntervalSeconds)) {
      designIntervalSeconds = intervalSeconds;
      design = Thresholds.carrier(settings, intervalSeconds);
      reading = Reading.of(KIND, Double.NaN, design.threshold(), false);
    }
  }

  @Override
  public void test(ChannelTrack satellite, ChannelEpoch epoch) {
    if (design == null) {
      return;
    }
    Sums sums = satellite.stateIn(SUMS);
    Latches latches = epoch.latches();
    boolean latched = latches.isLatched(satellite.satellite());
    long nanos = satellite.measurement().time().nanos();
    // A warning from the satellite's last pass says nothing of this one. A latch stays.
    if (!latched
        && sums.nanos != 0
        && GpsTime.seconds(nanos - sums.nanos)
            > settings.samplePeriodSeconds() + designIntervalSeconds) {
      sums.sum = 0;
      sums.warning = false;
    }
    sums.nanos = nanos;
    if (sums.stretch != satellite.stretch()
        || sums.intervalSeconds != epoch.rate().reportIntervalSeconds()) {
      sums.stretch = satellite.stretch();
      sums.intervalSeconds = epoch.rate().reportIntervalSeconds();
      sums.factor = factor(satellite, epoch);
    }

    double z = satellite.meters() / (sums.factor * satellite.sigmaMeters());
    if (!latched && !sums.warning) {
      weighForFinding(satellite.satellite(), sums, design, z, latches);
    } else if (!latched || latches.isFresh()) {
      weighForClearing(satellite.satellite(), sums, design, z, latches);
    }
  }

  private static double factor(ChannelTrack satellite, ChannelEpoch epoch) {
    CarrierNoise noise = epoch.model().carriers().get(satellite.track().arc().key());
    double intervalSeconds = epoch.rate().reportIntervalSeconds();
    return noise == null
        ? CarrierNoise.defaultFactor(satellite.satellite(), intervalSeconds)
        : noise.factor(satellite.satellite(), intervalSeconds);
  }

  private void weighForFinding(
      Satellite satellite, Sums sums, CusumDesign test, double z, Latches latches) {
    sums.sum = test.next(sums.sum, z);
    if (sums.sum <= test.threshold()) {
      return;
    }
    sums.mirror = 0;
    if (settings.carrier() == Response.EXCLUDE) {
      latches.alarm(KIND, satellite, sums.sum, test.threshold());
    } else {
      sums.warning = true;
      latches.warn(KIND, satellite, sums.sum, test.threshold());
    }
  }

  private static void weighForClearing(
      Satellite satellite, Sums sums, CusumDesign test, double z, Latches latches) {
    sums.mirror = Math.max(0, sums.mirror - test.score(z));
    if (sums.mirror > test.threshold()) {
      latches.clear(KIND, satellite, sums.mirror, test.threshold());
      sums.warning = false;
      sums.sum = test.threshold() / 2;
    }
  }

  @Override
  public double meters(ChannelTrack satellite) {
    return satellite.isTestable() ? satellite.meters() : Double.NaN;
  }

  @Override
  public double sigmaMeters(ChannelTrack satellite) {
    return satellite.stateIn(SUMS).factor * satellite.sigmaMeters();
  }

  @Override
  public double statistic(ChannelTrack satellite) {
    Sums sums = satellite.stateIn(SUMS);
    return sums.nanos == 0 || satellite.track().obstacle() != null ? Double.NaN : sums.sum;
  }

  @Override
  public boolean warnsOf(ChannelTrack satellite) {
    return satellite.stateIn(SUMS).warning;
  }

  @Override
  public Reading reading() {
    return reading;
  }
}
