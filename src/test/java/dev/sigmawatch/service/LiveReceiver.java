package dev.sigmawatch.service;

import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Faults;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.testing.ScriptedCaster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A caster on loopback whose receiver observes now, and which misbehaves when told to. */
final class LiveReceiver implements AutoCloseable {
  /** Makes a station available within seconds. The noise is white, so samples stay independent. */
  static final String QUICK_MONITOR = "monitor: {sample_period_s: 2, station: off}\n";

  /** The replies that the next connections get, before a proper one. */
  final Queue<String> refusals = new ConcurrentLinkedQueue<>();

  /** While set, bytes pile up, and they go out in one burst afterwards. */
  volatile boolean stalled;

  /** While set, epochs go out as fast as the daemon takes them. */
  volatile boolean flooding;

  /** While set, the highest satellite has eight times its nominal noise. */
  volatile boolean noisy;

  private final ScriptedCaster caster = new ScriptedCaster();
  private final ExecutorService threads = Executors.newFixedThreadPool(2);
  private final RtcmEncoder encoder = new RtcmEncoder(1, 7);
  private final Simulator simulator;
  private volatile ScriptedCaster.Client client;
  private volatile boolean greet;

  LiveReceiver(double intervalSeconds) throws IOException {
    GpsTime start = GpsTime.ofUtc(Instant.now().truncatedTo(ChronoUnit.SECONDS));
    simulator = new Simulator(quiet().start(start).intervalSeconds(intervalSeconds).satellites(14));
    threads.submit(this::accept);
    threads.submit(this::observe);
  }

  /** A station that raises no alarm by chance. */
  static Scenario quiet() {
    return new Scenario().multipathSeconds(0).noiseRatio(0.7).slipsPerHour(0);
  }

  String uri() {
    return caster.uri();
  }

  void reset() throws IOException {
    client.reset();
  }

  private Void accept() throws IOException {
    while (!threads.isShutdown()) {
      ScriptedCaster.Client next = caster.accept();
      String refusal = refusals.poll();
      if (refusal != null) {
        next.answer(refusal).close();
      } else {
        client = next.answer(ScriptedCaster.ICY);
        greet = true;
      }
    }
    return null;
  }

  private Void observe() throws InterruptedException {
    Fault fault = Faults.lasting(simulator.highestFor(120).get(0), Fault.Kind.NOMINAL, 8, 0);
    ByteArrayOutputStream pile = new ByteArrayOutputStream();
    while (!threads.isShutdown()) {
      long wait = Duration.between(Instant.now(), simulator.time().toUtc()).toMillis();
      Thread.sleep(flooding ? 0 : Math.max(0, wait + 1));
      if (greet || simulator.elapsedSeconds() % 10 == 0) {
        greet = false;
        pile.writeBytes(encoder.position(simulator.position()));
        simulator
            .ephemerides()
            .forEach(orbit -> pile.writeBytes(encoder.ephemeris(orbit, simulator.time())));
      }
      simulator.setFaults(noisy ? List.of(fault) : List.of());
      pile.writeBytes(encoder.epoch(simulator.next()));
      if (!stalled) {
        send(pile.toByteArray());
        pile.reset();
      }
    }
    return null;
  }

  private void send(byte[] bytes) {
    ScriptedCaster.Client current = client;
    try {
      if (current != null) {
        current.send(bytes);
      }
    } catch (UncheckedIOException gone) {
      // What a receiver sends while nobody is connected is lost.
      flooding = false;
    }
  }

  @Override
  public void close() throws IOException {
    threads.shutdownNow();
    caster.close();
  }
}
