package dev.sigmawatch.cli;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairPreference;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.recording.Lacks;
import dev.sigmawatch.recording.NavFiles;
import dev.sigmawatch.recording.ReadSummary;
import dev.sigmawatch.recording.Recordings;
import dev.sigmawatch.source.SourceUri;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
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

  @Mixin private InputOptions input = new InputOptions();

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
      paramLabel = "N",
      description = "How long to listen to a URI. Default: ${DEFAULT-VALUE}.")
  private int seconds = 10;

  private final OrbitStore orbits = new OrbitStore();

  @Override
  public void run() {
    NoiseModel model = input.model();
    if (inputs.stream().anyMatch(SourceUri::isUri)) {
      inspectSource(model);
    } else {
      inspectFiles(model);
    }
  }

  private void inspectFiles(NoiseModel model) {
    try (Recordings recordings = input.openEvenWithoutObservations(inputs, false)) {
      if (!recordings.hasObservations()) {
        if (recordings.hasGnssData()) {
          Inventory inventory = inventory(model, null);
          report(inventory, recordings.readWithoutObservations(inventory), model, false);
        }
        throw recordings.noObservations();
      }
      input.checkOutputs(recordings, csvFile);
      Inventory inventory;
      ReadSummary summary;
      try (ObservationCsv csv = openCsv();
          Progress progress = new Progress("Reading")) {
        inventory = inventory(model, csv);
        summary = recordings.read(inventory, progress);
      }
      report(inventory, summary, model, false);
    }
  }

  private void inspectSource(NoiseModel model) {
    if (inputs.size() > 1) {
      throw new BadInputException("a URI must be the only input; give orbits with --nav");
    }
    if (seconds < 1 || seconds > MAX_SECONDS) {
      throw new BadInputException("--seconds must be from 1 to " + MAX_SECONDS);
    }
    SourceUri uri = SourceUri.parse(inputs.get(0));
    Inventory inventory;
    ReadSummary summary;
    try (ObservationCsv csv = openCsv()) {
      inventory = inventory(model, csv);
      NavFiles.load(
          input.navFiles(), input.fileOptions(), inventory::onEphemeris, inventory::onNotice);
      summary =
          new SourceSampler(uri, inventory, input.liveOptions(orbits))
              .listen(seconds, input.position());
    }
    if (summary.counts().goodFrames() > 0) {
      report(inventory, summary, model, true);
    }
    if (summary.epochs() == 0) {
      throw new BadInputException(
          "what " + uri + " sent in " + seconds + " s " + Lacks.ofStream(summary.counts()));
    }
  }

  private @Nullable ObservationCsv openCsv() {
    return csvFile == null ? null : new ObservationCsv(csvFile);
  }

  private Inventory inventory(NoiseModel model, @Nullable ObservationCsv csv) {
    Consumer<Epoch> sink = csv == null ? epoch -> {} : csv::write;
    return new Inventory(
        new PairPreference(input.config().monitor().signalPairs(), model), orbits, sink);
  }

  private void report(Inventory inventory, ReadSummary summary, NoiseModel model, boolean live) {
    InventoryReport.Given given =
        new InventoryReport.Given(
            input.position(),
            !model.pairs().isEmpty(),
            input.config().monitor().samplePeriodSeconds(),
            live);
    new InventoryReport(inventory, summary, given, spec.commandLine().getOut()).print();
  }
}
