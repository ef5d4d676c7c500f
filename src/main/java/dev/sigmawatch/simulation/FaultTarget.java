package dev.sigmawatch.simulation;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The satellites and constellations that a fault affects. Two empty lists mean all. */
public record FaultTarget(List<Satellite> satellites, List<Constellation> constellations) {
  public static final FaultTarget ALL = new FaultTarget(List.of(), List.of());

  public FaultTarget {
    satellites = satellites.stream().distinct().toList();
    constellations = constellations.stream().distinct().toList();
  }

  public static FaultTarget of(List<Satellite> satellites) {
    return new FaultTarget(satellites, List.of());
  }

  public static FaultTarget of(Constellation constellation) {
    return new FaultTarget(List.of(), List.of(constellation));
  }

  /** Reads {@code all}, or a list such as {@code G07,E12,R}. Null for anything else. */
  static @Nullable FaultTarget parse(String text) {
    if (text.equalsIgnoreCase("all")) {
      return ALL;
    }
    List<Satellite> satellites = new ArrayList<>();
    List<Constellation> constellations = new ArrayList<>();
    for (String word : text.split(",", -1)) {
      String name = word.strip().toUpperCase(Locale.ROOT);
      Satellite satellite = Satellite.parse(name);
      Constellation constellation =
          name.length() == 1 ? Constellation.ofLetter(name.charAt(0)) : null;
      if (satellite != null) {
        satellites.add(satellite);
      } else if (constellation != null) {
        constellations.add(constellation);
      } else {
        return null;
      }
    }
    return new FaultTarget(satellites, constellations);
  }

  public boolean isAll() {
    return satellites.isEmpty() && constellations.isEmpty();
  }

  public boolean contains(Satellite satellite) {
    return isAll()
        || satellites.contains(satellite)
        || constellations.contains(satellite.constellation());
  }

  /** A target for each satellite and constellation that this one names; for all, itself. */
  public List<FaultTarget> parts() {
    return isAll()
        ? List.of(this)
        : Stream.concat(
                satellites.stream().map(satellite -> of(List.of(satellite))),
                constellations.stream().map(FaultTarget::of))
            .toList();
  }

  @Override
  public String toString() {
    return isAll()
        ? "all"
        : Stream.concat(
                satellites.stream().map(Satellite::toString),
                constellations.stream().map(one -> String.valueOf(one.letter())))
            .collect(Collectors.joining(","));
  }
}
