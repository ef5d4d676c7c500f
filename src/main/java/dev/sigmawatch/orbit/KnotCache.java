package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Satellite;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Each satellite's last few values of a function of its orbit at numbered times. The stations of a
 * network all ask for the same ones in the same second, and so only the first works them out. Any
 * thread may ask.
 */
final class KnotCache<T> {
  /** A cubic rests on four knots. */
  private static final int KNOTS = 4;

  /** Must depend on its arguments alone. */
  interface Function<T> {
    T at(Ephemeris ephemeris, long knot);
  }

  private record Entry<T>(Ephemeris ephemeris, long knot, T value) {}

  private final AtomicReferenceArray<@Nullable Entry<T>> entries =
      new AtomicReferenceArray<>(KNOTS * Satellite.COUNT);
  private final Function<T> function;

  KnotCache(Function<T> function) {
    this.function = function;
  }

  @SuppressWarnings("ReferenceEquality") // A miss costs only time.
  T at(Ephemeris ephemeris, long knot) {
    int place = KNOTS * ephemeris.satellite().index() + Math.floorMod(knot, KNOTS);
    Entry<T> entry = entries.get(place);
    if (entry == null || entry.ephemeris != ephemeris || entry.knot != knot) {
      entry = new Entry<>(ephemeris, knot, function.at(ephemeris, knot));
      entries.set(place, entry);
    }
    return entry.value;
  }
}
