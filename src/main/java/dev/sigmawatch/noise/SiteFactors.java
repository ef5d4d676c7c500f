package dev.sigmawatch.noise;

/** The factors on sigma that follow a satellite's direction and the strength of its two signals. */
public record SiteFactors(SkyFactors sky, SignalFactor first, SignalFactor second) {
  /** The factors of a model that depends on elevation and satellite alone. */
  public static final SiteFactors NONE =
      new SiteFactors(SkyFactors.FLAT, SignalFactor.NONE, SignalFactor.NONE);

  public double at(Measurement measurement) {
    return at(
        measurement.angles().azimuthDeg(),
        measurement.elevationDeg(),
        measurement.firstCn0DbHz(),
        measurement.secondCn0DbHz());
  }

  /** A C/N0 that is not known is NaN. */
  public double at(
      double azimuthDeg, double elevationDeg, double firstCn0DbHz, double secondCn0DbHz) {
    return sky.at(azimuthDeg, elevationDeg)
        * first.at(firstCn0DbHz, elevationDeg)
        * second.at(secondCn0DbHz, elevationDeg);
  }

  /** Whether either signal is weaker than the model covers. */
  public boolean isTooWeak(Measurement measurement) {
    double elevationDeg = measurement.elevationDeg();
    return first.isTooWeak(measurement.firstCn0DbHz(), elevationDeg)
        || second.isTooWeak(measurement.secondCn0DbHz(), elevationDeg);
  }
}
