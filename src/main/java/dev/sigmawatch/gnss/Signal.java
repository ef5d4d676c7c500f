package dev.sigmawatch.gnss;

import org.jspecify.annotations.Nullable;

/**
 * A signal under its RINEX 3.04 name: a band digit and a tracking letter, as in 1C. There is one
 * instance of each.
 */
public final class Signal implements Comparable<Signal> {
  public static final double SPEED_OF_LIGHT_METERS_PER_SECOND = 299_792_458.0;

  /** The range that a signal covers in one millisecond. */
  public static final double METERS_PER_MILLISECOND = SPEED_OF_LIGHT_METERS_PER_SECOND / 1000;

  private static final int LETTERS = 26;

  /** The length of an array indexed by {@link #index}. */
  public static final int COUNT = 9 * LETTERS;

  private static final Signal[] ALL = new Signal[COUNT];

  static {
    for (int index = 0; index < COUNT; index++) {
      ALL[index] = new Signal(index);
    }
  }

  private final int index;
  private final String name;

  private Signal(int index) {
    this.index = index;
    this.name = new String(new char[] {(char) ('0' + band()), attribute()});
  }

  /** For names known to be well formed. */
  public static Signal of(String name) {
    Signal signal = parse(name);
    if (signal == null) {
      throw new IllegalArgumentException("no signal " + name);
    }
    return signal;
  }

  /** Null unless the name is a digit from 1 to 9 and a capital letter. */
  public static @Nullable Signal parse(String name) {
    if (name.length() != 2) {
      return null;
    }
    int band = name.charAt(0) - '1';
    int letter = name.charAt(1) - 'A';
    boolean valid = band >= 0 && band < 9 && letter >= 0 && letter < LETTERS;
    return valid ? ALL[band * LETTERS + letter] : null;
  }

  public int band() {
    return index / LETTERS + 1;
  }

  public char attribute() {
    return (char) ('A' + index % LETTERS);
  }

  /** An array index, valid only in memory: it must not be written to files. */
  public int index() {
    return index;
  }

  /**
   * The carrier frequency. NaN if the constellation has no such band or a needed GLONASS channel is
   * unknown.
   */
  public double frequencyHz(Constellation constellation, int glonassChannel) {
    int band = band();
    return switch (constellation) {
      case GPS -> band == 1 || band == 2 || band == 5 ? sharedBandHz(band) : Double.NaN;
      case QZSS -> band <= 6 ? sharedBandHz(band) : Double.NaN;
      case GALILEO -> band == 2 ? Double.NaN : sharedBandHz(band);
      case BEIDOU -> band == 2 ? 1561.098e6 : band == 6 ? 1268.52e6 : sharedBandHz(band);
      case GLONASS -> glonassHz(band, glonassChannel);
    };
  }

  /** NaN where {@link #frequencyHz} is. */
  public double wavelengthMeters(Constellation constellation, int glonassChannel) {
    return SPEED_OF_LIGHT_METERS_PER_SECOND / frequencyHz(constellation, glonassChannel);
  }

  private static double sharedBandHz(int band) {
    return switch (band) {
      case 1 -> 1575.42e6;
      case 2 -> 1227.60e6;
      case 5 -> 1176.45e6;
      case 6 -> 1278.75e6;
      case 7 -> 1207.14e6;
      case 8 -> 1191.795e6;
      default -> Double.NaN;
    };
  }

  private static double glonassHz(int band, int channel) {
    boolean known = channel != SatelliteObservations.NO_CHANNEL;
    return switch (band) {
      case 1 -> known ? 1602e6 + 0.5625e6 * channel : Double.NaN;
      case 2 -> known ? 1246e6 + 0.4375e6 * channel : Double.NaN;
      case 3 -> 1202.025e6;
      default -> Double.NaN;
    };
  }

  @Override
  public int compareTo(Signal other) {
    return Integer.compare(index, other.index);
  }

  @Override
  public String toString() {
    return name;
  }
}
