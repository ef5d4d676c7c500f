package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.Satellite;

/**
 * A quantity that is noise plus at most one constant over an arc, and so can be monitored. Each
 * satellite has an instance of its own, which may keep a filter's state.
 */
public interface Observable {
  /** What the model says of this observable on a satellite's pair. */
  NominalNoise nominal(NoiseModel model, Satellite satellite, PairKey pair);

  /** The value at the arc's next epoch, less the model's bias. Called once an epoch, in order. */
  double advance(Measurement measurement, NominalNoise nominal);

  /** The nominal sigma of the value that {@link #advance} last gave. */
  default double sigmaMeters(Measurement measurement, NominalNoise nominal) {
    return nominal.sigmaMeters(measurement);
  }

  /** Without a constant the value is noise alone. It is then not thinned to samples. */
  default boolean hasConstant() {
    return true;
  }

  /** Forgets the arc, because another begins. */
  default void restart() {}
}
