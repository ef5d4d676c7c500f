package dev.sigmawatch.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What a running JVM uses, seen from outside. A megabyte is 2^20 bytes, as for -Xmx. */
record Vitals(long pid) {
  /** The number after a label, in a file such as /proc/meminfo. */
  static long number(Path file, String label) throws IOException {
    return Files.readAllLines(file).stream()
        .filter(line -> line.startsWith(label + ":"))
        .mapToLong(line -> Long.parseLong(line.split("\\s+")[1]))
        .findFirst()
        .orElseThrow();
  }

  double processorSeconds() {
    return ProcessHandle.of(pid).orElseThrow().info().totalCpuDuration().orElseThrow().toNanos()
        / 1e9;
  }

  double peakResidentMegabytes() throws IOException {
    return number(proc("status"), "VmHWM") / 1024.0;
  }

  long threads() throws IOException {
    return number(proc("status"), "Threads");
  }

  long descriptors() throws IOException {
    try (Stream<Path> open = Files.list(proc("fd"))) {
      return open.count();
    }
  }

  /** What survives a full collection, which this forces. */
  double liveHeapMegabytes() {
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    String histogram = Workbench.time(List.of(jcmd, pid, "GC.class_histogram")).outcome().out();
    String total = histogram.substring(histogram.lastIndexOf("Total")).strip();
    return Long.parseLong(total.split("\\s+")[2]) / 1048576.0;
  }

  private Path proc(String name) {
    return Path.of("/proc", Long.toString(pid), name);
  }
}
