package dev.sigmawatch.config;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.noise.CarrierNoise;
import dev.sigmawatch.noise.ChannelModel;
import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.FurtherChannel;
import dev.sigmawatch.noise.GaussMarkov;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.Prediction;
import dev.sigmawatch.noise.SampleModel;
import dev.sigmawatch.noise.SigmaModel;
import dev.sigmawatch.noise.SignalFactor;
import dev.sigmawatch.noise.SkyFactors;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Writes a noise model as YAML that a person can read and {@link ModelFile} can load. */
public final class ModelText {

  private static final int ITEMS_PER_LINE = 6;
  private static final int FACTORS_PER_LINE = 12;

  private final StringBuilder text = new StringBuilder();

  private ModelText() {}

  /** The file's content, headed by the remarks as comments. */
  public static String of(NoiseModel model, List<String> remarks) {
    ModelText writer = new ModelText();
    writer.line(
        "# sigmawatch noise model. Nominal sigma = rms_m at the elevation x factor x sky x C/N0 factors x margin.");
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
              "position_ecef_m: [%.3f, %.3f, %.3f]",
              position.xMeters(), position.yMeters(), position.zMeters()));
    }
    if (!model.antenna().isBlank()) {
      line("antenna: '" + Text.printable(model.antenna()).replace("'", "''") + "'");
    }
    line(model.pairs().isEmpty() ? "pairs: []" : "pairs:");
    new TreeMap<>(model.pairs()).forEach(this::pair);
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
    if (!model.carriers().isEmpty()) {
      line("carriers:  # factors on the typical sigma of the carrier's change, with their margin");
      new TreeMap<>(model.carriers()).forEach(this::carrier);
    }
    if (model.prediction() != null) {
      prediction(model.prediction());
    }
    // Truncated YAML is often still valid, so the reader requires this last line.
    line("complete: true");
  }

  private void carrier(PairKey key, CarrierNoise noise) {
    key(key);
    line("    interval_s: " + number(noise.intervalSeconds()));

    mapping("    factors", new TreeMap<>(noise.factors()));
  }

  private void prediction(Prediction prediction) {
    line("prediction:  # of the pseudoranges from position_ecef_m, for the measured level");
    line("  orbits: " + (prediction.preciseOrbits() ? "precise" : "broadcast"));
    line("  position_sigma_m: " + number(prediction.positionSigmaMeters()));
    line("  zenith_delay_m: " + number(prediction.zenithDelayMeters()));
    line("  pairs:");
    new TreeMap<>(prediction.pairs()).forEach(this::pairRanges);
  }

  private void pairRanges(PairKey key, Prediction.PairRanges pair) {
    key(key);
    line(Text.format("    bias_m: %.3f", pair.biasMeters()));
    line("    unseen_sigma_m: " + number(pair.unseenSigmaMeters()));
    line(pair.satellites().isEmpty() ? "    satellites: {}" : "    satellites:");
    new TreeMap<>(pair.satellites())
        .forEach(
            (satellite, own) ->
                line(
                    Text.format(
                        "      %s: {bias_m: %.3f, sigma_m: %s}",
                        satellite, own.biasMeters(), number(own.sigmaMeters()))));
  }

  private void pair(PairKey key, PairModel pair) {
    key(key);
    noise(pair);
    for (FurtherChannel channel : FurtherChannel.ALL) {
      ChannelModel model = pair.channels().get(channel.name());
      if (model == null) {
        continue;
      }
      line("    " + channel.name() + ":  # the same for " + channel.description());
      ModelText inner = new ModelText();
      inner.line("    smoothing_s: " + number(model.smoothingSeconds()));
      inner.line("    interval_s: " + number(model.intervalSeconds()));
      inner.noise(model.noise());
      text.append(inner.text.toString().indent(2));
    }
  }

  private void noise(PairModel pair) {
    line("    samples: " + pair.samples());
    line("    tail_probability: " + number(pair.tailProbability()));
    sampling(pair.sampling());
    sigma(pair.sigma());
    if (!pair.codeBiases().isEmpty()) {
      line("    code_bias_m:");
      new TreeMap<>(pair.codeBiases())
          .forEach((satellite, bias) -> curve("      " + satellite, bias));
    }
    signal("first_cn0", pair.site().first());
    signal("second_cn0", pair.site().second());
    if (!pair.site().sky().equals(SkyFactors.FLAT)) {
      line("    sky:  # by elevation, factors at equal steps of azimuth, clockwise from north");
      pair.site().sky().rings().forEach(this::ring);
    }
  }

  private void sampling(SampleModel sampling) {
    if (sampling.periodSeconds() > 0) {
      line("    sample_period_s: " + number(sampling.periodSeconds()));
    }
    GaussMarkov correlation = sampling.correlation();
    if (!correlation.isNone()) {
      line(
          Text.format(
              "    correlation: {share: %s, time_s: %s}",
              number(correlation.share()), number(correlation.timeSeconds())));
    }
    if (sampling.correlationLeft() != 0) {
      line("    correlation_left: " + number(sampling.correlationLeft()));
    }
    if (Double.isFinite(sampling.cap())) {
      line("    cap: " + number(sampling.cap()));
    }
  }

  private void signal(String name, SignalFactor signal) {
    if (!signal.isNone()) {
      line("    " + name + ":");
      mapping("      usual_dbhz", signal.usualDbHz().knots());
      mapping("      factors", signal.factors().knots());
      line("      least_db: " + number(signal.leastDb()));
    }
  }

  /** Each line names the azimuths that it covers, so that a direction can be found and edited. */
  private void ring(double elevationDeg, List<Double> factors) {
    String opening = "      " + number(elevationDeg) + ": [";
    double stepDeg = 360.0 / factors.size();
    for (int from = 0; from < factors.size(); from += FACTORS_PER_LINE) {
      int to = Math.min(factors.size(), from + FACTORS_PER_LINE);
      line(
          (from == 0 ? opening : " ".repeat(opening.length()))
              + factors.subList(from, to).stream()
                  .map(ModelText::aligned)
                  .collect(Collectors.joining(", "))
              + (to == factors.size() ? "]" : ",")
              + Text.format("  # %.0f to %.0f", from * stepDeg, (to - 1) * stepDeg));
    }
  }

  /** With two decimals at least, so that a ring's factors stand in columns. */
  private static String aligned(double factor) {
    BigDecimal digits = new BigDecimal(number(factor));
    return digits.setScale(Math.max(2, digits.scale())).toPlainString();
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
    return BigDecimal.valueOf(value)
        .round(NoiseModel.FILE_DIGITS)
        .stripTrailingZeros()
        .toPlainString();
  }
}
