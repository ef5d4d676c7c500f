package dev.sigmawatch.config;

import dev.sigmawatch.noise.Polyline;
import dev.sigmawatch.noise.SignalFactor;
import dev.sigmawatch.noise.SiteFactors;
import dev.sigmawatch.noise.SkyFactors;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Reads the sky map and the C/N0 factors of a pair in a model file. Each may be absent. */
final class SiteFactorsYaml {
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
                throw value.error("expected each key to be another number of decibels, such as -6");
              }
            });
    if (factors.isEmpty()) {
      throw node.get("factors").error("expected factors by decibels, such as {-10: 2, 0: 1}");
    }
    return new SignalFactor(
        new Polyline(usual), new Polyline(factors), node.get("least_db").number(-1000, 0));
  }
}
