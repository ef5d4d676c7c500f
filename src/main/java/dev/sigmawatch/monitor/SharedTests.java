package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.CusumDesign;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.integrity.Thresholds;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.OneSecondChanges;
import dev.sigmawatch.noise.WhiteningFilter;
import org.jspecify.annotations.Nullable;

/**
 * What the satellites of one station share: settings, model, and the tests that pool their samples.
 */
final class SharedTests {
  final MonitorSettings settings;
  final double bufferRatio;
  final CusumDesign varianceDesign;
  final BlindnessWatch blindness = new BlindnessWatch();
  SiteMonitor site;
  NoiseModel model;

  /**
   * Whether the model has a curve for any pair in view. If so, satellites on other pairs are not
   * used.
   */
  boolean modelInUse;

  /** Null while the fast monitor is off. */
  @Nullable CusumDesign fastDesign;

  @Nullable String fastOffReason;

  SharedTests(MonitorSettings settings, IntegritySettings integrity, NoiseModel model) {
    this.settings = settings;
    this.bufferRatio = integrity.bufferRatio();
    this.varianceDesign = Thresholds.variance(settings);
    this.site = new SiteMonitor(settings, MonitorState.EMPTY);
    this.model = model;
    this.modelInUse = !model.pairs().isEmpty();
  }

  /** Turns the fast monitor on or off to suit the model and the data. */
  void chooseFast(double intervalSeconds, boolean anyFilterInView) {
    if (settings.fast() == Response.OFF) {
      fastOffReason = "monitor.fast is off";
    } else if (model.filters().isEmpty()) {
      fastOffReason =
          "the model has no whitening filter; calibrate on 7 minutes or more of 1 Hz data";
    } else if (Double.isNaN(intervalSeconds)) {
      fastOffReason = "the data rate is not known yet";
    } else if (!OneSecondChanges.suits(intervalSeconds)) {
      fastOffReason = "the model has a filter for 1 Hz, and the data has no epoch every second";
    } else {
      fastOffReason =
          anyFilterInView ? null : "the model has no filter for the signal pairs in view";
    }
    if (fastOffReason != null) {
      fastDesign = null;
    } else if (fastDesign == null) {
      fastDesign = Thresholds.fast(settings, WhiteningFilter.INTERVAL_SECONDS);
    }
  }

  /** Takes a sample that was due. One picked between samples for its size would skew the pool. */
  void pool(Satellite satellite, double z, double change, boolean calibrated, Findings findings) {
    if (calibrated) {
      blindness.add(satellite, z, change);
    }
    if (calibrated || !modelInUse) {
      site.add(satellite, z, blindness.trustsQuiet(), findings);
    }
  }
}
