package dev.sigmawatch.gnss;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A value for each satellite, for work that is done at every epoch. One thread at a time may use
 * it.
 *
 * <p>A station has many of these, and most possible satellites do not exist. So the values are
 * stored in a compact array, indexed by a slot that each satellite is given on first use.
 */
public final class BySatellite<T> {
  /** Index 0 stays empty: it is the slot of every satellite that has not been given one. */
  private @Nullable Object[] values = new Object[1];

  @SuppressWarnings("unchecked") // Only put fills the array.
  public @Nullable T get(Satellite satellite) {
    int slot = satellite.slot();
    return slot < values.length ? (T) values[slot] : null;
  }

  public void put(Satellite satellite, T value) {
    int slot = satellite.takeSlot();
    if (slot >= values.length) {
      values = Arrays.copyOf(values, slot + 1);
    }
    values[slot] = value;
  }

  public T computeIfAbsent(Satellite satellite, Supplier<T> fresh) {
    T value = get(satellite);
    if (value == null) {
      value = fresh.get();
      put(satellite, value);
    }
    return value;
  }

  public void remove(Satellite satellite) {
    int slot = satellite.slot();
    if (slot < values.length) {
      values[slot] = null;
    }
  }

  public void clear() {
    Arrays.fill(values, null);
  }

  /** Visits the values in satellite order. The action may replace the value that it is given. */
  public void forEach(BiConsumer<Satellite, T> action) {
    for (int index = 0; index < Satellite.COUNT; index++) {
      T value = get(Satellite.ofIndex(index));
      if (value != null) {
        action.accept(Satellite.ofIndex(index), value);
      }
    }
  }
}
