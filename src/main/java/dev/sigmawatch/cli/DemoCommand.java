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
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The daemon on a simulated receiver. */
@Command(
    name = "demo",
    description = {
      "Runs the daemon on a simulated receiver, sped up, with a fault that alarms within a minute.",
      "It needs no hardware or network, and keeps no state unless --state-dir is given."
    },
    footerHeading = "%nExample:%n",
    footer = {"  sigmawatch demo", "  sigmawatch watch 127.0.0.1:5640     (in a second terminal)"})
final class DemoCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ServiceOptions service;

  @Override
  public Integer call() {
    Config config = Config.defaults();
    DaemonPlan plan =
        new DaemonPlan(
            config,
            Mode.SIMULATED,
            DemoReceiver.DATE,
            service.guidance(config),
            service.http(config),
            service.relay(config),
            service.stateDir(),
            OrbitSources.NONE,
            List.of(DemoSite.station()));
    return Daemon.run(plan, this::printInstructions);
  }

  private void printInstructions(String guidance, String page) {
    PrintWriter out = spec.commandLine().getOut();
    out.print(
        Text.format(
            """
            A simulated receiver is running at %d times real speed. Protection levels and an
            approach come after 10 s. After about 30 s one satellite turns noisy and is excluded,
            then another every two minutes. Ctrl-C stops it.

              The page:           %s/
              A guidance client:  sigmawatch watch %s
              Metrics:            %s/metrics

            """,
            DemoReceiver.SPEED, page, guidance, page));
    out.flush();
  }
}
