package dev.sigmawatch.benchmark;

import dev.sigmawatch.diagnostic.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Each command as people configure it, on a simulated day at 1 Hz with 30 satellites, in processor
 * seconds beside convbin's.
 */
final class CommandRows {
  static final String APPROACH = "approaches: [{id: rwy27, heading_deg: 270}]\n";

  /** The targets are for a machine on which convbin takes this long, and scale with its time. */
  private static final double CONVBIN_SECONDS = 9.7;

  private static final double NO_TARGET = Double.NaN;

  private final Workbench bench;
  private final double peerSeconds;
  private final List<Row> rows = new ArrayList<>();

  private CommandRows(Workbench bench, double peerSeconds) {
    this.bench = bench;
    this.peerSeconds = peerSeconds;
  }

  static List<Row> measure(Workbench bench) throws IOException {
    int seconds = bench.size(86_400, 3600);
    Path day = bench.file("day.rtcm3");
    Path ubx = bench.file("day.ubx");
    Workbench.time(bench.sigmawatch("", "simulate", "--duration", seconds, "--out", day));
    Workbench.time(
        bench.sigmawatch("", "simulate", "--duration", seconds, "--format", "ubx", "--out", ubx));
    CommandRows table =
        new CommandRows(bench, processorSeconds(ReplayRows.convbin(bench, day, "2025/01/06")));
    table.rows.add(new Row("`convbin`", "", Text.format("%.1f s", table.peerSeconds), ""));
    table.addAll(day, ubx);
    return table.rows;
  }

  private void addAll(Path day, Path ubx) throws IOException {
    Path model = bench.file("day.yaml");
    Path one = Files.writeString(bench.file("one.yaml"), APPROACH);
    StringBuilder runways = new StringBuilder("approaches:\n");
    for (int heading = 0; heading < 360; heading += 90) {
      runways.append(
          Text.format("  - {id: rwy%d, heading_deg: %1$d, spare_satellites: 1}\n", heading));
    }
    Path four = Files.writeString(bench.file("four.yaml"), runways);
    add("`calibrate`", 4.5, "calibrate", day, "--out", model);
    add("`inspect`", 1.8, "inspect", day);
    add("`replay`", NO_TARGET, "replay", day);
    add("`replay --model`", NO_TARGET, "replay", day, "--model", model);
    add("With one approach", 3.2, "replay", day, "--model", model, "--config", one);
    add("With four, each with a spare", 5, "replay", day, "--model", model, "--config", four);
    add("`replay --model --json`", 5, "replay", day, "--model", model, "--json");
    add(
        "`replay --model --report`",
        4,
        "replay",
        day,
        "--model",
        model,
        "--report",
        bench.file("day.html"));
    addRelayed("RTCM3", model, one, day);
    addRelayed("UBX", model, one, ubx);
    addRelayed("RINEX", model, one, bench.file("convbin.obs"), "--nav", bench.file("convbin.nav"));
  }

  private void addRelayed(String format, Path model, Path config, Object... input)
      throws IOException {
    Stream<Object> options =
        Stream.of("replay", "--model", model, "--config", config, "--relay", bench.file("relayed"));
    add(
        "One approach and `--relay`, from " + format,
        NO_TARGET,
        Stream.concat(options, Stream.of(input)).toArray());
  }

  private void add(String work, double targetSeconds, Object... arguments) throws IOException {
    double seconds = processorSeconds(bench.sigmawatch("", arguments));
    double scaled = targetSeconds * peerSeconds / CONVBIN_SECONDS;
    Row row =
        Row.of(
            work,
            Double.isNaN(scaled) ? "" : Text.format("%.1f s", scaled),
            seconds <= scaled,
            "%.1f s, %.2f of `convbin`'s time",
            seconds,
            seconds / peerSeconds);
    rows.add(Double.isNaN(scaled) ? row.unjudged() : row);
  }

  /** Of all threads of a program, whose output is discarded. */
  private static double processorSeconds(List<?> command) throws IOException {
    double before = childrenSeconds();
    Workbench.time(
        Stream.concat(Stream.of("sh", "-c", "exec \"$@\" >/dev/null", "sh"), command.stream())
            .toList());
    return childrenSeconds() - before;
  }

  /** Fields 16 and 17 of Linux's stat file: the user and system ticks of all ended children. */
  private static double childrenSeconds() throws IOException {
    String[] fields = Files.readString(Path.of("/proc/self/stat")).split(" ", -1);
    return (Long.parseLong(fields[15]) + Long.parseLong(fields[16])) / 100.0;
  }
}
