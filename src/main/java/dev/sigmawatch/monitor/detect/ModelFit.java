package dev.sigmawatch.monitor.detect;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.integrity.RangeFit;
import dev.sigmawatch.monitor.check.RangeCheck;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.track.ChannelEpoch;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.monitor.track.SatelliteRange;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Watches whether the last day's samples still fit the model. It widens σ_d where the range
 * residuals have outgrown it, and says when the model has aged.
 */
public final class ModelFit implements SampleTest {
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

  /** Each satellite's mean squared residual, in square metres. */
  private static final ChannelTrack.Slot<RunningMean> OWN =
      new ChannelTrack.Slot<>(() -> new RunningMean(SATELLITE_MEMORY));

  private final RunningMean[] rangeSquares = new RunningMean[Constellation.COUNT];
  private final RunningMean[] noiseSquares = new RunningMean[Constellation.COUNT];
  private final RangeCheck rangeCheck;
  private @Nullable String aged;

  /** Null after a sample, until a report asks for it again. */
  private @Nullable Map<Constellation, Double> zRms;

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
      forget();
    }

    void forget() {
      weight = memory / 50;
      samples = 0;
      value = 0;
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

  ModelFit(RangeCheck rangeCheck) {
    this.rangeCheck = rangeCheck;
    onModelChanged(List.of());
  }

  @Override
  public void onModelChanged(List<ChannelTrack> satellites) {
    satellites.forEach(satellite -> satellite.stateIn(OWN).forget());
    Arrays.setAll(rangeSquares, unused -> new RunningMean(CONSTELLATION_MEMORY));
    Arrays.setAll(noiseSquares, unused -> new RunningMean(CONSTELLATION_MEMORY));
    aged = null;
    zRms = null;
  }

  /** Takes the regular samples of the calibrated satellites that are in use. */
  @Override
  public void test(ChannelTrack satellite, ChannelEpoch epoch) {
    if (satellite.sample() != ChannelTrack.Sample.REGULAR
        || !satellite.nominal().calibrated()
        || satellite.withheldBy() != null
        || !epoch.latches().isFresh()
        || epoch.latches().isLatched(satellite.satellite())) {
      return;
    }
    double z = Math.min(LARGEST_SIGMAS, Math.abs(satellite.sampler().innovation()));
    noiseSquares[satellite.track().constellation().index()].add(z * z, 1);
    zRms = null;
    SatelliteRange range = satellite.track().range();
    RangeFit.Row row = range.row();
    if (row != null
        && range.isPredicted()
        && range.ageingMeters() == 0
        && Double.isFinite(row.sigmaMeters())) {
      addRange(satellite, range.modelSigmaMeters(), row.residualMeters());
    }
    aged = findAgeing(aged == null ? 1 : RECOVERED_SHARE);
  }

  /** The residual also holds the error of the arc's constant, so a young arc tells little. */
  private void addRange(ChannelTrack satellite, double modelSigmaMeters, double residualMeters) {
    int system = satellite.track().constellation().index();
    double modelVariance = modelSigmaMeters * modelSigmaMeters;
    double nominalVariance = satellite.sampler().constantVariance();
    // The model's sigmas have a margin, so the constant's true variance is a share of the nominal.
    double constantVariance = noiseSquares[system].value * nominalVariance;
    double square = residualMeters * residualMeters;
    double largestSquare = LARGEST_SIGMAS * LARGEST_SIGMAS * (modelVariance + nominalVariance);
    RunningMean own = satellite.stateIn(OWN);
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

  /**
   * Gives each satellite the model's σ_d, raised to what it or its constellation has shown before
   * this epoch.
   */
  @Override
  public void prepare(ChannelEpoch epoch) {
    for (ChannelTrack satellite : epoch.satellites()) {
      SatelliteRange range = satellite.track().range();
      if (rangeCheck.predictsMost() && range.isPredicted() && range.row() != null) {
        double factor = Math.max(1, rangeSquares[satellite.track().constellation().index()].root());
        double meters =
            Math.max(
                factor * range.modelSigmaMeters(),
                SATELLITE_MARGIN * satellite.stateIn(OWN).root());
        range.setPredictionSigmaMeters(meters + range.ageingMeters());
      }
    }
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
  public @Nullable String aged() {
    return aged;
  }

  /**
   * The RMS of the noise in nominal sigmas, for each constellation that has 1,000 samples or more.
   */
  public Map<Constellation, Double> zRms() {
    if (zRms == null) {
      Map<Constellation, Double> settled = new EnumMap<>(Constellation.class);
      for (Constellation system : Constellation.values()) {
        RunningMean noise = noiseSquares[system.index()];
        if (noise.isSettled()) {
          settled.put(system, noise.root());
        }
      }
      zRms = Collections.unmodifiableMap(settled);
    }
    return zRms;
  }

  @Override
  public void save(List<ChannelTrack> satellites, Map<DetectorKey, Double> sums) {
    for (ChannelTrack satellite : satellites) {
      double squareMeters = satellite.stateIn(OWN).value;
      if (squareMeters > 0) {
        sums.put(new DetectorKey(SAVED_AS, satellite.satellite()), squareMeters);
      }
    }
  }

  @Override
  public void restore(ChannelTrack satellite, String name, double squareMeters) {
    if (name.equals(SAVED_AS)) {
      satellite.stateIn(OWN).value = squareMeters;
      satellite.stateIn(OWN).weight = SATELLITE_MEMORY / 4;
    }
  }
}
