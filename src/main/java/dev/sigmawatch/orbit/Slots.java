package dev.sigmawatch.orbit;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * An array that one thread at a time writes and any thread reads. It takes no memory until then,
 * since the stations of a network share their orbits and leave their own stores empty.
 */
final class Slots<T> {
  private final int length;
  private volatile @Nullable AtomicReferenceArray<@Nullable T> values;

  Slots(int length) {
    this.length = length;
  }

  @Nullable T get(int index) {
    AtomicReferenceArray<@Nullable T> array = values;
    return array == null ? null : array.get(index);
  }

  void set(int index, @Nullable T value) {
    AtomicReferenceArray<@Nullable T> array = values;
    if (array == null) {
      array = new AtomicReferenceArray<>(length);
      values = array;
    }
    array.set(index, value);
  }
}
