package dev.sigmawatch.monitor;

/**
 * Withholds a satellite whose signal is far weaker than any that was calibrated. Up to that limit a
 * weak signal only raises the sigma; beyond it nobody knows the sigma, so nothing is tested either.
 */
final class SignalDetector implements Detector {
  private static final DetectorKind KIND =
      new DetectorKind(
          "signal",
          DetectorKind.Scope.SATELLITE,
          null,
          null,
          false,
          "the check of signal strength");

  private static final Reading RUNNING = Reading.of(KIND, Double.NaN, Double.NaN, false);

  @Override
  public DetectorKind kind() {
    return KIND;
  }

  @Override
  public void beginEpoch(MonitoredEpoch epoch, LatchKeeper latches) {
    if (!epoch.modelInUse()) {
      return;
    }
    for (MonitoredSatellite satellite : epoch.satellites()) {
      if (satellite.isMeasured() && satellite.nominal().isTooWeak(satellite.measurement())) {
        satellite.withhold(Withholding.SIGNAL);
      }
    }
  }

  @Override
  public Reading reading() {
    return RUNNING;
  }
}
