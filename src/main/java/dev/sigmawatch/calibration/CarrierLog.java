package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.noise.CarrierNoise;
import dev.sigmawatch.noise.PairKey;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * Counts how large each satellite's δ was against its typical sigma, and fits the factors of {@link
 * CarrierNoise}. It keeps histograms, so its size does not grow with the data.
 */
final class CarrierLog {
  /** A sigma comes from this quantile of |δ|, which slips and spikes hardly move. */
  private static final double QUANTILE = 0.9;

  private static final double GAUSSIAN_QUANTILE = 1.645;

  /** Allows for the lowest elevations, and for a day with a more active ionosphere. */
  private static final double MARGIN = 2;

  /** The noise of a GLONASS satellite differs more from one pass to the next. */
  private static final double GLONASS_MARGIN = 3;

  private static final double LEAST_FACTOR = 0.5;

  /** A satellite that was faulty throughout must not make its fault nominal. */
  private static final double LARGEST_FACTOR = 4;

  private static final int LEAST_CHANGES = 100;

  private static final int BINS = 64;
  private static final double BINS_PER_OCTAVE = 8;
  private static final double LOWEST_RATIO = 1.0 / 16;

  private final Map<Key, int[]> counts = new LinkedHashMap<>();

  /** Each satellite's latest histogram, which nearly always takes its next value too. */
  private final BySatellite<Latest> latest = new BySatellite<>();

  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Latest(SignalPair signals, double intervalSeconds, int[] histogram) {}

  /** {@code rate} is the same for intervals within half an octave. */
  private record Key(Satellite satellite, PairKey pair, int rate) {}

  /** {@code ratio} is δ over its typical sigma, or NaN. */
  void add(Satellite satellite, PairKey pair, double intervalSeconds, double ratio) {
    if (!Double.isNaN(ratio) && intervalSeconds > 0) {
      double bin = Math.ceil(BINS_PER_OCTAVE * log2(Math.abs(ratio) / LOWEST_RATIO));
      Latest own = latest.get(satellite);
      if (own == null
          || own.intervalSeconds != intervalSeconds
          || !own.signals.equals(pair.signals())) {
        own =
            new Latest(
                pair.signals(),
                intervalSeconds,
                histogram(new Key(satellite, pair, rate(intervalSeconds))));
        latest.put(satellite, own);
      }
      own.histogram[(int) Math.max(0, Math.min(BINS - 1, bin))]++;
    }
  }

  private int[] histogram(Key key) {
    return counts.computeIfAbsent(key, unused -> new int[BINS]);
  }

  private static int rate(double intervalSeconds) {
    return (int) Math.round(2 * log2(intervalSeconds));
  }

  private static double log2(double value) {
    return Math.log(value) / Math.log(2);
  }

  /** Fits the satellites that have at least 100 values of δ at this interval. */
  Map<PairKey, CarrierNoise> fit(double intervalSeconds) {
    Map<PairKey, Map<Satellite, Double>> factors = new TreeMap<>();
    counts.forEach(
        (key, histogram) -> {
          if (key.rate == rate(intervalSeconds)
              && Arrays.stream(histogram).sum() >= LEAST_CHANGES) {
            factors
                .computeIfAbsent(key.pair, unused -> new TreeMap<>())
                .put(key.satellite, factor(key.satellite, histogram));
          }
        });
    Map<PairKey, CarrierNoise> fits = new TreeMap<>();
    factors.forEach(
        (pair, own) -> fits.put(pair, new CarrierNoise(intervalSeconds, Map.copyOf(own))));
    return fits;
  }

  private static double factor(Satellite satellite, int[] histogram) {
    double wanted = QUANTILE * Arrays.stream(histogram).sum();
    int bin = 0;
    int below = histogram[0];
    while (below < wanted) {
      below += histogram[++bin];
    }
    double sigma = LOWEST_RATIO * Math.pow(2, bin / BINS_PER_OCTAVE) / GAUSSIAN_QUANTILE;
    double margin = satellite.constellation() == Constellation.GLONASS ? GLONASS_MARGIN : MARGIN;
    return Math.max(LEAST_FACTOR, Math.min(LARGEST_FACTOR, margin * sigma));
  }

  void clear() {
    counts.clear();
    latest.clear();
  }

  /** Writes the counts since the last {@link #clear}. */
  void write(DataOutput out) throws IOException {
    out.writeInt(counts.size());
    for (Map.Entry<Key, int[]> entry : counts.entrySet()) {
      NoiseLogCodec.writeName(entry.getKey().satellite, entry.getKey().pair, out);
      out.writeInt(entry.getKey().rate);
      for (int count : entry.getValue()) {
        out.writeInt(count);
      }
    }
  }

  /** Adds what {@link #write} wrote. */
  void read(DataInput in) throws IOException {
    for (int left = in.readInt(); left > 0; left--) {
      Satellite satellite = NoiseLogCodec.readSatellite(in);
      PairKey pair = NoiseLogCodec.readKey(satellite.constellation(), in);
      int[] histogram = histogram(new Key(satellite, pair, in.readInt()));
      for (int bin = 0; bin < BINS; bin++) {
        histogram[bin] += in.readInt();
      }
    }
  }
}
