package dev.sigmawatch.config;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.noise.CarrierNoise;
import dev.sigmawatch.noise.ChannelModel;
import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.FurtherChannel;
import dev.sigmawatch.noise.GaussMarkov;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.Polyline;
import dev.sigmawatch.noise.Prediction;
import dev.sigmawatch.noise.SampleModel;
import dev.sigmawatch.noise.SigmaModel;
import dev.sigmawatch.noise.SignalFactor;
import dev.sigmawatch.noise.SiteFactors;
import dev.sigmawatch.noise.SkyFactors;
import dev.sigmawatch.noise.WhiteningFilter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads a noise model. {@link ModelText} writes one. */
public final class ModelFile {
  /** The format that this release writes, and the newest that it reads. */
  static final int VERSION = 3;

  private static final int MAX_FILTER_ORDER = 60;

  /** The lowest cap on z squared: 3 sigma. A lower one would clip ordinary noise. */
  private static final double LEAST_CAP = 9;

  /**
   * Beyond any pseudorange that a recording can hold, so that every fitted bias and sigma loads.
   */
  private static final double LARGEST_RANGE_METERS = 1e12;

  private static final List<String> NOISE_KEYS =
      List.of(
          "samples",
          "tail_probability",
          "margin",
          "rms_m",
          "unseen_factor",
          "factors",
          "sample_period_s",
          "correlation",
          "correlation_left",
          "cap",
          "sky",
          "first_cn0",
          "second_cn0");

  /** Thrown for a model that a later release wrote. Callers must not treat the file as damaged. */
  public static final class NewerVersionException extends BadInputException {
    private static final long serialVersionUID = 1L;

    NewerVersionException(BadInputException refusal) {
      super(String.valueOf(refusal.getMessage()));
    }
  }

  private ModelFile() {}

  /** Reads the model in this file. An error names the line. */
  public static NoiseModel read(Path file) {
    return parse(file, bytes(file));
  }

  /** A file's content for {@link #parse}. It stops reading soon after the size limit. */
  public static byte[] bytes(Path file) {
    return YamlText.bytes(file);
  }

  /** The model in this content. The path is used only in error messages. */
  public static NoiseModel parse(Path file, byte[] content) {
    YamlNode root = YamlTree.parse(file, content);
    YamlNode version = root.get("model_version");
    if (!version.isPresent()) {
      throw root.error(
          "this is no noise model, as it has no model_version; make one with calibrate");
    }
    if (version.integer(1, Integer.MAX_VALUE) > VERSION) {
      throw new NewerVersionException(
          version.error(
              "this release reads models up to version " + VERSION + "; upgrade sigmawatch"));
    }
    root.allowKeys(
        "model_version",
        "position_ecef_m",
        "antenna",
        "pairs",
        "fast_filters",
        "carriers",
        "prediction",
        "complete");
    if (!root.get("complete").flagOr(false)) {
      throw root.error(
          "the model lacks its last line, 'complete: true', so it has been cut short; copy it again");
    }
    NoiseModel model =
        new NoiseModel(
            root.get("position_ecef_m").isPresent() ? position(root.get("position_ecef_m")) : null,
            root.get("antenna").isPresent() ? root.get("antenna").text() : "",
            byPair(root.get("pairs"), ModelFile::pair),
            byPair(root.get("fast_filters"), ModelFile::filter),
            byPair(root.get("carriers"), ModelFile::carrier),
            root.get("prediction").isPresent() ? prediction(root.get("prediction")) : null);
    if (model.isDefault()) {
      throw root.error("the model holds neither pairs nor fast_filters; make one with calibrate");
    }
    return model;
  }

  private static Prediction prediction(YamlNode node) {
    node.allowKeys("orbits", "position_sigma_m", "zenith_delay_m", "pairs");
    String orbits = node.get("orbits").text();
    if (!List.of("broadcast", "precise").contains(orbits)) {
      throw node.get("orbits").error("expected broadcast or precise");
    }
    return new Prediction(
        rangeSigma(node.get("position_sigma_m")),
        node.get("zenith_delay_m").number(0, 5),
        orbits.equals("precise"),
        byPair(node.get("pairs"), ModelFile::pairRanges));
  }

