package dev.sigmawatch.noise;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Names a noise model by the values that its file holds, at the precision to which a file is
 * written. Comments, order and layout do not matter, and writing a model does not change its id.
 *
 * <p>Clients approve a model by its id. So hash a new key of the file only where it is present.
 */
public final class ModelId {
  /** Many stations, and every trial of a campaign, share one model. */
  private static final Map<NoiseModel, String> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final ContentHash hash = new ContentHash();

  private ModelId() {}

  /** Sixteen hex digits of a SHA-256. Null for the default curve. */
  public static @Nullable String of(NoiseModel model) {
    return model.isDefault() ? null : KNOWN.computeIfAbsent(model, key -> new ModelId().model(key));
  }

  private String model(NoiseModel model) {
    Ecef position = model.position();
    if (position != null) {
      millimetres("position_ecef_m", position.xMeters(), position.yMeters(), position.zMeters());
    }
    hash.text("antenna").text(model.antenna().isBlank() ? "" : Text.printable(model.antenna()));
    mapping("pairs", model.pairs(), this::pair);
    mapping(
        "fast_filters",
        model.filters(),
        filter -> {
          numbers("coefficients", filter.coefficients());
          sigma(filter.sigma());
        });
    if (!model.carriers().isEmpty()) {
      mapping("carriers", model.carriers(), this::carrier);
    }
    if (model.prediction() != null) {
      prediction(model.prediction());
    }
    return hash.id();
  }

  private void pair(PairModel pair) {
    hash.text("samples").numbers(pair.samples());
    number("tail_probability", pair.tailProbability());
    sampling(pair.sampling());
    sigma(pair.sigma());
    mapping("code_bias_m", pair.codeBiases(), bias -> curve("bias", bias.knots()));
    signal("first_cn0", pair.site().first());
    signal("second_cn0", pair.site().second());
    mapping("sky", pair.site().sky().rings(), ring -> numbers("ring", ring));
    mapping(
        "channels",
        pair.channels(),
        channel -> {
          number("smoothing_s", channel.smoothingSeconds());
          number("interval_s", channel.intervalSeconds());
          pair(channel.noise());
        });
  }

  private void carrier(CarrierNoise noise) {
    number("interval_s", noise.intervalSeconds());

    mapping("factors", noise.factors(), factor -> hash.number(rounded(factor)));
  }

  private void sampling(SampleModel sampling) {
    number("sample_period_s", sampling.periodSeconds());
    if (!sampling.correlation().isNone()) {
      number("share", sampling.correlation().share());
      number("time_s", sampling.correlation().timeSeconds());
    }
    number("correlation_left", sampling.correlationLeft());
    number("cap", sampling.cap());
  }

  private void sigma(SigmaModel sigma) {
    number("margin", sigma.margin());
    curve("rms_m", sigma.rms().knots());
    number("unseen_factor", sigma.unseenFactor());
    mapping("factors", sigma.factors(), factor -> hash.number(rounded(factor)));
  }

  private void signal(String key, SignalFactor signal) {
    if (!signal.isNone()) {
      hash.text(key);
      curve("usual_dbhz", signal.usualDbHz().knots());
      curve("factors", signal.factors().knots());
      number("least_db", signal.leastDb());
    }
  }

  private void prediction(Prediction prediction) {
    hash.text("orbits").text(prediction.preciseOrbits() ? "precise" : "broadcast");
    number("position_sigma_m", prediction.positionSigmaMeters());
    number("zenith_delay_m", prediction.zenithDelayMeters());
    mapping(
        "pairs",
        prediction.pairs(),
        pair -> {
          millimetres("bias_m", pair.biasMeters());
          number("unseen_sigma_m", pair.unseenSigmaMeters());
          mapping(
              "satellites",
              pair.satellites(),
              satellite -> {
                millimetres("bias_m", satellite.biasMeters());
                number("sigma_m", satellite.sigmaMeters());
              });
        });
  }

  private void curve(String key, Map<Double, Double> knots) {
    mapping(key, knots, value -> hash.number(rounded(value)));
  }

  /** The entries' keys are numbers, or print as the file spells them. */
  private <V> void mapping(String key, Map<?, V> entries, Consumer<V> values) {
    hash.text(key).numbers(entries.size());
    new TreeMap<>(entries)
        .forEach(
            (name, value) -> {
              if (name instanceof Double number) {
                hash.number(rounded(number));
              } else {
                hash.text(name.toString());
              }
              values.accept(value);
            });
  }

  private void number(String key, double value) {
    hash.text(key).number(rounded(value));
  }

  private void numbers(String key, List<Double> values) {
    hash.text(key);
    values.forEach(value -> hash.number(rounded(value)));
  }

  private void millimetres(String key, double... meters) {
    hash.text(key);
    for (double value : meters) {
      hash.number(BigDecimal.valueOf(value).setScale(3, RoundingMode.HALF_UP).doubleValue());
    }
  }

  private static double rounded(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(NoiseModel.FILE_DIGITS).doubleValue()
        : value;
  }
}
