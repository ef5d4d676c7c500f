package dev.sigmawatch.cli;

import dev.sigmawatch.control.ControlRequest;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "exclude",
    description = {
      "Takes a satellite out of the protection levels by hand.",
      "It stays out, across restarts too, until 'sigmawatch reset' or until the time is up. It works whether the daemon runs or not, as the daemon's user or root, and is journalled with its reason."
    },
    footer = {
      "%nExample:",
      "  sigmawatch exclude G07 --for 6h --reason 'announced manoeuvre' --state-dir /var/lib/sigmawatch"
    })
final class ExcludeCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "SATELLITE", description = "A satellite such as G07.")
  private String target;

  @Option(
      names = "--reason",
      required = true,
      paramLabel = "TEXT",
      description = "Why, for the journal.")
  private String reason;

  @Option(
      names = "--for",
      paramLabel = "DURATION",
      converter = Converters.Seconds.class,
      description = "For how long, such as 90m or 6h (default: until a reset).")
  private @Nullable Double seconds;

  @Mixin private StateOptions state;

  @Override
  public void run() {
    Duration duration = seconds == null ? null : Duration.ofMillis(Math.round(seconds * 1000));
    state.submit(
        new ControlRequest(ControlRequest.Verb.EXCLUDE, state.station(), target, reason, duration),
        spec.commandLine().getOut());
  }
}
