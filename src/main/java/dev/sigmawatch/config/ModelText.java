package dev.sigmawatch.config;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.SigmaModel;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes a noise model as YAML that a person can read and {@link ModelFile} can load. */
public final class ModelText {
  private static final MathContext DIGITS = new MathContext(4);
  private static final int ITEMS_PER_LINE = 6;

  private final StringBuilder text = new StringBuilder();

  private ModelText() {}

  /** The file's content, headed by the remarks as comments. */
  public static String of(NoiseModel model, List<String> remarks) {
    ModelText writer = new ModelText();
    writer.line(
        "# sigmawatch noise model. Nominal sigma = rms_m at the elevation x factor x margin.");
    remarks.forEach(remark -> writer.line("# " + Text.printable(remark)));
    writer.write(model);
    return writer.text.toString();
  }

  private void write(NoiseModel model) {
    line("model_version: " + ModelFile.VERSION);
    Ecef position = model.position();
    if (position != null) {
      line(
          Text.format(
              "position_ecef_m: [%.2f, %.2f, %.2f]",
              position.xMeters(), position.yMeters(), position.zMeters()));
    }
    if (!model.antenna().isBlank()) {
      line("antenna: '" + Text.printable(model.antenna()).replace("'", "''") + "'");
    }
    line(model.pairs().isEmpty() ? "pairs: []" : "pairs:");
    new TreeMap<>(model.pairs())
        .forEach(
            (key, pair) -> {
              key(key);
              line("    samples: " + pair.samples());
              line("    tail_probability: " + number(pair.tailProbability()));
              sigma(pair.sigma());
              if (!pair.codeBiases().isEmpty()) {
                line("    code_bias_m:");
                new TreeMap<>(pair.codeBiases())
                    .forEach((satellite, bias) -> curve("      " + satellite, bias));
              }
            });
    line(model.filters().isEmpty() ? "fast_filters: []" : "fast_filters:");
    new TreeMap<>(model.filters())
        .forEach(
            (key, filter) -> {
              key(key);
              flow(
                  "    coefficients: [",
                  filter.coefficients().stream().map(ModelText::number).toList(),
                  "]");
              sigma(filter.sigma());
            });
    // YAML that is cut short is often still YAML, and half a model must not load.
    line("complete: true");
  }

  private void key(PairKey key) {
    line("  - constellation: " + key.constellation().label());
    line("    signals: " + key.signals());
  }

  private void sigma(SigmaModel sigma) {
    line("    margin: " + number(sigma.margin()));
    curve("    rms_m", sigma.rms());
    line("    unseen_factor: " + number(sigma.unseenFactor()));
    mapping("    factors", new TreeMap<>(sigma.factors()));
  }

  private void curve(String name, ElevationCurve curve) {
    mapping(name, curve.knots());
  }

  private void mapping(String name, Map<?, Double> values) {
    List<String> items =
        values.entrySet().stream()
            .map(
                entry ->
                    (entry.getKey() instanceof Double degrees ? number(degrees) : entry.getKey())
                        + ": "
                        + number(entry.getValue()))
            .toList();
    flow(name + ": {", items, "}");
  }

  private void flow(String opening, List<String> items, String closing) {
    text.append(opening);
    for (int i = 0; i < items.size(); i++) {
      String separator = i % ITEMS_PER_LINE == 0 ? ",\n" + " ".repeat(opening.length()) : ", ";
      text.append(i == 0 ? "" : separator).append(items.get(i));
    }
    line(closing);
  }

  private void line(String content) {
    text.append(content).append('\n');
  }

  private static String number(double value) {
    return BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros().toPlainString();
  }
}
