package dev.sigmawatch.cli;

import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.StationConfig;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.guidance.GuidanceMessages;
import dev.sigmawatch.publish.guidance.Message;
import dev.sigmawatch.recording.Recordings;
import dev.sigmawatch.relay.RelayFile;
import dev.sigmawatch.replay.Baseline;
import dev.sigmawatch.replay.Campaign;
import dev.sigmawatch.replay.Campaign.CampaignResult;
import dev.sigmawatch.replay.Detection;
import dev.sigmawatch.replay.Replay;
import dev.sigmawatch.replay.ReplayedEpoch;
import dev.sigmawatch.replay.SamplesCsv;
import dev.sigmawatch.replay.Tally;
import dev.sigmawatch.report.CampaignFindings;
import dev.sigmawatch.report.Document;
import dev.sigmawatch.report.ReplayFigures;
import dev.sigmawatch.report.ReplayFindings;
import dev.sigmawatch.report.RunNotices;
import dev.sigmawatch.service.NoticeLog;
import dev.sigmawatch.simulation.Fault;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs the monitors over recordings. */
@Command(
    name = "replay",
    description = "Runs the monitor over recordings, at full speed.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  sigmawatch replay base.rtcm3",
      "  sigmawatch replay day.crx.gz --nav brdc.rnx.gz --model site.yaml --report day.html",
      "  sigmawatch replay capture/ref1 --model site.yaml --inject G07:nominal=3@3600",
      "  sigmawatch replay capture/ref1 --model site.yaml --campaign --report faults.html"
    })
final class ReplayCommand implements Runnable {
  private static final int DEFAULT_ONSETS = 20;

  /** Every trial has a monitor in memory. */
  private static final int MAX_ONSETS = 100;

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private RecordingOptions input = new RecordingOptions();

  @Parameters(arity = "1..*", paramLabel = "FILE", description = RecordedData.HELP)
  private List<String> files = new ArrayList<>();

  @Option(names = "--json", description = "Print the guidance messages in place of a summary.")
  private boolean json;

  @Option(
      names = "--samples",
      paramLabel = "FILE.csv",
      description = "Write a row for each tested sample.")
  private @Nullable Path samplesFile;

  @Option(
      names = "--relay",
      paramLabel = "FILE",
      description = "Write the RTCM3 that the relay would have sent.")
  private @Nullable Path relayFile;

  @Option(names = "--report", paramLabel = "FILE.html", description = "Write a report with charts.")
  private @Nullable Path reportFile;

  @Option(
      names = "--inject",
      paramLabel = "WHO:KIND=SIZE@START[+LENGTH]",
      description = {
        "Add a fault at START after the first epoch, for LENGTH or to the end. Both are durations, as 600 or 10m. WHO is a satellite (G07), a constellation (E), a list (G07,E12) or all. Repeatable.",
        "scale: the real noise times SIZE.",
        "slow: its slow multipath alone times SIZE.",
        "nominal: the real noise, raised until z has an RMS of SIZE.",
        "burst: the same, in a random 5%% of the epochs.",
        "step: a bias of SIZE metres.",
        "slipstep: the same, with a slip flag.",
        "ramp: a bias growing by SIZE metres a second.",
        "slip: a slip flag every SIZE seconds.",
        "carrier: white noise of SIZE metres on the carrier.",
        "freeze: the measurements repeat; needs no SIZE."
      })
  private List<String> injections = new ArrayList<>();

  @Option(
      names = "--true-error",
      description =
          "Judge the levels by the true error, as --inject and --campaign do, and not by the monitor's estimate. This reads the data twice.")
  private boolean trueError;

  @Option(
      names = "--campaign",
      description =
          "Also try many kinds and sizes of fault: raised noise, frozen data, and steps and ramps down to 2 m and 1 mm/s. Show how soon each is found, and whether the true error ever exceeded a protection level.")
  private boolean withCampaign;

  @Option(
      names = "--onsets",
      paramLabel = "N",
      description = "How often a campaign tries each fault (default: " + DEFAULT_ONSETS + ").")
  private @Nullable Integer onsets;

  @Override
  public void run() {
    List<Fault> faults = injections.stream().map(Fault::parse).toList();
    checkCampaignOptions();
    Config config = input.config();
    Replay replay =
        new Replay(
            config.monitor(),
            config.integrity(),
            input.model(),
            input.position(),
            input.approaches());
    try (Recordings recordings = input.open(files, needsTruth())) {
      input.checkOutputs(recordings, samplesFile, reportFile, relayFile);
      replay(replay, faults, recordings, prepare(replay, faults, recordings));
    }
  }

  /** The true error needs the mean of each whole arc, and so a first pass over the recordings. */
  private boolean needsTruth() {
    return trueError || withCampaign || !injections.isEmpty();
  }

  /** The last pass over the recordings. It returns a result only for a campaign. */
  private interface LastPass {
    @Nullable CampaignResult run(Consumer<ReplayedEpoch> epochs, Consumer<Notice> notices);
  }