  private static Prediction.PairRanges pairRanges(YamlNode item) {
    item.allowKeys("constellation", "signals", "bias_m", "unseen_sigma_m", "satellites");
    return new Prediction.PairRanges(
        rangeBias(item),
        rangeSigma(item.get("unseen_sigma_m")),
        bySatellite(
            item.get("satellites"),
            node ->
                new Prediction.SatelliteRange(
                    rangeBias(node.allowKeys("bias_m", "sigma_m")),
                    rangeSigma(node.get("sigma_m")))));
  }

  private static double rangeBias(YamlNode mapping) {
    return mapping.get("bias_m").number(-LARGEST_RANGE_METERS, LARGEST_RANGE_METERS);
  }

  private static double rangeSigma(YamlNode node) {
    return node.number(0.01, LARGEST_RANGE_METERS);
  }

  private static Ecef position(YamlNode node) {
    double[] meters = node.items().stream().mapToDouble(item -> item.number(-1e7, 1e7)).toArray();
    if (meters.length != 3) {
      throw node.error("expected [X, Y, Z] in metres");
    }
    return new Ecef(meters[0], meters[1], meters[2]);
  }

  private static <T> Map<PairKey, T> byPair(YamlNode list, Function<YamlNode, T> reader) {
    Map<PairKey, T> parts = new TreeMap<>();
    for (YamlNode item : list.items()) {
      PairKey key = key(item);
      if (parts.put(key, reader.apply(item)) != null) {
        throw item.error(key + " is listed twice; keep one");
      }
    }
    return Map.copyOf(parts);
  }

  private static PairKey key(YamlNode item) {
    YamlNode name = item.get("constellation");
    Constellation constellation =
        Arrays.stream(Constellation.values())
            .filter(candidate -> candidate.label().equalsIgnoreCase(name.text()))
            .findAny()
            .orElseThrow(() -> name.error("expected GPS, GLONASS, Galileo, BeiDou or QZSS"));
    SignalPair signals = SignalPair.parse(item.get("signals").text());
    if (signals == null) {
      throw item.get("signals").error("expected two signals in different bands, such as 1C+2W");
    }
    return new PairKey(constellation, signals);
  }

  private static PairModel pair(YamlNode item) {
    List<String> keys = new ArrayList<>(List.of("constellation", "signals", "code_bias_m"));
    FurtherChannel.ALL.forEach(channel -> keys.add(channel.name()));
    PairModel raw = noise(item, keys);
    Map<String, ChannelModel> channels = new TreeMap<>();
    for (FurtherChannel channel : FurtherChannel.ALL) {
      YamlNode node = item.get(channel.name());
      if (node.isPresent()) {
        channels.put(
            channel.name(),
            new ChannelModel(
                noise(node, List.of("smoothing_s", "interval_s")),
                node.get("smoothing_s").number(1, 3600),
                node.get("interval_s").number(1e-3, 1e6)));
      }
    }
    return raw.withChannels(channels);
  }

  /** The noise of one observable, in a mapping that may also have these other keys. */
  private static PairModel noise(YamlNode item, List<String> others) {
    item.allowKeys(Stream.concat(others.stream(), NOISE_KEYS.stream()).toArray(String[]::new));
    return new PairModel(
        sigma(item),
        bySatellite(item.get("code_bias_m"), node -> curve(node, -100, 100)),
        item.get("samples").integer(0, Integer.MAX_VALUE),
        item.get("tail_probability").number(0, 1),
        SiteFactorsYaml.read(item),
        sampling(item),
        Map.of());
  }

  private static SampleModel sampling(YamlNode item) {
    YamlNode correlation = item.get("correlation").allowKeys("share", "time_s");
    return new SampleModel(
        item.get("sample_period_s").numberOr(0, 0, 1e6),
        correlation.isPresent()
            ? new GaussMarkov(
                correlation.get("share").number(0, GaussMarkov.LARGEST_SHARE),
                correlation.get("time_s").number(0.1, 1e7))
            : GaussMarkov.NONE,
        item.get("correlation_left").numberOr(0, -1, 1),
        item.get("cap").numberOr(Double.POSITIVE_INFINITY, LEAST_CAP, 1e6));
  }

  private static WhiteningFilter filter(YamlNode item) {
    item.allowKeys(
        "constellation", "signals", "coefficients", "margin", "rms_m", "unseen_factor", "factors");
    List<Double> coefficients =
        item.get("coefficients").items().stream().map(node -> node.number(-100, 100)).toList();
    if (coefficients.isEmpty() || coefficients.size() > MAX_FILTER_ORDER) {
      throw item.get("coefficients").error("expected 1 to " + MAX_FILTER_ORDER + " numbers");
    }
    return new WhiteningFilter(coefficients, sigma(item));
  }

