package dev.sigmawatch.benchmark;

import dev.sigmawatch.benchmark.LiveRun.Load;
import dev.sigmawatch.benchmark.LiveRun.Result;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.testing.RunningDaemon;
import dev.sigmawatch.testing.ScriptedCaster;
import java.io.IOException;
import java.util.List;

/** The daemon in real time. */
final class LiveRows {
  /** What docs/install.md gives for hundreds of stations. */
  private static final String NETWORK_OPTIONS =
      "-XX:+UseG1GC -XX:MaxGCPauseMillis=50 -XX:TieredStopAtLevel=4 -Xms512m -Xmx512m";

  private static final int QUICK_WARM_UP_SECONDS = 12;

  private LiveRows() {}

  static List<Row> station(Workbench bench) throws IOException, InterruptedException {
    double[] starts = new double[bench.size(5, 1)];
    for (int run = 0; run < starts.length; run++) {
      starts[run] = startSeconds(bench);
    }
    double startSeconds = Workbench.percentile(starts, 0.5);
    // The resident size is that of the launcher's own heap settings, so the limit needs its own
    // run.
    Result shipped = new LiveRun(bench, load(bench, 1, 1, 20, 40, "")).run(null);
    Result confined = new LiveRun(bench, load(bench, 1, 1, 20, 30, "-Xmx64m")).run(null);
    return List.of(
        Row.of(
            "One station, started by the launcher",
            "listening within 1.5 s, resident under 128 MB",
            startSeconds <= 1.5 && shipped.residentMegabytes() < 128 && shipped.isSound(),
            "%.2f s; at most %.0f MB resident%s",
            startSeconds,
            shipped.residentMegabytes(),
            flaws(shipped)),
        Row.of(
            "One station at 1 Hz in a 64 MB heap",
            "under 2% of a core",
            confined.cores() < 0.02 && confined.isSound(),
            "%.1f%% of a core; %.0f MB of live heap%s",
            100 * confined.cores(),
            confined.heapMegabytes(),
            flaws(confined)));
  }

  static List<Row> latency(Workbench bench) throws IOException, InterruptedException {
    try (Relay relay = new Relay()) {
      Result result = new LiveRun(bench, load(bench, 1, 20, 15, 40, "")).run(relay);
      return List.of(
          Row.of(
              "An epoch's last byte to its status, one station",
              "99th percentile under 5 ms",
              result.percentileMillis(0.99) < 5 && result.isSound(),
              "%.2f ms (median %.2f); a bare `str2str` relay %.2f ms (median %.2f)%s",
              result.percentileMillis(0.99),
              result.percentileMillis(0.5),
              Workbench.percentile(result.relayMillis(), 0.99),
              Workbench.percentile(result.relayMillis(), 0.5),
              flaws(result)));
    }
  }

  static List<Row> network(Workbench bench) throws IOException, InterruptedException {
    int stations = bench.size(1000, 20);
    Result tenth =
        new LiveRun(bench, load(bench, stations / 10, 1, 20, 30, NETWORK_OPTIONS)).run(null);
    Result all = new LiveRun(bench, load(bench, stations, 1, 30, 60, NETWORK_OPTIONS)).run(null);
    double time = all.cores() / tenth.cores();
    return List.of(
        Row.of(
            Text.format("%,d stations of 30 satellites at 1 Hz", stations),
            "no epoch lost, under one core, 512 MB heap, 99th percentile under 250 ms",
            all.isSound() && all.cores() < 1 && all.percentileMillis(0.99) < 250,
            "%d of %,d epochs lost; %.2f cores; %.0f MB of live heap; %.0f ms (median %.0f); %,d series scraped%s",
            all.lost(),
            all.lost() + all.latencyMillis().length,
            all.cores(),
            all.heapMegabytes(),
            all.percentileMillis(0.99),
            all.percentileMillis(0.5),
            all.series(),
            flaws(all)),
        Row.of(
            "Ten times the stations",
            "at most 11 times the time, memory linear",
            all.isSound()
                && tenth.isSound()
                && time <= 11
                && all.heapMegabytes() <= 11 * tenth.heapMegabytes(),
            "%.1f times the processor time; live heap %.0f MB, then %.0f MB%s",
            time,
            tenth.heapMegabytes(),
            all.heapMegabytes(),
            flaws(tenth)));
  }

  private static Load load(
      Workbench bench,
      int stations,
      int hertz,
      int warmUpSeconds,
      int measuredSeconds,
      String javaOptions) {
    return new Load(
        stations,
        hertz,
        bench.size(warmUpSeconds, QUICK_WARM_UP_SECONDS),
        bench.size(measuredSeconds, 3),
        javaOptions);
  }

  /** Until the log says that both ports are open. */
  private static double startSeconds(Workbench bench) throws IOException {
    try (ScriptedCaster caster = new ScriptedCaster()) {
      long startNanos = System.nanoTime();
      RunningDaemon daemon =
          bench.daemon("", "stations: [{id: s0, source: '" + caster.uri() + "'}]");
      double seconds = (System.nanoTime() - startNanos) / 1e9;
      daemon.close();
      return seconds;
    }
  }

  /** A daemon that is fast because it did not do the work has not met a target. */
  private static String flaws(Result result) {
    return result.isSound()
        ? ""
        : Text.format(
            "; but %d epochs lost, %d unavailable, %d series scraped",
            result.lost(), result.unavailable(), result.series());
  }
}
