package dev.sigmawatch.service;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Faults;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import dev.sigmawatch.testing.Outcome;
import dev.sigmawatch.testing.ScriptedCaster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A simulated recording that a test hands to {@code run --date}, some epochs at a time. */
final class Playback implements AutoCloseable {
  final Simulator simulator = new Simulator(LiveReceiver.quiet().satellites(45));
  final SimulatedStream stream = new SimulatedStream(simulator, StreamFormat.RTCM3);

  private final Path folder;
  private final ScriptedCaster caster = new ScriptedCaster();
  private final List<Satellite> healthy = new ArrayList<>(simulator.highestFor(600));
  private ScriptedCaster.Client client;

  Playback(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
  }

  Path stateDir() {
    return folder.resolve("state");
  }

  Path config() {
    return folder.resolve("config.yaml");
  }

  /** Writes the configuration and returns the command that runs the jar on it. */
  List<String> command(String moreYaml, Object... options) throws IOException {
    Files.writeString(config(), LiveReceiver.QUICK_MONITOR + moreYaml);
    List<String> command =
        Outcome.jarCommand(
            "run", "--config", config(), "--source", caster.uri(), "--state-dir", stateDir());
    command.addAll(List.of("--date", DemoReceiver.DATE.toString()));
    List.of(options).forEach(option -> command.add(option.toString()));
    return command;
  }

  /** Waits for the daemon to connect. */
  Playback accept() throws IOException {
    client = caster.accept().answer(ScriptedCaster.ICY);
    stream.repeatSoon();
    return this;
  }

  /** Returns the time of week of the last of them. */
  double send(int epochs) {
    for (int i = 0; i < epochs; i++) {
      client.send(stream.next());
    }
    return simulator.time().secondsOfWeek() - 1;
  }

  /**
   * Gives the highest healthy satellite a step in its code, and plays up to the epoch that alarms.
   */
  String fail() {
    Satellite victim = healthy.remove(0);
    simulator.setFaults(List.of(Faults.lasting(victim, Fault.Kind.STEP, 100, 0)));
    // The first two such epochs are only withheld.
    send(2);
    return victim.toString();
  }

  @Override
  public void close() throws IOException {
    caster.close();
  }
}
