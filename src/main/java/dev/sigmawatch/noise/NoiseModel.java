package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import java.math.MathContext;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A station's nominal noise.
 *
 * @param position where it was calibrated, if known. With a prediction, calibration solved for it
 * @param antenna the antenna that it was calibrated with; empty if unknown
 * @param carriers empty in models of versions 1 and 2
 * @param prediction null in models of versions 1 and 2, and where calibration had no orbits
 */
public record NoiseModel(
    @Nullable Ecef position,
    String antenna,
    Map<PairKey, PairModel> pairs,
    Map<PairKey, WhiteningFilter> filters,
    Map<PairKey, CarrierNoise> carriers,
    @Nullable Prediction prediction) {

  /** The precision of a model file. Its position and range biases are in whole millimetres. */
  public static final MathContext FILE_DIGITS = new MathContext(4);

  /** No calibration: every pair is on the default curve. */
  public static final NoiseModel DEFAULT =
      new NoiseModel(null, "", Map.of(), Map.of(), Map.of(), null);

  /** Whether it can predict pseudoranges, which the measured level needs. */
  public boolean predictsRanges() {
    return prediction != null && position != null;
  }

  public boolean isDefault() {
    return pairs.isEmpty() && filters.isEmpty();
  }

  /** The same with other curves for raw code. */
  public NoiseModel withPairs(Map<PairKey, PairModel> others) {
    return new NoiseModel(position, antenna, Map.copyOf(others), filters, carriers, prediction);
  }

  /** Whether any pair of this constellation has a curve. */
  public boolean covers(Constellation constellation) {
    for (PairKey key : pairs.keySet()) {
      if (key.constellation() == constellation) {
        return true;
      }
    }
    return false;
  }

  /** The sigma of an uncalibrated pair, which about covers geodetic stations with a clear sky. */
  public static double defaultSigmaMeters(double elevationDeg) {
    return 0.9 + 4.0 * Math.exp(-elevationDeg / 18);
  }
}
