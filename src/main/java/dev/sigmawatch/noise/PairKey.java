package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.SignalPair;

/** A signal pair of one constellation: the unit that is calibrated. */
public record PairKey(Constellation constellation, SignalPair signals)
    implements Comparable<PairKey> {
  @Override
  public int compareTo(PairKey other) {
    int order = constellation.compareTo(other.constellation);
    return order != 0 ? order : signals.toString().compareTo(other.signals.toString());
  }

  @Override
  public String toString() {
    return constellation.label() + " " + signals;
  }
}
