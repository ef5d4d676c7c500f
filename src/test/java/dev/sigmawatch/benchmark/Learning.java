package dev.sigmawatch.benchmark;

import static org.awaitility.Awaitility.await;

import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import dev.sigmawatch.testing.RunningDaemon;
import dev.sigmawatch.testing.ScriptedCaster;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A station that calibrates itself, at 1 Hz and full speed: it learns a model, adopts it, and fits
 * a second to compare with it. A client reads every status, and each hour ends with a scrape.
 */
final class Learning {
  private static final int HOUR_SECONDS = 3600;

  private Learning() {}

  static Row measure(Workbench bench) throws IOException, InterruptedException {
    int hours = bench.size(64, 1);
    Simulator simulator = new Simulator(new Scenario());
    SimulatedStream stream = new SimulatedStream(simulator, StreamFormat.RTCM3);
    AtomicLong newestNanos = new AtomicLong();
    try (ScriptedCaster caster = new ScriptedCaster();
        RunningDaemon daemon =
            bench.daemon(
                "",
                LiveRun.SERVICES
                    + "stations: [{id: s0, source: '"
                    + caster.uri()
                    + "', auto_calibrate: true}]",
                "--date",
                Scenario.DEFAULT_START.toCalendar().toLocalDate());
        StatusTap tap =
            new StatusTap(
                daemon.guidancePort(),
                (station, time, reason, arrival) -> newestNanos.set(time.nanos()))) {
      ScriptedCaster.Client link = caster.accept().answer(ScriptedCaster.ICY);
      for (int hour = 0; hour < hours; hour++) {
        for (int second = 0; second < HOUR_SECONDS; second++) {
          link.send(stream.next());
        }
        long lastNanos = simulator.time().plusSeconds(-1).nanos();
        await()
            .atMost(RunningDaemon.PATIENCE)
            .failFast(() -> !tap.isConnected())
            .until(() -> newestNanos.get() == lastNanos);
        daemon.get("/metrics");
      }
      Vitals vitals = new Vitals(daemon.pid());
      double megabytes = vitals.peakResidentMegabytes();
      boolean adopted = daemon.log().contains("adopted");
      return Row.of(
          "The same through " + hours + " hours with two fits, at full speed",
          "resident under 96 MB",
          megabytes < 96 && adopted,
          "at most %.0f MB resident; %.2f ms of processor time for each second of data%s",
          megabytes,
          1000 * vitals.processorSeconds() / hours / HOUR_SECONDS,
          adopted ? "" : "; but no model was adopted");
    }
  }
}