  /** Runs the first pass if there are two, so that a bad fault is refused before any output. */
  private LastPass prepare(Replay replay, List<Fault> faults, Recordings recordings) {
    RecordedData first = new RecordedData(recordings, "Measuring");
    RecordedData last = new RecordedData(recordings, withCampaign ? "Injecting" : "Replaying");
    if (withCampaign) {
      Campaign campaign = new Campaign(replay, onsets == null ? DEFAULT_ONSETS : onsets, first);
      return (epochs, notices) -> campaign.run(last, epochs, notices);
    }
    if (!needsTruth()) {
      return (epochs, notices) -> {
        replay.runWithEstimatedErrors(last, epochs, notices);
        return null;
      };
    }
    Baseline baseline = replay.baseline(first);
    faults.forEach(baseline::check);
    return (epochs, notices) -> {
      replay.runWithTrueErrors(faults, baseline, last, epochs, notices);
      return null;
    };
  }

  private void checkCampaignOptions() {
    if (withCampaign && !injections.isEmpty()) {
      throw new BadInputException("--campaign injects its own faults; leave out --inject");
    }
    if (onsets != null && !withCampaign) {
      throw new BadInputException("--onsets belongs to --campaign; give that too");
    }
    if (onsets != null) {
      ScenarioOptions.within("--onsets", onsets, 1, MAX_ONSETS);
    }
  }

  private void replay(Replay replay, List<Fault> faults, Recordings recordings, LastPass lastPass) {
    PrintWriter out = spec.commandLine().getOut();
    StationConfig station = input.station();
    ReplayFindings findings =
        new ReplayFindings(
            new Tally(),
            replay.model(),
            faults.stream().map(Detection::new).toList(),
            new RunNotices());
    GuidanceLines lines =
        json
            ? new GuidanceLines(out, station == null ? "ref1" : station.id(), replay.integrity())
            : null;
    ReplayFigures report = reportFile == null ? null : new ReplayFigures();
    CampaignResult result;
    try (SamplesCsv samples = samplesFile == null ? null : new SamplesCsv(samplesFile);
        RelayFile relay =
            relayFile == null
                ? null
                : new RelayFile(relayFile, input.config().relay().settings().require())) {
      List<Consumer<ReplayedEpoch>> observers = new ArrayList<>();
      observers.add(findings.tally()::add);
      findings.detections().forEach(detection -> observers.add(detection::add));
      observe(observers, lines);
      observe(observers, samples);
      observe(observers, relay);

      if (report != null) {
        observers.add(report::add);
      }
      Consumer<ReplayedEpoch> all = observers.stream().reduce(Consumer::andThen).orElseThrow();
      result = lastPass.run(all, new NoticeLog().andThen(findings.notices()));
      if (relay != null) {
        new NoticeLog().accept(relay.outcome());
      }
    }
    CampaignFindings trials = result == null ? null : new CampaignFindings(result);
    Document document = findings.document(RecordedData.subject(files), trials, report);
    if (!needsTruth() && !replay.approaches().isEmpty()) {
      document.advise(
          "The position errors are the monitor's own estimates. Give --true-error for the true ones.");
    }
    if (lines != null) {
      lines.finish(ReplaySummaryJson.of(findings.tally(), findings.detections(), result));
    } else {
      out.print(document.text());
    }
    OutputFiles.flush(out);
    if (reportFile != null) {
      String injected =
          result != null
              ? Text.format("a campaign of %d at %d onsets", result.rows().size(), result.onsets())
              : faults.isEmpty()
                  ? "none"
                  : faults.stream().map(Fault::toString).collect(Collectors.joining(", "));
      document.writeHtml(
          reportFile,
          ReportOrigin.ofReplay(spec, input, recordings, findings)
              .fact("Injected faults", injected)
              .fact("Position errors", needsTruth() ? "true" : "as the monitor estimates them")
              .file("Model", input.modelInForce()));
    }
  }

  private static void observe(
      List<Consumer<ReplayedEpoch>> observers, @Nullable Consumer<StationReport> observer) {
    if (observer != null) {
      observers.add(epoch -> observer.accept(epoch.report()));
    }
  }

  /** Prints a replay as the lines that a guidance client would have received. */
  private static final class GuidanceLines implements Consumer<StationReport> {
    private static final int LINES_PER_CHECK = 256;

    private final PrintWriter out;
    private final String station;
    private final IntegritySettings integrity;
    private long seq;

    GuidanceLines(PrintWriter out, String station, IntegritySettings integrity) {
      this.out = out;
      this.station = station;
      this.integrity = integrity;
    }

    @Override
    public void accept(StationReport report) {
      if (seq == 0) {
        MonitorSettings monitor = report.facts().integrityCase().monitor();

        print(
            GuidanceMessages.hello(
                Mode.REPLAY, Map.of(station, report.served()), monitor, integrity));
      }
      GuidanceMessages.replayed(station, report).forEach(this::print);
    }

    void finish(JsonWriter summary) {
      print(GuidanceMessages.summary(summary));
      OutputFiles.flush(out);
    }

    private void print(Message message) {
      out.write(new String(message.line(seq++), StandardCharsets.ISO_8859_1));
      if (seq % LINES_PER_CHECK == 0) {
        OutputFiles.flush(out);
      }
    }
  }
}
