package dev.sigmawatch.monitor;

import dev.sigmawatch.integrity.MonitorSettings;
import org.jspecify.annotations.Nullable;

/**
 * The gate. The CUSUM sees one epoch in a sample period, and this sees every one: a satellite whose
 * noise is beyond the gate is left out of that epoch.
 */
final class GateDetector implements Detector {
  private static final DetectorKind KIND =
      new DetectorKind("gate", DetectorKind.Scope.SATELLITE, null, null, false, "the gate");

  private final Reading reading;
  private boolean burst;

  GateDetector(MonitorSettings settings) {
    reading = Reading.of(KIND, Double.NaN, settings.gateSigmas(), false);
  }

  @Override
  public DetectorKind kind() {
    return KIND;
  }

  @Override
  public void beginEpoch(MonitoredEpoch epoch, LatchKeeper latches) {
    int candidates = 0;
    int gated = 0;
    for (MonitoredSatellite satellite : epoch.satellites()) {
      if (!satellite.isLive() || Double.isNaN(satellite.z())) {
        continue;
      }
      if (satellite.isGated()) {
        satellite.withhold(Withholding.GATE);
      }
      if (!latches.isLatched(satellite.satellite())
          && (satellite.nominal().calibrated() || !epoch.modelInUse())) {
        candidates++;
        gated += satellite.isGated() ? 1 : 0;
      }
    }
    // With a third beyond the gate, those inside it are no better: they only drew smaller values.
    burst = gated >= 2 && 3 * gated >= candidates;
    if (burst) {
      epoch.satellites().forEach(MonitoredSatellite::keepOutOfConstant);
    }
  }

  @Override
  public Reading reading() {
    return reading;
  }

  @Override
  public @Nullable Reason objection() {
    return burst ? Reason.NOISE_BURST : null;
  }
}
