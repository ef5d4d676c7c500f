package dev.sigmawatch.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.StationSetup;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.OrbitStore;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** A simulated station whose bytes go through the real decoder into the real monitor. */
final class WholeChain implements ReceiverListener {
  final Simulator simulator;
  final List<MonitorEvent> events = new ArrayList<>();

  /** For faults that no wire format can carry. */
  UnaryOperator<Epoch> afterDecoder = UnaryOperator.identity();

  private final SimulatedStream stream;
  private final StreamDecoder decoder;
  private final StationMonitor monitor;

  WholeChain(Scenario scenario, StreamFormat format) {
    this(scenario, format, MonitorSettings.DEFAULTS);
  }

  WholeChain(Scenario scenario, StreamFormat format, MonitorSettings settings) {
    simulator = new Simulator(scenario);
    stream = new SimulatedStream(simulator, format);
    monitor =
        new StationMonitor(
            StationSetup.forRecording(settings, IntegritySettings.DEFAULTS, List.of(), null),
            NoiseModel.DEFAULT,
            new OrbitStore(),
            notice -> {});
    decoder =
        new StreamDecoder(
            this,
            DecoderOptions.forRecording(
                simulator.time().toCalendar().toLocalDate(), simulator.time()));
  }

  /** Passes one epoch through. */
  StationReport step() {
    GpsTime time = simulator.time();
    byte[] bytes = stream.next();
    decoder.feed(bytes, 0, bytes.length);
    decoder.flush();
    assertThat(monitor.report().time()).isEqualTo(time);
    return monitor.report();
  }

  /** Passes epochs through until so long after the first, and returns the last report. */
  StationReport runTo(double elapsedSeconds) {
    while (simulator.elapsedSeconds() <= elapsedSeconds) {
      step();
    }
    return monitor.report();
  }

  @Override
  public void accept(ReceiverMessage message) {
    if (message instanceof EpochMessage found) {
      events.addAll(monitor.process(afterDecoder.apply(found.epoch())).events());
    } else if (message instanceof EphemerisMessage found) {
      monitor.orbits().add(found.ephemeris());
    } else if (message instanceof PositionMessage found) {
      monitor.onPosition(found.position());
    }
  }
}
