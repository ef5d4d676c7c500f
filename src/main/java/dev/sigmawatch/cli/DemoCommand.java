package dev.sigmawatch.cli;

import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.OrbitSources;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.service.Daemon;
import dev.sigmawatch.service.DaemonPlan;
import dev.sigmawatch.service.DemoReceiver;
import dev.sigmawatch.service.DemoSite;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The daemon on a simulated receiver. */
@Command(
    name = "demo",
    description = {
      "Runs the daemon on a simulated receiver, sped up, with a fault that alarms within a minute.",
      "It needs no hardware or network. Without --state-dir its state is in a temporary folder, which it removes when it stops."
    },
    footerHeading = "%nExample:%n",
    footer = {
      "  sigmawatch demo",
      "  sigmawatch watch 127.0.0.1:5640     (in a second terminal)",
      "  sigmawatch explain --station demo   (after the first alarm)"
    })
final class DemoCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ServiceOptions service;

  @Override
  public Integer call() {
    Path temporary = service.stateDir() == null ? DemoFolder.create() : null;
    try {
      return run(temporary == null ? service.stateDir() : temporary);
    } finally {
      if (temporary != null) {
        DemoFolder.remove(temporary);
      }
    }
  }

  private int run(@Nullable Path stateDir) {
    Config config = Config.defaults();
    DaemonPlan plan =
        new DaemonPlan(
            config,
            Mode.SIMULATED,
            DemoReceiver.DATE,
            service.guidance(config),
            service.http(config),
            service.relay(config),
            stateDir,
            OrbitSources.NONE,
            List.of(DemoSite.station()));
    return Daemon.run(plan, (guidance, page) -> printInstructions(guidance, page, stateDir));
  }

  private void printInstructions(String guidance, String page, @Nullable Path stateDir) {
    PrintWriter out = spec.commandLine().getOut();
    out.print(
        Text.format(
            """
            A simulated receiver is running at %d times real speed. Protection levels and an
            approach come after 10 s. After about 30 s one satellite turns noisy and is excluded,
            then another every two minutes. Ctrl-C stops it.

              The page:           %s/
              A guidance client:  sigmawatch watch %s
              Why it alarmed:     %s
              Metrics:            %s/metrics

            """,
            DemoReceiver.SPEED,
            page,
            guidance,
            stateDir == null
                ? "not available, as no temporary folder can be made; give --state-dir"
                : "sigmawatch explain --state-dir " + stateDir,
            page));
    out.flush();
  }
}
