package dev.sigmawatch.monitor.detect;

import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.check.EpochCheck;
import dev.sigmawatch.monitor.check.GateCheck;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.TestedQuantity;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.monitor.track.ChannelEpoch;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.monitor.track.Detector;
import dev.sigmawatch.noise.ChannelModel;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.Observable;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.SmoothedCode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The carrier-smoothed code, on which an aircraft flies. A rise in slow multipath hardly shows in
 * the raw code, but does here.
 */
public final class SmoothedChannel implements ChannelDesign {
  private static final DetectorKind VARIANCE =
      new DetectorKind(
          "smoothed",
          DetectorKind.Scope.SATELLITE,
          "smoothed_cusum",
          null,
          true,
          "the smoothed-code monitor");
  private static final DetectorKind POOLED =
      new DetectorKind(
          "smoothed_station",
          DetectorKind.Scope.STATION,
          "smoothed_station_cusum",
          "smoothed_station_warning",
          true,
          "the smoothed-code station monitor");

  private final MonitorSettings settings;
  private final IntegritySettings integrity;
  private final List<Detector> detectors;

  public SmoothedChannel(MonitorSettings settings, IntegritySettings integrity) {
    this.settings = settings;
    this.integrity = integrity;
    EpochCheck followRawCode = SmoothedChannel::followRawCode;
    detectors =
        List.of(
            new VarianceMonitor(VARIANCE, settings, satellite -> true),
            followRawCode,
            new GateCheck(),
            new PooledMonitor(POOLED, settings, () -> true));
  }

  /**
   * Frozen or weak data must not pass for quiet samples, which would clear a latch. A satellite in
   * alarm on its raw code is in no approach, so its fault is neither reported twice nor let into
   * the filter.
   */
  private static void followRawCode(ChannelEpoch epoch) {
    for (ChannelTrack satellite : epoch.satellites()) {
      ChannelTrack raw = satellite.track().rawCode();
      Withholding check = raw.withheldBy();
      if (check != null && !raw.isTestable()) {
        satellite.withhold(check);
      }
      if (raw.state() == SatelliteState.ALARM) {
        satellite.suspend();
      }
    }
  }

  @Override
  public String name() {
    return DetectorKey.SMOOTHED;
  }

  @Override
  public boolean servesApproaches() {
    return true;
  }

  @Override
  public TestedQuantity quantity() {
    return new TestedQuantity("smoothed code minus carrier", TestedQuantity.Symptom.CODE_ERROR);
  }

  @Override
  public Observable newObservable() {
    return new SmoothedCode(settings.smoothingSeconds());
  }

  @Override
  public List<Detector> detectors() {
    return detectors;
  }

  /**
   * An approach has its station's integrity, so a smoothed sigma that would carry no claim is not
   * used at all.
   */
  @Override
  public ModelTerms terms(NoiseModel model) {
    Map<PairKey, PairModel> usable = new HashMap<>(model.pairs());
    Map<PairKey, PairModel> curves = new HashMap<>();
    Map<PairKey, ChannelModel> own = new HashMap<>();
    model
        .pairs()
        .forEach(
            (key, pair) -> {
              ChannelModel smoothed = pair.channels().get(SmoothedCode.NAME);
              if (smoothed != null && smoothed.noise().isIndependent()) {
                curves.put(key, smoothed.noise());
                own.put(key, smoothed);
              } else {
                Map<String, ChannelModel> others = new HashMap<>(pair.channels());
                others.remove(SmoothedCode.NAME);
                usable.put(key, pair.withChannels(others));
              }
            });
    return ModelTerms.of(model.withPairs(curves), settings, integrity)
        .forChannel(model.withPairs(usable), own, "for the smoothed code of approaches, ");
  }

  /** A pair that is calibrated but has no smoothed sigma gives no value, and never will. */
  @Override
  public SatelliteState state(ChannelTrack satellite, SatelliteState general) {
    boolean lacksSigma =
        !satellite.nominal().calibrated() && satellite.track().rawCode().nominal().calibrated();
    return general == SatelliteState.WARMING && !satellite.isMeasured() && lacksSigma
        ? SatelliteState.UNCALIBRATED
        : general;
  }
}
