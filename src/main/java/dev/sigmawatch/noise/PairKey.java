package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.SignalPair;

/** A signal pair of one constellation: the unit that is calibrated. */
public record PairKey(Constellation constellation, SignalPair signals)
    implements Comparable<PairKey> {
  @Override
  public int compareTo(PairKey other) {
    int order = constellation.compareTo(other.constellation);
    order = order == 0 ? signals.first().compareTo(other.signals.first()) : order;
    return order == 0 ? signals.second().compareTo(other.signals.second()) : order;
  }

  @Override
  public String toString() {
    return constellation.label() + " " + signals;
  }
}
