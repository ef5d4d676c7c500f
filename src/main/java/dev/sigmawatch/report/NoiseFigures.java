package dev.sigmawatch.report;

import dev.sigmawatch.calibration.Correlation;
import dev.sigmawatch.calibration.NoiseSurvey;
import dev.sigmawatch.calibration.Residual;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairModel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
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
    if (model != null && tails.fails()) {
      document.warn(survey.key() + ": " + tails.finding());
    }
    document
        .body()
        .pageOnly(
            page ->
                page.heading(survey.key().toString())
                    .paragraph(Wording.sentence(tails.finding()))
                    .figures(
                        elevation(model, residuals),
                        sky(residuals),
                        tails.chart(),
                        correlation(survey.correlation())));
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
        .horizontal("Independent below", Correlation.INDEPENDENT);
  }

  private static double[] map(double[] values, DoubleUnaryOperator function) {
    return Arrays.stream(values).map(function).toArray();
  }
}
