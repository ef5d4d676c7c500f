package dev.sigmawatch.cli;

import dev.sigmawatch.config.Config;
import dev.sigmawatch.recording.Recordings;
import dev.sigmawatch.recording.Recordings.FileDigest;
import dev.sigmawatch.report.Provenance;
import dev.sigmawatch.report.ReplayFindings;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;

/** Collects a report's provenance: the command line, the settings and the files read. */
final class ReportOrigin {
  private ReportOrigin() {}

  /** The command line as typed, from the command's name on. */
  static List<String> arguments(CommandSpec spec) {
    return spec.root().commandLine().getParseResult().originalArgs();
  }

  /** The provenance of a replay. The caller adds the model's file. */
  static Provenance of(
      CommandSpec spec, InputOptions input, Recordings recordings, ReplayFindings replayed) {
    Config config = input.config();
    Provenance provenance =
        new Provenance(arguments(spec), config.monitor(), config.integrity())
            .station(replayed.tally().last().facts())
            .model(replayed.model());
    for (FileDigest file : recordings.filesRead()) {
      provenance.file(
          file.orbitsOnly() ? "Orbits" : "Recording", file.name(), file.bytes(), file.sha256());
    }
    return provenance.file("Configuration", input.configFile());
  }
}
