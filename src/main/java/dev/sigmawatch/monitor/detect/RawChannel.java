package dev.sigmawatch.monitor.detect;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.check.GateCheck;
import dev.sigmawatch.monitor.check.QuietCheck;
import dev.sigmawatch.monitor.check.RangeCheck;
import dev.sigmawatch.monitor.check.SignalCheck;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.TestedQuantity;
import dev.sigmawatch.monitor.track.Detector;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.Observable;
import dev.sigmawatch.noise.RawCode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The ionosphere-free code minus carrier as the receiver gives it, on which the station's own
 * levels rest.
 */
public final class RawChannel implements ChannelDesign {

  private static final DetectorKind POOLED =
      new DetectorKind(
          "station",
          DetectorKind.Scope.STATION,
          "station_cusum",
          "station_warning",
          true,
          "the station monitor");

  private final MonitorSettings settings;
  private final IntegritySettings integrity;
  private final QuietCheck quiet;
  private final RangeCheck range;
  private final ModelFit modelFit;
  private final List<Detector> detectors;

  /** The {@code added} detectors run after the built-in ones. */
  public RawChannel(
      MonitorSettings settings,
      IntegritySettings integrity,
      RangeCheck range,
      List<Detector> added,
      Consumer<Notice> notices) {
    this.settings = settings;
    this.integrity = integrity;
    this.range = range;
    modelFit = new ModelFit(range);
    quiet = new QuietCheck(notices);
    SmoothingMonitor smoothing = new SmoothingMonitor(notices);
    FastMonitor fast = new FastMonitor(settings, notices);
    detectors =
        new ArrayList<>(
            List.of(
                new VarianceMonitor(
                    DetectorKind.VARIANCE,
                    settings,
                    satellite -> smoothing.allowsClearing() && fast.allowsClearing(satellite)),
                quiet,
                new SignalCheck(),
                new GateCheck(),
                range,
                modelFit,
                smoothing,
                new PooledMonitor(POOLED, settings, smoothing::allowsClearing),
                fast));
    detectors.addAll(added);
  }

  @Override
  public String name() {
    return "";
  }

  @Override
  public TestedQuantity quantity() {
    return TestedQuantity.CODE;
  }

  @Override
  public Observable newObservable() {
    return new RawCode();
  }

  @Override
  public List<Detector> detectors() {
    return detectors;
  }

  @Override
  public ModelTerms terms(NoiseModel model) {
    return ModelTerms.of(model, settings, integrity);
  }

  public QuietCheck quiet() {
    return quiet;
  }

  public RangeCheck range() {
    return range;
  }

  public ModelFit modelFit() {
    return modelFit;
  }
}
