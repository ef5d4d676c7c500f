package dev.sigmawatch.cli;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.calibration.NoiseLog;
import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.ModelText;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.recording.Recordings;
import dev.sigmawatch.replay.Replay;
import dev.sigmawatch.replay.Tally;
import dev.sigmawatch.report.CalibrationFindings;
import dev.sigmawatch.report.Document;
import dev.sigmawatch.report.Provenance;
import dev.sigmawatch.report.ReplayFindings;
import dev.sigmawatch.report.RunFigures;
import dev.sigmawatch.report.RunNotices;
import dev.sigmawatch.service.NoticeLog;
import dev.sigmawatch.store.Disk;
import java.io.IOException;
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

/** Makes a station's noise model from its recordings. */
@Command(
    name = "calibrate",
    description = {
      "Fits a station's nominal noise model to its recordings.",
      "Give it a day of healthy data. With 1 Hz data it also calibrates the fast monitor. With --model, what the recordings are too short for is kept from that model."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  sigmawatch calibrate day.crx.gz --nav brdc.rnx.gz --out site.yaml --report site.html",
      "  sigmawatch calibrate ten-minutes.ubx --model site.yaml --out site-fast.yaml"
    })
final class CalibrateCommand implements Runnable {
  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private RecordingOptions input = new RecordingOptions();

  @Parameters(arity = "1..*", paramLabel = "FILE", description = RecordedData.HELP)
  private List<String> files = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "MODEL.yaml",
      description = "Where to write the model.")
  private Path modelFile = Path.of("");

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Write the evidence, with charts.")
  private @Nullable Path reportFile;

  @Override
  public void run() {
    try {
      calibrate();
    } catch (OutOfMemoryError e) {
      throw new BadInputException(
          Text.format(
              "the calibration does not fit in a heap of %d MB; give it 64 MB or more with java's -Xmx option",
              Runtime.getRuntime().maxMemory() >> 20),
          e);
    }
  }

  private void calibrate() {
    NoiseModel earlier = input.modelOption();
    PrintWriter out = spec.commandLine().getOut();
    try (Recordings recordings = input.open(files, reportFile != null)) {
      input.checkModelOutputs(recordings, modelFile, reportFile);
      NoiseLog log = new NoiseLog();
      RunNotices notices = new RunNotices();
      StreamedPosition data = new StreamedPosition(new RecordedData(recordings, "Reading"));
      replay(NoiseModel.DEFAULT).run(data, log, new NoticeLog().andThen(notices));
      Ecef stated = input.position() != null ? input.position() : data.last;
      Calibration calibration = Calibration.of(log, earlier);
      CalibrationFindings findings = new CalibrationFindings(calibration, stated);
      write(ModelText.of(calibration.model(), findings.heading()));
      Document document = findings.document(RecordedData.subject(files));
      Provenance origin = null;
      if (reportFile != null) {
        ReplayFindings check =
            new ReplayFindings(new Tally(), calibration.model(), List.of(), notices);
        RunFigures run = new RunFigures();
        replay(check.model())
            .run(
                new RecordedData(recordings, "Checking"),
                check.tally().andThen(run),
                ignored -> {});
        findings.addCheck(document, check, run);
        Path earlierFile = input.modelOptionFile();
        origin =
            ReportOrigin.ofReplay(spec, input, recordings, check)
                .file("Earlier model", modelFile.equals(earlierFile) ? null : earlierFile)
                .file("Model written", modelFile);
      }
      out.println(document.text());
      out.println(
          Text.printable(
              "Wrote "
                  + modelFile
                  + ". Check it on another day with: sigmawatch replay FILE --model "
                  + modelFile));
      OutputFiles.flush(out);
      if (reportFile != null && origin != null) {
        document.writeHtml(reportFile, origin);
      }
    }
  }

  private Replay replay(NoiseModel model) {
    Config config = input.config();
    return new Replay(config.monitor(), config.integrity(), model, input.position(), List.of());
  }

  /** Replaces the file in one step, because a daemon may be watching it. */
  private void write(String text) {
    try {
      Disk.replaceUsersFile(modelFile, text);
    } catch (IOException e) {
      throw BadInputException.cannot("write", modelFile, e);
    }
  }

  /** Delivers data, and keeps the position of its last message 1005 or 1006. */
  private static final class StreamedPosition implements Replay.Data {
    private final Replay.Data data;
    private @Nullable Ecef last;

    StreamedPosition(Replay.Data data) {
      this.data = data;
    }

    @Override
    public void deliverTo(ReceiverListener listener) {
      data.deliverTo(
          message -> {
            if (message instanceof PositionMessage found
                && found.stated()
                && found.position().isOnEarth()) {
              last = found.position();
            }
            listener.accept(message);
          });
    }
  }
}
