package dev.sigmawatch.integrity;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Remembers results by the numbers that they depend on, so that many stations compute them once.
 */
final class Memo<T> {
  /**
   * Keys include rates measured from data, so a receiver with an unsteady rate could add keys
   * without limit.
   */
  private static final int MAX_ENTRIES = 1024;

  private final Map<List<Double>, T> results = new ConcurrentHashMap<>();

  T get(List<Double> key, Supplier<T> computation) {
    if (results.size() > MAX_ENTRIES) {
      results.clear();
    }
    return results.computeIfAbsent(key, unused -> computation.get());
  }
}
