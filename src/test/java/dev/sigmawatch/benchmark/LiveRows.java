package dev.sigmawatch.benchmark;

import dev.sigmawatch.benchmark.LiveRun.Load;
import dev.sigmawatch.benchmark.LiveRun.Result;
import dev.sigmawatch.benchmark.LiveRun.Setup;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.testing.RunningDaemon;
import dev.sigmawatch.testing.ScriptedCaster;
import java.io.IOException;
import java.util.List;

/** The daemon in real time. */
final class LiveRows {
  private static final int QUICK_WARM_UP_SECONDS = 12;

  private LiveRows() {}

  static List<Row> station(Workbench bench) throws IOException, InterruptedException {
    double[] starts = new double[bench.size(5, 1)];
    for (int run = 0; run < starts.length; run++) {
      starts[run] = startSeconds(bench);
    }
    double startSeconds = Workbench.percentile(starts, 0.5);
    return List.of(
        Row.of(
            "The start of one station",
            "listening within 1.5 s",
            startSeconds <= 1.5,
            "%.2f s",
            startSeconds),
        footprint(bench, "One station at 1 Hz", Setup.PLAIN));
  }

  static List<Row> learning(Workbench bench) throws IOException, InterruptedException {
    return List.of(
        footprint(bench, "One station that calibrates itself", Setup.SELF_CALIBRATING),
        Learning.measure(bench));
  }

  private static Row footprint(Workbench bench, String work, Setup setup)
      throws IOException, InterruptedException {
    Result result = new LiveRun(bench, load(bench, 1, 1, 20, 30, setup)).run(null);
    return Row.of(
        work,
        "resident under 96 MB, under 2% of a core",
        result.residentMegabytes() < 96 && result.cores() < 0.02 && result.isSound(),
        "at most %.0f MB resident; %.1f%% of a core; %.0f MB of live heap%s",
        result.residentMegabytes(),
        100 * result.cores(),
        result.heapMegabytes(),
        flaws(result));
  }

  static List<Row> latency(Workbench bench) throws IOException, InterruptedException {
    try (Relay relay = new Relay(bench.newFolder())) {
      Result result = new LiveRun(bench, load(bench, 1, 20, 15, 30, Setup.PLAIN)).run(relay);
      double plainMillis = Workbench.percentile(result.relayMillis(), 0.99);
      return List.of(
          Row.of(
              "An epoch's last byte to its status",
              "99th percentile a fifth of `str2str`'s",
              result.percentileMillis(0.99) <= plainMillis / 5 && result.isSound(),
              "%.2f ms (median %.2f); a bare `str2str` relay %.2f ms (median %.2f)%s",
              result.percentileMillis(0.99),
              result.percentileMillis(0.5),
              plainMillis,
              Workbench.percentile(result.relayMillis(), 0.5),
              flaws(result)));
    }
  }

  static List<Row> relay(Workbench bench) throws IOException, InterruptedException {
    try (Relay plain = new Relay(bench.newFolder())) {
      Result result = new LiveRun(bench, load(bench, 1, 20, 15, 30, Setup.RELAY)).run(plain);
      double plainMillis = Workbench.percentile(result.relayMillis(), 0.99);
      return List.of(
          Row.of(
              "An epoch's last byte in to its last byte out, at the last of "
                  + LiveRun.ROVERS
                  + " relay clients",
              "99th percentile half of `str2str`'s",
              result.percentileMillis(0.99) <= plainMillis / 2 && result.isSound(),
              "%.2f ms (median %.2f); `str2str` to one client %.2f ms (median %.2f)%s",
              result.percentileMillis(0.99),
              result.percentileMillis(0.5),
              plainMillis,
              Workbench.percentile(result.relayMillis(), 0.5),
              flaws(result)));
    }
  }

  static List<Row> thousand(Workbench bench) throws IOException, InterruptedException {
    int stations = bench.size(1000, 20);
    Result result = new LiveRun(bench, load(bench, stations, 1, 25, 30, Setup.PLAIN)).run(null);
    return List.of(networkRow(stations, "with per-satellite series", result));
  }

  static List<Row> network(Workbench bench) throws IOException, InterruptedException {
    int stations = bench.size(2500, 20);
    Setup setup = Setup.NO_SATELLITE_SERIES;
    Result tenth = new LiveRun(bench, load(bench, stations / 10, 1, 20, 15, setup)).run(null);
    Result all = new LiveRun(bench, load(bench, stations, 1, 30, 45, setup)).run(null);
    Result alone =
        new LiveRun(bench, load(bench, stations, 1, 30, 45, Setup.STATIONS_ALONE)).run(null);
    double time = all.cores() / tenth.cores();
    return List.of(
        networkRow(stations, "without per-satellite series", all),
        networkRow(stations, "also without an approach and the relay", alone),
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

  private static Row networkRow(int stations, String series, Result result) {
    return Row.of(
        Text.format("%,d stations of 30 satellites at 1 Hz, %s", stations, series),
        "no epoch lost, 99th percentile under 250 ms, 800 MB resident",
        result.isSound()
            && result.percentileMillis(0.99) < 250
            && result.residentMegabytes() <= 800,
        "%d of %,d epochs lost; %.0f ms (median %.0f); %.2f cores; %.0f MB of live heap, %.0f MB resident; %,d series scraped; client dropped %d times%s",
        result.lost(),
        result.lost() + result.latencyMillis().length,
        result.percentileMillis(0.99),
        result.percentileMillis(0.5),
        result.cores(),
        result.heapMegabytes(),
        result.residentMegabytes(),
        result.series(),
        result.drops(),
        flaws(result));
  }

  private static Load load(
      Workbench bench,
      int stations,
      int hertz,
      int warmUpSeconds,
      int measuredSeconds,
      Setup setup) {
    return new Load(
        stations,
        hertz,
        bench.size(warmUpSeconds, QUICK_WARM_UP_SECONDS),
        bench.size(measuredSeconds, 3),
        setup);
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
            "; but %d epochs lost, unavailable %s, %d series scraped",
            result.lost(), result.unavailable(), result.series());
  }
}
