package dev.sigmawatch.benchmark;

import dev.sigmawatch.diagnostic.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Measures the built product beside its peers, and prints the table of docs/benchmarks.md. */
@Command(
    name = "src/build/benchmark",
    description = "Measures sigmawatch against its targets. Use an idle Linux machine.")
public final class Benchmarks implements Callable<Integer> {
  private interface Measurement {
    List<Row> take(Workbench bench) throws Exception;
  }

  private enum Part {
    COMMANDS(CommandRows::measure),
    BULK(ReplayRows::bulk),
    DAY(ReplayRows::day),
    ARCHIVE(ReplayRows::archive),
    CALIBRATE(ReplayRows::calibrate),
    CAMPAIGN(CampaignRows::measure),
    STATION(LiveRows::station),
    LEARNING(LiveRows::learning),
    LATENCY(LiveRows::latency),

    RELAY(LiveRows::relay),
    THOUSAND(LiveRows::thousand),
    NETWORK(LiveRows::network),
    MONTH(Month::measure),
    JMH(HotPaths::measure);

    private final Measurement measurement;

    Part(Measurement measurement) {
      this.measurement = measurement;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "PART", description = "Any of ${COMPLETION-CANDIDATES} (default: all).")
  private List<Part> parts = List.of(Part.values());

  @Option(
      names = "--quick",
      description = "Small loads and short runs: shows that each part works, not how fast.")
  private boolean quick;

  @Option(
      names = "--launcher",
      paramLabel = "FILE",
      description = "Measure an installed sigmawatch, such as /usr/bin/sigmawatch.")
  private Path launcher = Path.of("target/unpacked/usr/bin/sigmawatch");

  @Option(
      names = "--against",
      paramLabel = "FILE",
      description = "Also measure another build, part by part in turns: its .deb or its launcher.")
  private @Nullable Path other;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  private boolean help;

  public static void main(String[] args) {
    // An interrupted run must not leave its daemon behind.
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () ->
                    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly)));
    System.exit(
        new CommandLine(new Benchmarks()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  /** Status 1 if a part broke. A missed target or a missing peer only shows in the table. */
  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    out.println(
        machine() + (quick ? " Quick run: the figures mean nothing." : "") + "\n\n" + Row.HEADER);
    boolean whole = true;
    try (Workbench bench = new Workbench(quick, launcher);
        Workbench peer = other == null ? null : new Workbench(quick, other)) {
      for (Part part : parts) {
        whole &= measure(part, bench, "");
        if (peer != null) {
          // An older build may lack what a part needs, which is no failure of this one.
          measure(part, peer, "Other build: ");
        }
      }
    }
    return whole ? 0 : 1;
  }

  /** Prints a part's rows, and returns false if it broke. */
  private boolean measure(Part part, Workbench bench, String label) {
    List<Row> rows;
    boolean whole = true;
    try {
      rows =
          part.measurement.take(bench).stream().map(row -> quick ? row.unjudged() : row).toList();
    } catch (TestAbortedException missing) {
      rows = List.of(new Row(part.toString(), "", missing.getMessage(), "skipped"));
    } catch (Exception | AssertionError failure) {
      failure.printStackTrace(spec.commandLine().getErr());
      rows = List.of(new Row(part.toString(), "", "see standard error", "**failed**"));
      whole = false;
    }
    rows.forEach(row -> spec.commandLine().getOut().println(row.markdown(label)));
    return whole;
  }

  private static String machine() throws IOException {
    String processor =
        Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
            .filter(line -> line.startsWith("model name"))
            .map(line -> line.split(":", 2)[1].strip())
            .findFirst()
            .orElse(System.getProperty("os.arch"));
    return Text.format(
        "%s: %s, %d cores, %.0f GB, Linux %s, Java %s, load average %s at the start.",
        LocalDate.now(ZoneOffset.UTC),
        processor,
        Runtime.getRuntime().availableProcessors(),
        Vitals.number(Path.of("/proc/meminfo"), "MemTotal") / 1048576.0,
        System.getProperty("os.version"),
        System.getProperty("java.version"),
        Files.readString(Path.of("/proc/loadavg")).split(" ")[0]);
  }
}
