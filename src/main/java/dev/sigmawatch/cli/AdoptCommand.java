package dev.sigmawatch.cli;

import dev.sigmawatch.control.ControlRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "adopt",
    description = {
      "Accepts the better model that a station with auto_calibrate offers.",
      "It works whether the daemon runs or not, as the daemon's user or root, and is journalled with its reason. It clears no latch, and does not overwrite a configured model's file."
    },
    footer = {
      "%nExample:",
      "  sigmawatch adopt --reason 'new radome' --state-dir /var/lib/sigmawatch"
    })
final class AdoptCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Option(
      names = "--reason",
      required = true,
      paramLabel = "TEXT",
      description = "Why, for the journal.")
  private String reason;

  @Mixin private StateOptions state;

  @Override
  public void run() {
    state.submit(
        new ControlRequest(
            ControlRequest.Verb.ADOPT, state.station(), ControlRequest.STATION, reason, null),
        spec.commandLine().getOut());
  }
}
