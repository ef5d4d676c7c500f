package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.RangeFit;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Watches whether the last day's samples still fit the model. It widens σ_d where the range
 * residuals have outgrown it, and says when the model has aged.
 */
final class ModelFit {
  /** The name of the satellites' mean squares in saved state. */
  private static final String SAVED_AS = "prediction";

  /** A satellite gives about this many samples in a day. */
  private static final double SATELLITE_MEMORY = 120;

  /** The same for a constellation. */
  private static final double CONSTELLATION_MEMORY = 3000;

  /** So that one faulty satellite does not pass for its constellation. */
  private static final double LARGEST_SIGMAS = 3;

  /**
   * Satellites of one generation drift together, which adds more to a position than independent
   * errors of their size.
   */
  private static final double SATELLITE_MARGIN = 1.25;

  /**
   * The model has aged once the noise has this RMS in the model's sigmas. False alarms then come
   * thirty times as often as designed.
   */
  private static final double AGED_NOISE_RMS = 1.1;

  /** The same for the range residuals. Below it, widening σ_d costs little. */
  private static final double AGED_RANGE_RMS = 1.5;

  /** It stays aged until both are below this share of their limits. */
  private static final double RECOVERED_SHARE = 0.9;

  private final BySatellite<RunningMean> rangeSquareMeters = new BySatellite<>();
  private final RunningMean[] rangeSquares = new RunningMean[Constellation.COUNT];
  private final RunningMean[] noiseSquares = new RunningMean[Constellation.COUNT];
  private @Nullable String aged;

  /**
   * A weighted mean over about so many samples. It starts from a few zeros, so that a single sample
   * moves it little.
   */
  private static final class RunningMean {
    private final double memory;
    private double weight;
    private long samples;
    double value;

    RunningMean(double memory) {
      this.memory = memory;
      weight = memory / 50;
    }

    void add(double sample, double sampleWeight) {
      samples++;
      weight += sampleWeight - weight / memory;
      value += (sample - value) * sampleWeight / weight;
    }

    double root() {
      return Math.sqrt(Math.max(0, value));
    }

    /** Whether it rests on a third of a day or more. */
    boolean isSettled() {
      return samples >= memory / 3;
    }
  }

  ModelFit() {
    forget();
  }

  /** Starts afresh, for another model. */
  void forget() {
    rangeSquareMeters.clear();
    Arrays.setAll(rangeSquares, unused -> new RunningMean(CONSTELLATION_MEMORY));
    Arrays.setAll(noiseSquares, unused -> new RunningMean(CONSTELLATION_MEMORY));
    aged = null;
  }

  /** Takes a regular sample of a satellite that is in use, with its range if it has one. */
  void add(MonitoredSatellite satellite, @Nullable SatelliteRange range) {
    if (!satellite.nominal().calibrated()) {
      return;
    }
    double z = Math.min(LARGEST_SIGMAS, Math.abs(satellite.innovation()));
    noiseSquares[satellite.satellite().constellation().index()].add(z * z, 1);
    RangeFit.Row row = range == null ? null : range.row;
    if (range != null
        && row != null
        && range.isPredicted()
        && range.ageingMeters == 0
        && Double.isFinite(row.sigmaMeters())) {
      addRange(range, row.residualMeters());
    }
    aged = findAgeing(aged == null ? 1 : RECOVERED_SHARE);
  }

  /** The residual also holds the error of the arc's constant, so a young arc tells little. */
  private void addRange(SatelliteRange range, double residualMeters) {
    int system = range.constellation().index();
    double modelVariance = range.modelSigmaMeters * range.modelSigmaMeters;
    double nominalVariance = range.satellite.constantVariance();
    // The model's sigmas have a margin, so the constant's true variance is a share of the nominal.
    double constantVariance = noiseSquares[system].value * nominalVariance;
    double square = residualMeters * residualMeters;
    double largestSquare = LARGEST_SIGMAS * LARGEST_SIGMAS * (modelVariance + nominalVariance);
    RunningMean own = meanOf(range.satellite.satellite());
    own.add(square - constantVariance, weight(Math.max(modelVariance, own.value), nominalVariance));
    rangeSquares[system].add(
        (Math.min(largestSquare, square) - constantVariance) / modelVariance,
        weight(modelVariance, nominalVariance));
  }

  /** The inverse of a squared residual's variance, scaled to 1 for a constant without error. */
  private static double weight(double predictionVariance, double constantVariance) {
    double share = predictionVariance / (predictionVariance + constantVariance);
    return share * share;
  }

  private RunningMean meanOf(Satellite satellite) {
    RunningMean mean = rangeSquareMeters.get(satellite);
    if (mean == null) {
      mean = new RunningMean(SATELLITE_MEMORY);
      rangeSquareMeters.put(satellite, mean);
    }
    return mean;
  }

  /** The model's σ_d, raised to what the satellite or its constellation has lately shown. */
  double widen(SatelliteRange range) {

    double factor = Math.max(1, rangeSquares[range.constellation().index()].root());
    RunningMean own = rangeSquareMeters.get(range.satellite.satellite());
    return Math.max(
        factor * range.modelSigmaMeters, own == null ? 0 : SATELLITE_MARGIN * own.root());
  }

  private @Nullable String findAgeing(double shareOfLimit) {
    for (Constellation system : Constellation.values()) {
      RunningMean noise = noiseSquares[system.index()];
      if (noise.isSettled() && noise.root() > shareOfLimit * AGED_NOISE_RMS) {
        return "the code noise of " + system.label() + " has outgrown the model";
      }
      RunningMean ranges = rangeSquares[system.index()];
      if (ranges.isSettled() && ranges.root() > shareOfLimit * AGED_RANGE_RMS) {
        return "the range residuals of "
            + system.label()
            + " have outgrown the model, so the levels are widened";
      }
    }
    return null;
  }

  /** How the last day differs from the model, as a clause; null while the model fits. */
  @Nullable String aged() {
    return aged;
  }

  void save(Map<DetectorKey, Double> sums) {
    rangeSquareMeters.forEach(
        (satellite, mean) ->
            sums.put(new DetectorKey(SAVED_AS, satellite), Math.max(0, mean.value)));
  }

  void restore(MonitorState state) {
    state
        .satelliteSums(SAVED_AS)
        .forEach(
            (satellite, squareMeters) -> {
              RunningMean mean = meanOf(satellite);
              mean.value = squareMeters;
              mean.weight = SATELLITE_MEMORY / 4;
            });
  }
}
