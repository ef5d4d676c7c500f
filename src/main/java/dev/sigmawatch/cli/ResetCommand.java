package dev.sigmawatch.cli;

import dev.sigmawatch.control.ControlRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "reset",
    description = {
      "Clears a latched alarm after a repair, or ends an exclusion.",
      "It works whether the daemon runs or not, as the daemon's user or root. The reset is journalled with its reason, the CUSUM starts afresh, and the satellite is tested again before it is used."
    },
    footer = {
      "%nExample:",
      "  sigmawatch reset G07 --reason 'antenna cable replaced' --state-dir /var/lib/sigmawatch"
    })
final class ResetCommand implements Runnable {

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "SATELLITE",
      description =
          "A satellite such as G07, 'station' for the station alarm, or 'all' for every latch. Only a satellite's name ends its exclusion.")
  private String target;

  @Option(
      names = "--reason",
      required = true,
      paramLabel = "TEXT",
      description = "What was repaired, for the journal.")
  private String reason;

  @Mixin private StateOptions state;

  @Override
  public void run() {
    state.submit(
        new ControlRequest(ControlRequest.Verb.RESET, state.station(), target, reason, null),
        spec.commandLine().getOut());
  }
}
