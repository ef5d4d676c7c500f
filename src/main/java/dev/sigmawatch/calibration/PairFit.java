package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.integrity.Thresholds;
import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.SigmaModel;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The model of one signal pair, with its evidence.
 *
 * @param survey of the data that was kept, against the finished model
 */
public record PairFit(PairKey key, PairModel model, NoiseSurvey survey, List<Omission> omissions) {
  /** Fewer independent samples support no tail probability worth the name. */
  static final int MIN_SAMPLES = 200;

  /**
   * Screening, bias, curve and factors depend on each other, and settle within this many rounds.
   */
  private static final int ROUNDS = 4;

  private static final int BAND_DEG = 10;

  /** A band of elevations with fewer samples has no median to trust. */
  private static final int BAND_SAMPLES = 20;

  /** The independent samples that these tracks would give the monitor. */
  static int samples(List<LoggedArc> tracks, int stride) {
    return tracks.stream().mapToInt(track -> Math.max(0, track.points().size() - stride)).sum()
        / stride;
  }

  /** Null if too few samples are left. */
  static @Nullable PairFit of(PairKey key, List<LoggedArc> tracks, NoiseLog log) {
    int stride = log.stride();
    if (samples(tracks, stride) < MIN_SAMPLES) {
      return null;
    }
    ResidualChains chains = roughStart(tracks, stride);
    List<LoggedArc> kept = tracks;
    for (int round = 1; ; round++) {
      if (key.constellation() == Constellation.BEIDOU) {
        chains =
            new ResidualChains(chains.sigma(), BiasFit.of(kept, chains.sigma(), stride), stride);
      }
      List<Omission> omissions =
          Screening.of(
              tracks, chains, Thresholds.variance(log.usualFacts().integrityCase().monitor()));
      kept = Screening.without(omissions, tracks);
      int samples = samples(kept, stride);
      if (samples < MIN_SAMPLES / 2) {
        return null;
      }
      List<Scatter> scatters =
          chains.residuals(kept).stream()
              .map(
                  one ->
                      new Scatter(
                          one.satellite(),
                          one.angles().elevationDeg(),
                          Math.pow(one.noiseMeters(), 2),
                          1.0 / stride))
              .toList();
      FactorFit factors = new FactorFit(scatters, CurveFit.of(scatters, chains.sigma()));
      chains = chains.with(factors.likeliest());
      if (round == ROUNDS) {
        Overbound bound =
            Overbound.of(chains.residuals(kept).stream().mapToDouble(Residual::z), samples);
        SigmaModel sigma = factors.cautious(bound.marginBeyond(log.spanSeconds()));
        return new PairFit(
            key,
            new PairModel(sigma, Map.copyOf(chains.biases()), samples, bound.tailProbability()),
            NoiseSurvey.of(key, kept, chains.with(sigma), log.spacingSeconds()),
            omissions);
      }
    }
  }

  /**
   * A first curve from medians in bands of elevation, which a fault in a part of the data cannot
   * inflate.
   */
  private static ResidualChains roughStart(List<LoggedArc> tracks, int stride) {
    SortedMap<Double, Double> knots = CurveFit.defaultCurve().knots();
    ResidualChains usual = ResidualChains.onDefaultCurve(stride);
    List<Residual> residuals = usual.residuals(tracks);
    Map<Integer, List<Residual>> bands =
        residuals.stream()
            .collect(Collectors.groupingBy(one -> (int) (one.angles().elevationDeg() / BAND_DEG)));
    knots.replaceAll(
        (knot, meters) -> {
          List<Residual> band = bands.getOrDefault((int) (knot / BAND_DEG), List.of());
          List<Residual> basis = band.size() >= BAND_SAMPLES * stride ? band : residuals;
          return Math.max(
              CurveFit.FLOOR_METERS,
              meters * Quantile.coreSigma(basis.stream().mapToDouble(Residual::z)));
        });
    return usual.with(new SigmaModel(ElevationCurve.of(knots), Map.of(), 1, 1));
  }
}
