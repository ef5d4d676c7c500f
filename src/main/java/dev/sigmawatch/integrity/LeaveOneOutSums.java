package dev.sigmawatch.integrity;

import java.util.Arrays;

/** One CUSUM over the scores of all members, and for each member one over those of the others. */
final class LeaveOneOutSums {
  /** Index 0 is the sum over all members. */
  private double[] sums = new double[1];

  /** Each member's place in {@link #sums}; zero until its first score. */
  private final char[] places;

  private int used = 1;

  LeaveOneOutSums(int members) {
    places = new char[members];
  }

  void add(int member, double score) {
    if (places[member] == 0) {
      if (used == sums.length) {
        sums = Arrays.copyOf(sums, 2 * used);
      }
      sums[used] = sums[0];
      places[member] = (char) used++;
    }
    double own = sums[places[member]];
    for (int place = 0; place < used; place++) {
      sums[place] = Math.max(0, sums[place] + score);
    }
    sums[places[member]] = own;
  }

  double least() {
    double least = sums[0];
    for (int place = 1; place < used; place++) {
      least = Math.min(least, sums[place]);
    }
    return least;
  }

  double greatest() {
    double greatest = sums[0];
    for (int place = 1; place < used; place++) {
      greatest = Math.max(greatest, sums[place]);
    }
    return greatest;
  }

  void fill(double value) {
    Arrays.fill(sums, value);
  }
}
