package dev.sigmawatch.monitor;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.calibration.NoiseLog;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.Simulator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** A monitor on a simulated station whose epochs a test can tamper with. */
public final class Bench {
  public final Simulator simulator;
  public final StationMonitor monitor;
  public final List<Notice> notices = new ArrayList<>();
  public final List<MonitorEvent> events = new ArrayList<>();
  public final List<StationReport> reports = new ArrayList<>();

  public Bench(Scenario scenario, NoiseModel model, Approach... approaches) {
    this(
        new Simulator(scenario),
        MonitorSettings.DEFAULTS,
        IntegritySettings.DEFAULTS,
        model,
        approaches);
  }

  public Bench(
      Simulator simulator,
      MonitorSettings settings,
      IntegritySettings integrity,
      NoiseModel model,
      Approach... approaches) {
    this(
        simulator,
        StationSetup.forRecording(settings, integrity, List.of(approaches), null),
        model);
  }

  private Bench(Simulator simulator, StationSetup setup, NoiseModel model) {
    this.simulator = simulator;
    monitor = new StationMonitor(setup, model, new OrbitStore(), notices::add);
    monitor.onPosition(simulator.position());
  }

  /** With the rule of a live station that an epoch must come every 30 s. */
  public static Bench live(Scenario scenario, NoiseModel model) {
    return new Bench(
        new Simulator(scenario),
        new StationSetup(
            MonitorSettings.DEFAULTS,
            IntegritySettings.DEFAULTS,
            List.of(),
            null,
            true,
            tag -> false,
            List.of()),
        model);
  }

  /** The reading of one detector, by name. */
  public static Reading reading(List<Reading> readings, String detector) {
    return readings.stream()
        .filter(one -> one.kind().name().equals(detector))
        .findAny()
        .orElseThrow();
  }

  /** A state's sums of single satellites under the variance monitor. */
  public static Map<Satellite, Double> cusums(MonitorState state) {
    return state.sums().entrySet().stream()
        .filter(sum -> sum.getKey().detector().equals("variance"))
        .collect(Collectors.toMap(sum -> sum.getKey().satellite(), Map.Entry::getValue));
  }

  /** A state's latched satellites. */
  public static List<Satellite> latched(MonitorState state) {
    return state.held().stream().map(DetectorKey::satellite).filter(Objects::nonNull).toList();
  }

  /** GPS and BeiDou every 10 s, with independent noise and no slips. */
  public static Scenario quiet() {
    return new Scenario()
        .systems(List.of(Constellation.GPS, Constellation.BEIDOU))
        .intervalSeconds(10)
        .multipathSeconds(0)
        .slipsPerHour(0);
  }

  public static MonitorSettings responding(Response fast, Response station) {
    return new MonitorSettings(
        10,
        200,
        2,
        1e-6,
        0,
        fast,
        station,
        Response.WARN,
        Map.of(),
        MonitorSettings.DEFAULTS.gateSigmas(),
        MonitorSettings.DEFAULTS.smoothingSeconds());
  }

  public static Calibration calibrate(Scenario scenario, double seconds) {
    NoiseLog log = new NoiseLog();
    Bench bench = new Bench(scenario, NoiseModel.DEFAULT);
    while (bench.simulator.elapsedSeconds() < seconds) {
      log.accept(bench.step(epoch -> epoch));
    }
    return Calibration.of(log, NoiseModel.DEFAULT);
  }

  /** One epoch, which is not kept in {@link #reports}. */
  public StationReport step(UnaryOperator<Epoch> edit) {
    simulator.ephemerides().forEach(monitor.orbits()::add);
    StationReport report = monitor.process(edit.apply(simulator.next()));
    events.addAll(report.events());
    return report;
  }

  public StationReport run(double seconds) {
    return run(seconds, epoch -> epoch);
  }

  public StationReport run(double seconds, UnaryOperator<Epoch> edit) {
    double end = simulator.elapsedSeconds() + seconds;
    while (simulator.elapsedSeconds() < end) {
      reports.add(step(edit));
    }
    return monitor.report();
  }

  /** Replaces the faults. Each is written without its start, which is now. */
  public void fault(String... faults) {
    simulator.setFaults(Arrays.stream(faults).map(text -> Fault.parse(text + "@0")).toList());
  }

  public SatelliteReport satellite(Satellite satellite) {
    return monitor.report().satellites().stream()
        .filter(one -> one.satellite().equals(satellite))
        .findAny()
        .orElseThrow();
  }

  /**
   * An edit of one satellite's signals, or of all for null. A signal that becomes null is dropped.
   */
  public static UnaryOperator<Epoch> editing(Satellite satellite, UnaryOperator<Observation> edit) {
    return epoch ->
        new Epoch(
            epoch.time(),
            epoch.satellites().stream()
                .map(
                    one ->
                        satellite != null && !one.satellite().equals(satellite)
                            ? one
                            : new SatelliteObservations(
                                one.satellite(),
                                one.glonassChannel(),
                                one.observations().stream()
                                    .map(edit)
                                    .filter(Objects::nonNull)
                                    .toList()))
                .toList(),
            epoch.restart(),
            epoch.smoothing());
  }
}
