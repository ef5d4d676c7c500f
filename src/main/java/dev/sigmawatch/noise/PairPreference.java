package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.SignalPair;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Which signal pair of a satellite is monitored: the first complete one of its constellation's
 * list.
 */
public final class PairPreference {
  private static final Map<Constellation, List<SignalPair>> BUILT_IN =
      new EnumMap<>(Constellation.class);

  // Each entry is two bands with their tracking letters, best first. Widely spaced carriers amplify
  // noise least, but GPS L5 comes last because its phase bias wanders on Block IIF satellites.
  static {
    define(Constellation.GPS, "1CWPY+2WPYD", "1CWPLX+2LXSC", "1CWPLX+5QXI");
    define(Constellation.GLONASS, "1CP+2CP");
    define(Constellation.GALILEO, "1CXB+5QXI", "1CXB+7QXI", "1CXB+8QXI", "1CXB+6CXB");
    define(
        Constellation.BEIDOU,
        "2IXQ+6IXQ",
        "1PXD+5PXD",
        "2IXQ+7IXQ",
        "2IXQ+5PXD",
        "2IXQ+7DPZ",
        "1PXD+6IXQ");
    define(Constellation.QZSS, "1CLXSE+2LXS", "1CLXSE+5QXI");
  }

  /** By constellation index. */
  private final SignalPair[][] pairs = new SignalPair[Constellation.COUNT][0];

  private final NoiseModel model;

  /** The configured lists, or else the built-in ones, with the model's pairs moved to the front. */
  public PairPreference(Map<Constellation, List<SignalPair>> configured, NoiseModel model) {
    this.model = model;
    Map<Constellation, List<SignalPair>> lists = new EnumMap<>(BUILT_IN);
    for (PairKey key : new TreeSet<>(model.pairs().keySet())) {
      lists.put(
          key.constellation(),
          admitting(lists.getOrDefault(key.constellation(), List.of()), key.signals()));
    }
    lists.putAll(configured);
    lists.forEach((system, list) -> pairs[system.index()] = calibratedFirst(system, list));
  }

  private static void define(Constellation constellation, String... entries) {
    List<SignalPair> pairs = new ArrayList<>();
    for (String entry : entries) {
      int plus = entry.indexOf('+');
      for (int first = 1; first < plus; first++) {
        for (int second = plus + 2; second < entry.length(); second++) {
          pairs.add(new SignalPair(signal(entry, 0, first), signal(entry, plus + 1, second)));
        }
      }
    }
    BUILT_IN.put(constellation, List.copyOf(pairs));
  }

  private static Signal signal(String entry, int bandAt, int letterAt) {
    return Signal.of(new String(new char[] {entry.charAt(bandAt), entry.charAt(letterAt)}));
  }

  /** A model may have been calibrated under a configured list, on a pair that is not built in. */
  private static List<SignalPair> admitting(List<SignalPair> listed, SignalPair pair) {
    List<SignalPair> all = new ArrayList<>(listed);
    if (!all.contains(pair)) {
      all.add(pair);
    }
    return all;
  }

  private SignalPair[] calibratedFirst(Constellation constellation, List<SignalPair> listed) {
    return listed.stream()
        .sorted(Comparator.comparing(pair -> !isCalibrated(new PairKey(constellation, pair))))
        .toArray(SignalPair[]::new);
  }

  boolean isCalibrated(PairKey key) {
    return !model.pairs().isEmpty() && model.pairs().containsKey(key);
  }

  /** Null when no listed pair has code and phase on both carriers. */
  public @Nullable SignalPair best(SatelliteObservations observed) {
    if (observed.observations().size() < 2) {
      return null;
    }
    for (SignalPair pair : pairs[observed.satellite().constellation().index()]) {
      if (isComplete(observed.find(pair.first())) && isComplete(observed.find(pair.second()))) {
        return pair;
      }
    }
    return null;
  }

  private static boolean isComplete(@Nullable Observation observation) {
    return observation != null && observation.isComplete();
  }
}
