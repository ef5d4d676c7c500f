package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.Measurement;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The points that were logged of one satellite on one signal pair, arc after arc.
 *
 * <p>The monitor could have begun sampling at any epoch, so an arc's points are distributed over
 * several <em>chains</em>, each a sample period from point to point. A point is packed in three
 * words, since weeks of them must fit a small heap:
 *
 * <pre>
 * 0  time in nanoseconds
 * 1  azimuth | elevation | first C/N0 | second C/N0     16 bits each, in hundredths
 * 2  value as a float | sigma's scale in hundredths | starts an arc | chain     32, 16, 8, 8 bits
 * </pre>
 */
final class LoggedTrack {
  static final int CHAINS = 8;

  /** The chain of an epoch that was logged only because its value jumped. */
  static final int NO_CHAIN = CHAINS;

  private static final int WORDS = 3;
  private static final int UNKNOWN = 0xFFFF;
  private static final long ARC_START = 1L << 8;

  final Satellite satellite;
  private long[] words = new long[0];
  private int size;

  LoggedTrack(Satellite satellite) {
    this.satellite = satellite;
  }

  /**
   * Adds a point. An arc's start replaces an arc of one point: such an arc shows no noise, and a
   * carrier that is flagged throughout makes one at every epoch.
   *
   * @param meters the value, less the first of its arc
   * @param sigmaScale what the observable itself multiplies the model's sigma by
   */
  void add(Measurement at, double meters, double sigmaScale, int chain, boolean startsArc) {
    if (startsArc) {
      dropArcOfOnePoint();
    }
    append(
        at.time().nanos(),
        packed(at.angles().azimuthDeg()) << 48
            | packed(at.elevationDeg()) << 32
            | packed(at.firstCn0DbHz()) << 16
            | packed(at.secondCn0DbHz()),
        (long) Float.floatToIntBits((float) meters) << 32
            | packed(sigmaScale) << 16
            | (startsArc ? ARC_START : 0)
            | chain);
  }

  private void dropArcOfOnePoint() {
    if (size > 0 && startsArc(size - 1)) {
      size--;
    }
  }

  private void append(long time, long anglesAndCn0, long value) {
    if (words.length == size * WORDS) {
      words = Arrays.copyOf(words, (size + size / 4 + 16) * WORDS);
    }
    words[size * WORDS] = time;
    words[size * WORDS + 1] = anglesAndCn0;
    words[size * WORDS + 2] = value;
    size++;
  }

  private static long packed(double value) {
    return Double.isNaN(value)
        ? UNKNOWN
        : Math.max(0, Math.min(UNKNOWN - 1, Math.round(value * 100)));
  }

  private double unpacked(int word, int shift) {
    int hundredths = (int) (words[word] >>> shift) & UNKNOWN;
    return hundredths == UNKNOWN ? Double.NaN : hundredths * 0.01;
  }

  int size() {
    return size;
  }

  long nanos(int point) {
    return words[point * WORDS];
  }

  GpsTime time(int point) {
    return new GpsTime(nanos(point));
  }

  double secondsBetween(int earlier, int later) {
    return (nanos(later) - nanos(earlier)) / (double) GpsTime.NANOS_PER_SECOND;
  }

  double azimuthDeg(int point) {
    return unpacked(point * WORDS + 1, 48);
  }

  double elevationDeg(int point) {
    return unpacked(point * WORDS + 1, 32);
  }

  /** Of the pair's signal 0 or 1; NaN if the receiver gave none. */
  double cn0DbHz(int point, int signal) {
    return unpacked(point * WORDS + 1, signal == 0 ? 16 : 0);
  }

  double meters(int point) {
    return Float.intBitsToFloat((int) (words[point * WORDS + 2] >>> 32));
  }

  double sigmaScale(int point) {
    return unpacked(point * WORDS + 2, 16);
  }

  int chain(int point) {
    return (int) words[point * WORDS + 2] & 0xFF;
  }

  boolean startsArc(int point) {
    return (words[point * WORDS + 2] & ARC_START) != 0;
  }

  /** A track of the chosen points. An arc that loses its start begins at its next point. */
  LoggedTrack only(IntPredicate chosen) {
    LoggedTrack rest = new LoggedTrack(satellite);
    long start = 0;
    for (int point = 0; point < size; point++) {
      start |= words[point * WORDS + 2] & ARC_START;
      if (chosen.test(point)) {
        rest.append(nanos(point), words[point * WORDS + 1], words[point * WORDS + 2] | start);
        start = 0;
      }
    }
    rest.words = Arrays.copyOf(rest.words, rest.size * WORDS);
    return rest;
  }

  void retain(IntPredicate chosen) {
    LoggedTrack rest = only(chosen);
    words = rest.words;
    size = rest.size;
  }

  /**
   * The points so far. The copy shares the array, but points added later never overwrite its part.
   */
  LoggedTrack snapshot() {
    LoggedTrack copy = new LoggedTrack(satellite);
    copy.words = words;
    copy.size = size > 0 && startsArc(size - 1) ? size - 1 : size;
    return copy;
  }

  void clear() {
    words = new long[0];
    size = 0;
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(size);
    for (int word = 0; word < size * WORDS; word++) {
      out.writeLong(words[word]);
    }
  }

  /** Adds the points that {@link #write} wrote. */
  void read(DataInput in) throws IOException {
    for (int left = in.readInt(); left > 0; left--) {
      long time = in.readLong();
      long anglesAndCn0 = in.readLong();
      long value = in.readLong();
      if ((value & ARC_START) != 0) {
        dropArcOfOnePoint();
      }
      append(time, anglesAndCn0, value);
    }
  }
}