  private static CarrierNoise carrier(YamlNode item) {
    item.allowKeys("constellation", "signals", "interval_s", "factors");
    return new CarrierNoise(
        item.get("interval_s").number(1e-3, 1e6),
        bySatellite(item.get("factors"), ModelFile::factor));
  }

  private static SigmaModel sigma(YamlNode item) {
    return new SigmaModel(
        curve(item.get("rms_m"), 1e-4, 1000),
        bySatellite(item.get("factors"), ModelFile::factor),
        factor(item.get("unseen_factor")),
        factor(item.get("margin")));
  }

  private static double factor(YamlNode node) {
    return node.number(0.01, 100);
  }

  private static <T> Map<Satellite, T> bySatellite(YamlNode mapping, Function<YamlNode, T> reader) {
    Map<Satellite, T> values = new TreeMap<>();
    mapping
        .entries()
        .forEach(
            (name, node) -> {
              Satellite satellite = Satellite.parse(name);
              if (satellite == null || values.put(satellite, reader.apply(node)) != null) {
                throw node.error("expected each key to name another satellite, such as G07");
              }
            });
    return Map.copyOf(values);
  }

  private static <T> SortedMap<Double, T> byElevation(
      YamlNode mapping, Function<YamlNode, T> reader) {
    SortedMap<Double, T> values = new TreeMap<>();
    mapping
        .entries()
        .forEach(
            (elevation, node) -> {
              if (!elevation.matches("([0-8]?[0-9](\\.[0-9]+)?)|90(\\.0+)?")) {
                throw node.error("expected each key to be an elevation from 0 to 90 degrees");
              }
              values.put(Double.parseDouble(elevation), reader.apply(node));
            });
    return values;
  }

  private static ElevationCurve curve(YamlNode mapping, double minMeters, double maxMeters) {
    SortedMap<Double, Double> knots =
        byElevation(mapping, node -> node.number(minMeters, maxMeters));
    if (knots.isEmpty()) {
      throw mapping.error("expected metres by elevation, such as {10: 1.2, 90: 0.3}");
    }
    return ElevationCurve.of(knots);
  }

  /** Reads the sky map and the C/N0 factors of a pair in a model file. Each may be absent. */
  private static final class SiteFactorsYaml {
    private SiteFactorsYaml() {}

    static SiteFactors read(YamlNode pair) {
      return new SiteFactors(
          sky(pair.get("sky")), signal(pair.get("first_cn0")), signal(pair.get("second_cn0")));
    }

    private static SkyFactors sky(YamlNode mapping) {
      SortedMap<Double, List<Double>> rings = ModelFile.byElevation(mapping, SiteFactorsYaml::ring);
      return rings.isEmpty() ? SkyFactors.FLAT : new SkyFactors(rings);
    }

    private static List<Double> ring(YamlNode list) {
      if (list.items().isEmpty()) {
        throw list.error("expected factors at equal steps of azimuth, such as [1, 1.4, 1, 1]");
      }
      return list.items().stream().map(ModelFile::factor).toList();
    }

    private static SignalFactor signal(YamlNode node) {
      if (!node.isPresent()) {
        return SignalFactor.NONE;
      }
      node.allowKeys("usual_dbhz", "factors", "least_db");
      SortedMap<Double, Double> usual =
          ModelFile.byElevation(node.get("usual_dbhz"), value -> value.number(0, 1000));
      if (usual.isEmpty()) {
        throw node.get("usual_dbhz").error("expected dB-Hz by elevation, such as {10: 38, 90: 50}");
      }
      SortedMap<Double, Double> factors = new TreeMap<>();
      node.get("factors")
          .entries()
          .forEach(
              (db, value) -> {
                if (!db.matches("[-+]?[0-9]{1,3}(\\.[0-9]+)?")
                    || factors.put(Double.parseDouble(db), ModelFile.factor(value)) != null) {
                  throw value.error(
                      "expected each key to be another number of decibels, such as -6");
                }
              });
      if (factors.isEmpty()) {
        throw node.get("factors").error("expected factors by decibels, such as {-10: 2, 0: 1}");
      }
      return new SignalFactor(
          new Polyline(usual), new Polyline(factors), node.get("least_db").number(-1000, 0));
    }
  }
}
