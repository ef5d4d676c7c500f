package dev.sigmawatch.benchmark;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.testing.Needs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Recorded data at full speed. Every time is that of the whole process. */
final class ReplayRows {
  /** At about 915 bytes an epoch, a little over 200 MB. */
  private static final int BULK_EPOCHS = 220_000;

  private static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");
  private static final Pattern EPOCHS = Pattern.compile("(?m)^Epochs +(\\d+)");
  private static final Pattern SAMPLES = Pattern.compile("(?m)^Tested samples +(\\d+)");
  private static final Pattern LIVE_BYTES = Pattern.compile("live bytes (\\d+)");

  /** A replay in a 64 MB heap. */
  private record Confined(long epochs, long samples, double heapMegabytes) {}

  private ReplayRows() {}

  static List<Row> bulk(Workbench bench) throws IOException {
    Needs.program("convbin");
    int epochs = bench.size(BULK_EPOCHS, 4000);
    Path large = simulated(bench, "large", epochs);
    Path small = simulated(bench, "small", epochs / 10);
    double ours = medianSeconds(bench.size(3, 1), bench.sigmawatch("", "replay", large));
    double tenth = medianSeconds(bench.size(3, 1), bench.sigmawatch("", "replay", small));
    double peer = medianSeconds(1, convbin(bench, large, "2025/01/06"));
    Path model = bench.file("bulk.yaml");
    Path approach = Files.writeString(bench.file("approach.yaml"), CommandRows.APPROACH);
    Workbench.time(bench.sigmawatch("", "calibrate", small, "--out", model));
    double configured =
        medianSeconds(
            bench.size(3, 1),
            bench.sigmawatch("", "replay", large, "--model", model, "--config", approach));
    Confined all = confined(bench, large);
    Confined part = confined(bench, small);
    return List.of(
        Row.of(
            Text.format("`replay` of %.0f MB of 1 Hz MSM7", Files.size(large) / 1e6),
            "8 times as fast as `convbin`",
            peer >= 8 * ours && all.epochs == epochs,
            "%.2f s for %,d epochs; `convbin` %.1f s: %.1f times as fast",
            ours,
            all.epochs,
            peer,
            peer / ours),
        Row.of(
            "The same with a model and an approach",
            "6 times as fast",
            peer >= 6 * configured,
            "%.2f s: %.1f times as fast",
            configured,
            peer / configured),
        Row.of(
            "Ten times the data",
            "at most 11 times the time, memory flat",
            ours <= 11 * tenth && isFlat(part, all),
            "%.1f times the time; live heap %.1f MB, then %.1f MB",
            ours / tenth,
            part.heapMegabytes,
            all.heapMegabytes));
  }

  static List<Row> day(Workbench bench) throws IOException {
    Path day = Needs.recording("rtcm/base_all.rtcm3");
    List<Object> convbin = convbin(bench, day, "2026/06/26");
    return List.of(
        dayRow(bench, "unpacked", bench.sigmawatch("", "replay", day), convbin),
        dayRow(bench, "installed", bench.sigmawatch(storedClasses(bench), "replay", day), convbin));
  }

  private static Row dayRow(Workbench bench, String state, List<?> replay, List<?> convbin) {
    double[] seconds = mediansInTurns(bench.size(7, 1), replay, convbin);
    return Row.of(
        "`replay` of a real day of RTCM3, the package " + state,
        "within 1.5 times `convbin`'s time",
        seconds[0] <= 1.5 * seconds[1],
        "%.2f s; `convbin` %.2f s: %.1f times its time",
        seconds[0],
        seconds[1],
        seconds[0] / seconds[1]);
  }

  /** Stores a short replay's classes as installing does, and gives the option that uses them. */
  private static String storedClasses(Workbench bench) throws IOException {
    Path list = bench.file("classes.list");
    String archive = "-XX:SharedArchiveFile=" + bench.file("classes.jsa");
    Workbench.time(
        bench.sigmawatch(
            "-XX:DumpLoadedClassList=" + list, "replay", simulated(bench, "short", 600)));
    Workbench.time(
        List.of(
            JAVA,
            "-Xshare:dump",
            "-XX:+UseSerialGC",
            "-Xmx512m",
            "-XX:SharedClassListFile=" + list,
            archive,
            "-cp",
            bench.jar()));
    return archive;
  }

