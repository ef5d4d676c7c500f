package dev.sigmawatch.evidence;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.DetectorInputs;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.NoiseReading;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.SatelliteState;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The figures of the satellites above the mask at one epoch. Immutable. Each figure is packed into
 * 16 bits, since a network keeps tens of thousands of these.
 */
@SuppressWarnings("EnumOrdinal") // The ordinals never leave the process.
final class SkySnapshot {

  /** What is kept of each satellite, in steps of 1/180. */
  enum Figure {
    ELEVATION_DEG,
    AZIMUTH_DEG,
    CN0_DBHZ,
    SECOND_CN0_DBHZ
  }

  /** What is kept of each detector on each satellite, on a logarithmic scale to within 0.05%. */
  enum Tested {
    METERS,
    SIGMA_METERS,
    RATIO,
    STATISTIC
  }

  /** Gives the ratio to keep for a row and column of {@link DetectorInputs}. */
  interface Ratios {
    double of(int row, int column);
  }

  private static final int FIGURES = Figure.values().length;
  private static final int TESTED = Tested.values().length;
  private static final SatelliteState[] STATES = SatelliteState.values();
  private static final char UNKNOWN = Character.MAX_VALUE;
  private static final int STEPS_PER_UNIT = 180;

  /** The logarithmic scale has zero in its middle, and covers 1e-5 to 6e8 with either sign. */
  private static final int ZERO = 32_767;

  private static final double SMALLEST = 1e-5;
  private static final int STEPS_PER_E = 1030;

  private final GpsTime time;
  private final List<Reading> stationReadings;
  private final int width;

  /** For each satellite: its index and state in one value, its figures, and its detectors. */
  private final char[] values;

  SkySnapshot(DetectorInputs inputs, Ratios ratios) {
    StationReport report = inputs.report();
    time = Objects.requireNonNull(report.time());
    stationReadings =
        report.facts().readings().stream()
            .filter(reading -> reading.kind().scope() == DetectorKind.Scope.STATION)
            .toList();
    width = 1 + FIGURES + TESTED * inputs.columns().size();
    char[] packed = new char[report.satellites().size() * width];
    int at = 0;
    for (int row = 0; row < report.satellites().size(); row++) {
      SatelliteReport satellite = report.satellites().get(row);
      if (satellite.state() == SatelliteState.BELOW_MASK) {
        continue;
      }
      LookAngles angles = satellite.angles();
      NoiseReading noise = satellite.noise();
      packed[at++] =
          (char) (satellite.satellite().index() * STATES.length + satellite.state().ordinal());
      packed[at++] = angles == null ? UNKNOWN : linear(angles.elevationDeg());
      packed[at++] = angles == null ? UNKNOWN : linear(angles.azimuthDeg());
      packed[at++] = noise == null ? UNKNOWN : linear(noise.firstCn0DbHz());
      packed[at++] = noise == null ? UNKNOWN : linear(noise.secondCn0DbHz());
      for (int column = 0; column < inputs.columns().size(); column++) {
        packed[at++] = logarithmic(inputs.meters(row, column));
        packed[at++] = logarithmic(inputs.sigmaMeters(row, column));
        packed[at++] = logarithmic(ratios.of(row, column));
        packed[at++] = logarithmic(inputs.statistic(row, column));
      }
    }
    values = Arrays.copyOf(packed, at);
  }

  private static char linear(double value) {
    return Double.isFinite(value)
        ? (char) Math.max(0, Math.min(UNKNOWN - 1, Math.round(value * STEPS_PER_UNIT)))
        : UNKNOWN;
  }

  private static char logarithmic(double value) {
    if (!Double.isFinite(value)) {
      return UNKNOWN;
    }
    long steps = Math.min(ZERO, Math.round(Math.log(1 + Math.abs(value) / SMALLEST) * STEPS_PER_E));
    return (char) (value < 0 ? ZERO - steps : ZERO + steps);
  }

  GpsTime time() {
    return time;
  }

  /** Every satellite but this one. */
  Stream<Satellite> others(@Nullable Satellite satellite) {
    return IntStream.range(0, values.length / width)
        .mapToObj(place -> Satellite.ofIndex(values[place * width] / STATES.length))
        .filter(other -> !other.equals(satellite));
  }

  /** Where the satellite's values begin; -1 if it has none. */
  private int start(@Nullable Satellite satellite) {
    for (int at = 0; satellite != null && at < values.length; at += width) {
      if (values[at] / STATES.length == satellite.index()) {
        return at;
      }
    }
    return -1;
  }

  boolean has(Satellite satellite) {
    return start(satellite) >= 0;
  }

  SatelliteState state(Satellite satellite) {
    return STATES[values[start(satellite)] % STATES.length];
  }

  double get(@Nullable Satellite satellite, Figure figure) {
    char packed = packed(satellite, figure.ordinal());
    return packed == UNKNOWN ? Double.NaN : (double) packed / STEPS_PER_UNIT;
  }

  double get(@Nullable Satellite satellite, int column, Tested figure) {
    char packed = packed(satellite, FIGURES + TESTED * column + figure.ordinal());
    double steps = packed - ZERO;
    return packed == UNKNOWN
        ? Double.NaN
        : Math.copySign(SMALLEST * Math.expm1(Math.abs(steps) / STEPS_PER_E), steps);
  }

  private char packed(@Nullable Satellite satellite, int offset) {
    int start = start(satellite);
    return start < 0 ? UNKNOWN : values[start + 1 + offset];
  }

  double stationStatistic(String monitor) {
    return stationReadings.stream()
        .filter(reading -> reading.kind().name().equals(monitor))
        .mapToDouble(Reading::statistic)
        .findFirst()
        .orElse(Double.NaN);
  }
}
