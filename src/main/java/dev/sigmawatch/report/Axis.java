package dev.sigmawatch.report;

import dev.sigmawatch.gnss.GpsTime;

/**
 * One axis of a chart.
 *
 * @param label the quantity with its unit, as in "Elevation (°)"
 * @param min NaN to fit the data, as for {@code max}
 */
record Axis(String label, Scale scale, double min, double max) {
  /** How values are spread along an axis. */
  enum Scale {
    LINEAR,
    LOG,
    TIME
  }

  static Axis linear(String label) {
    return new Axis(label, Scale.LINEAR, Double.NaN, Double.NaN);
  }

  /** Values of zero or less are left out. */
  static Axis log(String label) {
    return new Axis(label, Scale.LOG, Double.NaN, Double.NaN);
  }

  /** An axis of GPS time, whose values come from {@link #valueOf}. */
  static Axis time() {
    return new Axis("GPS time", Scale.TIME, Double.NaN, Double.NaN);
  }

  /** Where an instant lies on a time axis: its seconds since the origin of GPS time. */
  static double valueOf(GpsTime time) {
    return time.nanos() / 1e9;
  }

  Axis from(double lowest) {
    return new Axis(label, scale, lowest, max);
  }

  Axis to(double highest) {
    return new Axis(label, scale, min, highest);
  }

  /** The value, or its logarithm on a log axis. Not finite for a value that cannot be drawn. */
  double position(double value) {
    return scale == Scale.LOG ? Math.log(value) : value;
  }
}
