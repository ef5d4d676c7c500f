package dev.sigmawatch.benchmark;

import static org.awaitility.Awaitility.await;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Faults;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import dev.sigmawatch.testing.RunningDaemon;
import dev.sigmawatch.testing.ScriptedCaster;
import java.io.IOException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;

/**
 * Thirty days through the daemon at full speed. Each day has an alarm and its clear, a new guidance
 * client and a scrape, and every third day the caster drops the connection.
 */
final class Month {
  private static final int DAY_SECONDS = 86_400;
  private static final int INTERVAL_SECONDS = 10;
  private static final int DAYS_BETWEEN_READINGS = 3;

  /** Orbits and arcs differ from one reading to the next. */
  private static final double HEAP_SLACK_MEGABYTES = 0.25;

  /** The range of a figure in each half of the run. */
  private record Halves(DoubleSummaryStatistics first, DoubleSummaryStatistics second) {
    /** Threads and series come and go. A leak lifts every later reading above every early one. */
    boolean grew() {
      return second.getMin() > first.getMax();
    }

    String describe(String number) {
      String range = number + " to " + number;
      return Text.format(
          range + ", then " + range,
          first.getMin(),
          first.getMax(),
          second.getMin(),
          second.getMax());
    }
  }

  private record Reading(double heapMegabytes, long threads, long descriptors, long series) {}

  private final Simulator simulator =
      new Simulator(new Scenario().intervalSeconds(INTERVAL_SECONDS));
  private final SimulatedStream stream = new SimulatedStream(simulator, StreamFormat.RTCM3);
  private final AtomicLong newestNanos = new AtomicLong();
  private final AtomicLong availableEpochs = new AtomicLong();
  private final List<Reading> readings = new ArrayList<>();

  private Month() {}

  static List<Row> measure(Workbench bench) throws IOException, InterruptedException {
    int days = bench.size(30, 2 * DAYS_BETWEEN_READINGS);
    Month month = new Month();
    double alarms = month.run(bench, days);
    double availability =
        (double) month.availableEpochs.get() * INTERVAL_SECONDS / days / DAY_SECONDS;
    Halves heap = month.halves(Reading::heapMegabytes);
    Halves threads = month.halves(Reading::threads);
    Halves descriptors = month.halves(Reading::descriptors);
    Halves series = month.halves(Reading::series);
    boolean flat =
        heap.second.getMax() <= heap.first.getMax() + HEAP_SLACK_MEGABYTES
            && !threads.grew()
            && !descriptors.grew()
            && !series.grew();
    return List.of(
        Row.of(
            days + " days through the daemon in a 64 MB heap",
            "no growth from the first half to the second",
            flat && alarms >= days && availability > 0.9,
            "live heap %s MB; threads %s; descriptors %s; series %s; %.0f alarms; available %.1f%%",
            heap.describe("%.1f"),
            threads.describe("%.0f"),
            descriptors.describe("%.0f"),
            series.describe("%.0f"),
            alarms,
            100 * availability));
  }

  /** Returns the number of alarms. */
  private double run(Workbench bench, int days) throws IOException, InterruptedException {
    try (ScriptedCaster caster = new ScriptedCaster();
        RunningDaemon daemon =
            bench.daemon(
                "-Xmx64m",
                "stations: [{id: s0, source: '" + caster.uri() + "'}]",
                "--date",
                Scenario.DEFAULT_START.toCalendar().toLocalDate())) {
      Vitals vitals = new Vitals(daemon.pid());
      for (int day = 0; day < days; day += DAYS_BETWEEN_READINGS) {
        ScriptedCaster.Client link = caster.accept().answer(ScriptedCaster.ICY);
        for (int fed = 0; fed < DAYS_BETWEEN_READINGS; fed++) {
          feedOneDay(daemon, link);
        }
        // First, because the forced collection gives the JVM metrics of its own.
        double heapMegabytes = vitals.liveHeapMegabytes();
        long series =
            daemon.get("/metrics").body().lines().filter(line -> !line.startsWith("#")).count();
        readings.add(new Reading(heapMegabytes, vitals.threads(), vitals.descriptors(), series));
        link.reset();
      }
      return daemon
          .get("/metrics")
          .body()
          .lines()
          .filter(line -> line.startsWith("sigmawatch_alarms_total{"))
          .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
          .sum();
    }
  }

  private void feedOneDay(RunningDaemon daemon, ScriptedCaster.Client link)
      throws IOException, InterruptedException {
    try (StatusTap tap = new StatusTap(daemon.guidancePort(), this::onStatus)) {
      Fault fault = Faults.lasting(simulator.highestFor(3600).get(0), Fault.Kind.NOMINAL, 7, 0);
      for (int second = 0; second < DAY_SECONDS; second += INTERVAL_SECONDS) {
        simulator.setFaults(second >= 600 && second < 3600 ? List.of(fault) : List.of());
        link.send(stream.next());
      }
      long lastNanos = simulator.time().plusSeconds(-INTERVAL_SECONDS).nanos();
      await()
          .atMost(RunningDaemon.PATIENCE)
          .failFast(() -> !tap.isConnected())
          .until(() -> newestNanos.get() == lastNanos);
      daemon.get("/metrics");
    }
  }

  private void onStatus(int station, GpsTime time, String reason, long arrivalNanos) {
    if (newestNanos.getAndSet(time.nanos()) != time.nanos() && reason == null) {
      availableEpochs.incrementAndGet();
    }
  }

  private Halves halves(ToDoubleFunction<Reading> figure) {
    int middle = readings.size() / 2;
    return new Halves(
        readings.subList(0, middle).stream().mapToDouble(figure).summaryStatistics(),
        readings.subList(middle, readings.size()).stream().mapToDouble(figure).summaryStatistics());
  }
}
