package dev.sigmawatch.report;

import dev.sigmawatch.calibration.Correlation;
import dev.sigmawatch.calibration.NoiseSurvey;
import dev.sigmawatch.calibration.Residual;
import dev.sigmawatch.calibration.TailCheck;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.Gaussian;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.SampleModel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The figures that show one signal pair's noise beside its model, in both reports. */
final class NoiseFigures {
  private static final int BAND_DEG = 5;
  private static final int MIN_BAND_SAMPLES = 10;

  private NoiseFigures() {}

  static void addTo(Document document, NoiseSurvey survey, NoiseModel whole) {
    PairModel model = whole.pairs().get(survey.key());
    List<Residual> residuals = survey.residuals();
    TailFigure tails =
        new TailFigure(
            residuals.stream().mapToDouble(Residual::z),
            model == null ? Double.NaN : model.tailProbability());
    TailCheck check = survey.tails(model);
    if (model != null && check.fails()) {
      document.warn(survey.key() + ": " + finding(check));
    }
    document
        .body()
        .pageOnly(
            page ->
                page.heading(survey.key().toString())
                    .paragraph(Wording.sentence(finding(check)))
                    .figures(
                        elevation(model, residuals),
                        sky(residuals),
                        tails.chart(),
                        correlation(survey.correlation())));
  }

  /** The result of a tail check, as a clause in lower case. */
  static String finding(TailCheck check) {
    return check.fails()
        ? Text.format(
            "the Gaussian bound does not hold: |z| passed %.1f sigma %d times, where the bound allows about %s",
            check.sigmas(), check.excursions(), Wording.digits(check.allowed(), 2))
        : Text.format(
            "the Gaussian bound holds as far as this data can tell, by a test with a false-alarm probability of %s",
            Wording.digits(TailCheck.FALSE_ALARM, 1));
  }

  private static Chart elevation(@Nullable PairModel model, List<Residual> residuals) {
    Map<Integer, List<Residual>> bands =
        residuals.stream()
            .collect(
                Collectors.groupingBy(
                    one -> (int) (one.angles().elevationDeg() / BAND_DEG),
                    TreeMap::new,
                    Collectors.toList()));
    bands.values().removeIf(band -> band.size() < MIN_BAND_SAMPLES);
    double[] centres =
        bands.keySet().stream().mapToDouble(band -> (band + 0.5) * BAND_DEG).toArray();
    double[] measured =
        bands.values().stream()
            .mapToDouble(
                band ->
                    Math.sqrt(
                        band.stream()
                            .mapToDouble(one -> Math.pow(one.noiseMeters(), 2))
                            .average()
                            .orElseThrow()))
            .toArray();
    double lowestDeg =
        residuals.stream().mapToDouble(one -> one.angles().elevationDeg()).min().orElse(0);
    double[] degrees = IntStream.rangeClosed((int) lowestDeg, 90).asDoubleStream().toArray();
    Chart chart =
        new Chart(
            "Noise against elevation",
            Axis.linear("Elevation (°)").from(0).to(90),
            Axis.linear("Code noise (m)").from(0));
    chart.points("Measured RMS", centres, measured);
    if (model != null) {
      chart.line("Fitted RMS", degrees, map(degrees, model.sigma().rms()::metersAt));
      chart.line(
          "With margin",
          degrees,
          map(degrees, deg -> model.sigma().rms().metersAt(deg) * model.sigma().margin()));
    }
    return chart.dashed("Default curve", degrees, map(degrees, NoiseModel::defaultSigmaMeters));
  }

  private static SkyMap sky(List<Residual> residuals) {
    SkyMap map = new SkyMap("Noise across the sky", "RMS noise (m)");
    residuals.forEach(
        one -> map.add(one.angles().azimuthDeg(), one.angles().elevationDeg(), one.noiseMeters()));
    return map;
  }

  private static Chart correlation(Correlation correlation) {
    double[] lags =
        IntStream.rangeClosed(0, correlation.values().size())
            .mapToDouble(i -> i * correlation.spacingSeconds())
            .toArray();
    return new Chart(
            "Autocorrelation",
            Axis.linear("Time between samples (s)").from(0),
            Axis.linear("Correlation of z").to(1))
        .line("Measured", lags, map(lags, lag -> lag == 0 ? 1 : correlation.at(lag)))
        .horizontal("Independent below", SampleModel.INDEPENDENT);
  }

  private static double[] map(double[] values, DoubleUnaryOperator function) {
    return Arrays.stream(values).map(function).toArray();
  }

  /** The measured tails of z against the Gaussian that must bound them, as a chart. */
  private static final class TailFigure {
    /** So many of the largest values are all drawn. Below them the curve is smooth. */
    private static final int LARGEST_DRAWN = 1000;

    private static final int OTHERS_DRAWN = 400;

    /** How far the Gaussian's tail is drawn, at most. */
    private static final double FARTHEST_Z = 5;

    private final double[] sizes;
    private final double claimedProbability;

    /**
     * {@code claimedProbability} is the tail probability down to which the model claims the bound;
     * NaN if it claims none.
     */
    TailFigure(DoubleStream zs, double claimedProbability) {
      this.sizes = zs.map(Math::abs).sorted().toArray();
      this.claimedProbability = claimedProbability;
    }

    /** The share of the values that are at least as large as this one. */
    private double probability(int index) {
      return (double) (sizes.length - index) / sizes.length;
    }

    Chart chart() {
      int firstLarge = Math.max(0, sizes.length - LARGEST_DRAWN);
      int stride = firstLarge / OTHERS_DRAWN + 1;
      int[] drawn =
          IntStream.range(0, sizes.length)
              .filter(i -> i >= firstLarge || i % stride == 0)
              .toArray();
      double[] zs =
          IntStream.rangeClosed(0, 100)
              .mapToDouble(i -> i * FARTHEST_Z / 100)
              .filter(z -> 2 * Gaussian.tail(z) > 0.1 / sizes.length)
              .toArray();
      return new Chart(
              "Tails against the overbound",
              Axis.linear("|z| (nominal sigmas)").from(0),
              Axis.log("Probability of exceeding").to(1))
          .everyPoint(
              "Measured",
              Arrays.stream(drawn).mapToDouble(i -> sizes[i]).toArray(),
              Arrays.stream(drawn).mapToDouble(this::probability).toArray())
          .dashed(
              "Gaussian overbound", zs, Arrays.stream(zs).map(z -> 2 * Gaussian.tail(z)).toArray())
          .horizontal(Text.format("Calibrated to %.1e", claimedProbability), claimedProbability);
    }
  }
}