  static List<Row> archive(Workbench bench) throws IOException {
    int days = bench.size(10, 2);
    Path oneDay = RedatedArchive.write(bench.newFolder(), 1);
    double seconds = medianSeconds(bench.size(3, 1), bench.sigmawatch("", "replay", oneDay));
    Confined one = confined(bench, oneDay);
    Confined all = confined(bench, RedatedArchive.write(bench.newFolder(), days));
    // Orbits that did not follow their days would leave little to do.
    boolean complete = all.epochs == days * one.epochs && all.samples >= 0.95 * days * one.samples;
    return List.of(
        Row.of(
            "`replay` of a Hatanaka-compressed day at 30 s",
            "under 5 s",
            seconds < 5,
            "%.2f s for %,d epochs",
            seconds,
            one.epochs),
        Row.of(
            days + " such days",
            "no more heap than one, within 64 MB",
            complete && isFlat(one, all),
            "%,d epochs in %.1f MB of live heap; one day in %.1f MB",
            all.epochs,
            all.heapMegabytes,
            one.heapMegabytes));
  }

  static List<Row> calibrate(Workbench bench) {
    Path all = Needs.recording("days/gorge/2026-04-16.rtcm3").getParent();
    Path days = bench.size(16, 1) == 1 ? all.resolve("2026-04-16.rtcm3") : all;
    List<String> calibrate =
        bench.sigmawatch("-Xmx64m", "calibrate", days, "--out", bench.file("gorge.yaml"));
    double[] seconds =
        mediansInTurns(bench.size(3, 1), calibrate, bench.sigmawatch("", "replay", days));
    return List.of(
        Row.of(
            "`calibrate` on 16 days of a hard site",
            "in a 64 MB heap, within twice the time of their `replay`",
            seconds[0] <= 2 * seconds[1],
            "%.2f s; `replay` %.2f s: %.1f times its time",
            seconds[0],
            seconds[1],
            seconds[0] / seconds[1]));
  }

  /** The median seconds of each. They take turns, so that a change in the load meets both. */
  private static double[] mediansInTurns(int runs, List<?> first, List<?> second) {
    double[][] seconds = new double[2][runs];
    for (int run = 0; run < runs; run++) {
      seconds[0][run] = Workbench.time(first).seconds();
      seconds[1][run] = Workbench.time(second).seconds();
    }
    return new double[] {
      Workbench.percentile(seconds[0], 0.5), Workbench.percentile(seconds[1], 0.5)
    };
  }

  /** A longer run is sampled more often, and so comes closer to its true peak. */
  private static boolean isFlat(Confined small, Confined large) {
    return large.heapMegabytes <= small.heapMegabytes + 1;
  }

  private static Path simulated(Workbench bench, String name, int seconds) {
    Path file = bench.file(name + ".rtcm3");
    Workbench.time(bench.sigmawatch("", "simulate", "--duration", seconds, "--out", file));
    return file;
  }

  static List<Object> convbin(Workbench bench, Path file, String day) {
    return List.of(
        Needs.program("convbin"),
        "-r",
        "rtcm3",
        "-tr",
        day,
        "12:00:00",
        "-v",
        "3.04",
        "-o",
        bench.file("convbin.obs"),
        "-n",
        bench.file("convbin.nav"),
        file);
  }

  private static double medianSeconds(int runs, List<?> command) {
    return Workbench.percentile(
        IntStream.range(0, runs).mapToDouble(run -> Workbench.time(command).seconds()).toArray(),
        0.5);
  }

  private static Confined confined(Workbench bench, Path input) throws IOException {
    Workbench.Timed run =
        Workbench.time(
            List.of(
                JAVA,
                "-Xms64m",
                "-Xmx64m",
                "-XX:+UseSerialGC",
                "-XX:MarkSweepDeadRatio=0",
                "-cp",
                // The build that is measured comes first, and the probe from behind it.
                bench.jar() + File.pathSeparator + System.getProperty("java.class.path"),
                HeapProbe.class.getName(),
                "replay",
                input));
    long bytes =
        LIVE_BYTES
            .matcher(run.outcome().err())
            .results()
            .mapToLong(match -> Long.parseLong(match.group(1)))
            .max()
            .orElseThrow();
    return new Confined(count(EPOCHS, run), count(SAMPLES, run), bytes / 1048576.0);
  }

  private static long count(Pattern line, Workbench.Timed run) {
    Matcher match = line.matcher(run.outcome().out());
    if (!match.find()) {
      throw new IllegalStateException("no " + line + " in " + run.outcome().out());
    }
    return Long.parseLong(match.group(1));
  }
}
