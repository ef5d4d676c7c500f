package dev.sigmawatch.cli;

import dev.sigmawatch.config.Config;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.recording.Recordings;
import dev.sigmawatch.recording.Recordings.FileDigest;
import dev.sigmawatch.report.Provenance;
import dev.sigmawatch.report.ReplayFindings;
import picocli.CommandLine.Model.CommandSpec;

/** Collects a report's provenance: the command line, the settings and the files read. */
final class ReportOrigin {
  private ReportOrigin() {}

  /** The version and the command line, which every report gives. */
  static Provenance of(CommandSpec spec) {
    return new Provenance(spec.root().commandLine().getParseResult().originalArgs());
  }

  /** For a command that ran the monitor over recordings. The caller adds the model's file. */
  static Provenance ofReplay(
      CommandSpec spec, RecordingOptions input, Recordings recordings, ReplayFindings replayed) {
    Config config = input.config();
    StationReport last = replayed.tally().last();
    Provenance provenance =
        of(spec)
            .fact("Case id", last.claim().caseId())
            .fact("Time span", replayed.tally().firstTime() + " to " + last.time())
            .fact(
                "Orbits",
                input.navFiles().isEmpty()
                    ? "from the recordings"
                    : "from the recordings and the orbit files")
            .station(last.facts())
            .model(replayed.model())
            .settings(config.monitor(), config.integrity(), last.served())
            .setting("position", input.position(), "from the data");
    addDating(provenance, input);
    for (FileDigest file : recordings.filesRead()) {
      provenance.file(
          file.orbitsOnly() ? "Orbits" : "Recording", file.name(), file.bytes(), file.sha256());
    }
    return provenance.file("Configuration", input.configFile());
  }

  /** The settings that turn the times in files into GPS time. */
  static void addDating(Provenance provenance, InputOptions input) {
    provenance
        .setting("leap_seconds", input.config().leapSeconds(), "built in")
        .setting("--date", input.date(), "from the orbits");
  }
}
