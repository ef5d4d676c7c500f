package dev.sigmawatch.simulation;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Geodetic;
import dev.sigmawatch.gnss.GpsTime;
import java.time.LocalDateTime;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * The settings of a simulated station. Each has a default, and each setter returns the scenario.
 */
public final class Scenario {
  /** Western Japan, where all five systems are in view, geostationary satellites too. */
  public static final Ecef DEFAULT_POSITION =
      new Geodetic(Math.toRadians(35), Math.toRadians(135), 100).toEcef();

  public static final GpsTime DEFAULT_START =
      GpsTime.ofCalendar(LocalDateTime.of(2025, 1, 6, 0, 0));

  long seed = 1;
  GpsTime start = DEFAULT_START;
  double intervalSeconds = 1;
  Ecef position = DEFAULT_POSITION;
  Set<Constellation> systems = EnumSet.allOf(Constellation.class);
  int satellites = 30;
  double noiseRatio = 1;
  double multipathSeconds = 100;
  double slipsPerHour = 0.1;
  double clockStepSeconds;
  List<Fault> faults = List.of();

  /** Seeds the noise and the cycle slips. The orbits do not depend on it. */
  public Scenario seed(long value) {
    seed = value;
    return this;
  }

  /** The time tag of the first epoch. */
  public Scenario start(GpsTime value) {
    start = value;
    return this;
  }

  public Scenario intervalSeconds(double value) {
    intervalSeconds = value;
    return this;
  }

  public Scenario position(Ecef value) {
    position = value;
    return this;
  }

  public Scenario systems(Collection<Constellation> value) {
    systems = Set.copyOf(value);
    return this;
  }

  /** The most satellites that the receiver tracks at once. */
  public Scenario satellites(int value) {
    satellites = value;
    return this;
  }

  /** The sigma of the ionosphere-free code, as a multiple of the default noise curve. */
  public Scenario noiseRatio(double value) {
    noiseRatio = value;
    return this;
  }

  /** The time constant of the multipath. Zero makes the noise independent from epoch to epoch. */
  public Scenario multipathSeconds(double value) {
    multipathSeconds = value;
    return this;
  }

  /** The mean rate of flagged cycle slips on each satellite. */
  public Scenario slipsPerHour(double value) {
    slipsPerHour = value;
    return this;
  }

  /** The time between millisecond steps of the receiver's clock. Zero for a steered clock. */
  public Scenario clockStepSeconds(double value) {
    clockStepSeconds = value;
    return this;
  }

  public Scenario faults(List<Fault> value) {
    faults = List.copyOf(value);
    return this;
  }
}
