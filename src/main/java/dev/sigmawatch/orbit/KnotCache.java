package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Satellite;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Caches a function of each satellite's orbit at its last four interpolation knots, which are
 * numbered instants. The stations of a network all need the same knots in the same second, so only
 * the first computes them. Thread-safe.
 */
final class KnotCache<T> {
  /** Cubic interpolation needs four knots. */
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
