package dev.sigmawatch.cli;

import dev.sigmawatch.config.Config;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.inspection.Inspection;
import dev.sigmawatch.recording.Recordings;
import dev.sigmawatch.recording.TimeSpan;
import dev.sigmawatch.replay.Replay;
import dev.sigmawatch.source.SourceUri;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Says what a recording or a live stream holds. */
@Command(
    name = "inspect",
    description =
        "Shows what a recording or a live source holds, and what is missing for monitoring.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  sigmawatch inspect day.crx.gz brdc.rnx.gz",
      "  sigmawatch inspect base.rtcm3 --csv observations.csv",
      "  sigmawatch inspect 'serial:///dev/ttyACM0?baud=auto' --seconds 60"
    })
final class InspectCommand implements Runnable {
  private static final int MAX_SECONDS = 86_400;

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private RecordingOptions input = new RecordingOptions();

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE-or-URI",
      description =
          "Files or folders in any supported format, - for standard input, or one source URI.")
  private List<String> inputs = new ArrayList<>();

  @Option(
      names = "--csv",
      paramLabel = "FILE",
      description = "Write the decoded observations, a row for each signal and epoch.")
  private @Nullable Path csvFile;

  @Option(
      names = "--seconds",
      paramLabel = "DURATION",
      converter = Converters.Seconds.class,
      description = "How long to listen to a URI, as 60 or 5m. Default: 10 s.")
  private double seconds = 10;

  @Override
  public void run() {
    Inspection inspection = inputs.stream().anyMatch(SourceUri::isUri) ? listen() : read();
    PrintWriter out = spec.commandLine().getOut();
    inspection.print(out);
    OutputFiles.flush(out);
  }

  private Inspection read() {
    Replay settings = settings();
    try (Recordings recordings = input.openEvenWithoutObservations(inputs, false)) {
      Path csv = recordings.hasObservations() ? csvFile : null;
      input.checkOutputs(recordings, csv);
      try (Inspection inspection = new Inspection(settings, csv);
          Progress progress = new Progress("Reading")) {
        inspection.read(recordings, progress);
        return inspection;
      }
    }
  }

  private Inspection listen() {
    SourceUri uri =
        SourceUri.parse(inputs.stream().filter(SourceUri::isUri).findFirst().orElseThrow());
    if (!input.span().equals(TimeSpan.ALL)) {
      throw new BadInputException("--from and --to are for recordings; a URI takes --seconds");
    }
    if (inputs.size() > 1) {
      throw new BadInputException("a URI must be the only input; give orbits with --nav");
    }
    if (seconds < 1 || seconds > MAX_SECONDS) {
      throw new BadInputException("--seconds must be from 1 to " + MAX_SECONDS);
    }
    try (Inspection inspection = new Inspection(settings(), csvFile);
        Progress progress = new Progress("Listening")) {
      inspection.loadOrbits(input.navFiles(), input.fileOptions());
      inspection.listen(
          uri, (int) Math.ceil(seconds), input.liveOptions(inspection.orbits()), progress);
      return inspection;
    }
  }

  private Replay settings() {
    Config config = input.config();
    return new Replay(
        config.monitor(), config.integrity(), input.model(), input.position(), List.of());
  }
}
