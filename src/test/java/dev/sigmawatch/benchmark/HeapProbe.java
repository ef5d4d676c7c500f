package dev.sigmawatch.benchmark;

import dev.sigmawatch.cli.Main;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/**
 * Runs a sigmawatch command and prints its live heap five times a second. Only a full collection
 * tells what is live: the figures in a collector's log include old garbage.
 */
final class HeapProbe {
  private HeapProbe() {}

  public static void main(String[] args) {
    Executors.newSingleThreadScheduledExecutor()
        .scheduleWithFixedDelay(HeapProbe::measure, 0, 200, TimeUnit.MILLISECONDS);
    Main.main(args);
  }

  private static void measure() {
    System.gc();
    long bytes = 0;
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      bytes += pool.getType() == MemoryType.HEAP ? pool.getCollectionUsage().getUsed() : 0;
    }
    System.err.println("live bytes " + bytes);
  }
}
