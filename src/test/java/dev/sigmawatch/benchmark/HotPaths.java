package dev.sigmawatch.benchmark;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.StationSetup;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.publish.guidance.GuidanceMessages;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** JMH on the work that every epoch costs. One operation is one epoch of 30 satellites. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(HotPaths.EPOCHS)
public class HotPaths {
  static final int EPOCHS = 3600;

  private static final Map<String, String> LABELS =
      Map.of(
          "decodeMsm7",
          "decoding MSM7",
          "decodeUbx",
          "decoding UBX",
          "monitor",
          "the monitor",
          "writeStatus",
          "writing the status");

  private final List<Epoch> epochs = new ArrayList<>();
  private final OrbitStore orbits = new OrbitStore();
  private byte[] msm7;
  private byte[] ubx;
  private StationReport report;

  static List<Row> measure(Workbench bench) throws RunnerException, IOException {
    Options options =
        new OptionsBuilder()
            .include(HotPaths.class.getName())
            .forks(1)
            .jvmArgs("-XX:+UseSerialGC")
            .warmupIterations(bench.size(3, 0))
            .warmupTime(TimeValue.seconds(1))
            .measurementIterations(bench.size(5, 1))
            .measurementTime(TimeValue.seconds(1))
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    List<Row> rows = new ArrayList<>();
    for (RunResult result : run(options, bench.jar())) {
      String figures =
          Text.format(
              "%.1f ± %.1f µs and %.1f kB allocated",
              result.getPrimaryResult().getScore(),
              result.getPrimaryResult().getScoreError(),
              result.getSecondaryResults().get("gc.alloc.rate.norm").getScore() / 1000);
      rows.add(
          new Row(
              "JMH, one epoch: " + LABELS.get(result.getPrimaryResult().getLabel()),
              "",
              figures,
              ""));
    }
    return rows;
  }

  /** JMH's fork takes this JVM's class path, in which the build that is measured comes first. */
  private static Collection<RunResult> run(Options options, Path jar) throws RunnerException {
    String own = System.getProperty("java.class.path");
    System.setProperty("java.class.path", jar + File.pathSeparator + own);
    try {
      return new Runner(options).run();
    } finally {
      System.setProperty("java.class.path", own);
    }
  }

  @Setup
  public void simulateAnHour() {
    Simulator simulator = new Simulator(new Scenario());
    while (epochs.size() < EPOCHS) {
      simulator.ephemerides().forEach(orbits::add);
      epochs.add(simulator.next());
    }
    msm7 = bytes(StreamFormat.RTCM3);
    ubx = bytes(StreamFormat.UBX);
    StationMonitor monitor = newMonitor();
    epochs.forEach(monitor::process);
    report = monitor.report();
    if (!report.available()) {
      throw new IllegalStateException("the monitor is idle: " + report.reasons());
    }
  }

  @Benchmark
  public void decodeMsm7(Blackhole sink) {
    decode(msm7, sink);
  }

  @Benchmark
  public void decodeUbx(Blackhole sink) {
    decode(ubx, sink);
  }

  @Benchmark
  public void monitor(Blackhole sink) {
    StationMonitor monitor = newMonitor();
    for (Epoch epoch : epochs) {
      sink.consume(monitor.process(epoch));
    }
  }

  @Benchmark
  public void writeStatus(Blackhole sink) {
    for (int sequence = 0; sequence < EPOCHS; sequence++) {
      sink.consume(GuidanceMessages.replayed("s0", report).get(0).line(sequence));
    }
  }

  private StationMonitor newMonitor() {
    StationMonitor monitor =
        new StationMonitor(
            StationSetup.forRecording(
                MonitorSettings.DEFAULTS, IntegritySettings.DEFAULTS, List.of(), null),
            NoiseModel.DEFAULT,
            orbits,
            notice -> {});
    monitor.onPosition(Scenario.DEFAULT_POSITION);
    return monitor;
  }

  private static byte[] bytes(StreamFormat format) {
    SimulatedStream stream = new SimulatedStream(new Simulator(new Scenario()), format);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int epoch = 0; epoch < EPOCHS; epoch++) {
      bytes.writeBytes(stream.next());
    }
    return bytes.toByteArray();
  }

  private static void decode(byte[] bytes, Blackhole sink) {
    DecoderOptions options =
        DecoderOptions.forRecording(
            Scenario.DEFAULT_START.toCalendar().toLocalDate(), Scenario.DEFAULT_START);
    StreamDecoder decoder = new StreamDecoder(sink::consume, options);
    decoder.feed(bytes, 0, bytes.length);
    decoder.endOfStream();
  }
}
