package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.config.OrbitSources;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.publish.Listener;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import dev.sigmawatch.source.ByteSource;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;

/**
 * The receiver of {@code demo}: a simulated station's RTCM3, sped up, on which one satellite after
 * another fails for a while. Each is readmitted in time, so there is always one left to fail.
 */
public final class DemoReceiver implements ByteSource {
  /** Simulated seconds in a real one. */
  public static final int SPEED = 20;

  public static final LocalDate DATE = Scenario.DEFAULT_START.toCalendar().toLocalDate();

  /** Late enough for a person to have opened the page and seen a healthy station. */
  private static final int FIRST_FAULT_SECONDS = 26 * SPEED;

  private static final int FAULT_EVERY_SECONDS = 120 * SPEED;
  private static final int FAULT_LASTS_SECONDS = 75 * SPEED;

  /**
   * The faults, used in turn. The first alarms at once, and the next three take the CUSUM a few
   * samples. The last two hardly show in code minus carrier.
   */
  private static final List<String> FAULTS =
      List.of("nominal=12", "nominal=4", "nominal=6", "nominal=3", "freeze", "carrier=0.05");

  /** The last 6 faulted satellites are skipped, so that no fault hits one that is still latched. */
  private static final int VICTIMS_REMEMBERED = 6;

  private final Scheduler thread;
  private final HostClock clock;

  /** A little below the default curve, as a real site is below its model. */
  private final Simulator simulator = new Simulator(new Scenario().noiseRatio(0.8));

  private final SimulatedStream stream = new SimulatedStream(simulator, StreamFormat.RTCM3);
  private final Queue<Satellite> victims = new ArrayDeque<>();
  private long dueNanos;
  private volatile boolean paused;
  private volatile boolean closed;

  DemoReceiver(Scheduler thread, HostClock clock) {
    this.clock = clock;
    this.thread = thread;
  }

  /** The demonstration's one station. */
  public static StationPlan station() {
    return new StationPlan(
        "demo",
        "a simulated receiver",
        (sources, loop) -> new DemoReceiver(HostClock.SYSTEM.schedulerOn(loop), HostClock.SYSTEM),
        null,
        null,
        OrbitSources.NONE,
        List.of(),
        false);
  }

  @Override
  public void start(Listener listener) {
    dueNanos = clock.nanos();
    thread.execute(listener::onLinkUp);
    thread.execute(() -> send(listener));
  }

  private void send(Listener listener) {
    if (closed) {
      return;
    }
    if (!paused) {
      byte[] bytes = nextEpoch();
      listener.onBytes(bytes, 0, bytes.length);
    }
    dueNanos += TimeUnit.SECONDS.toNanos(1) / SPEED;
    thread.after(dueNanos - clock.nanos(), () -> send(listener));
  }

  byte[] nextEpoch() {
    long second = Math.round(simulator.elapsedSeconds()) - FIRST_FAULT_SECONDS;
    if (second >= 0 && second % FAULT_EVERY_SECONDS == 0) {
      String what = FAULTS.get((int) (second / FAULT_EVERY_SECONDS % FAULTS.size()));
      String when = Math.round(simulator.elapsedSeconds()) + "+" + FAULT_LASTS_SECONDS;
      simulator.setFaults(List.of(Fault.parse(nextVictim() + ":" + what + "@" + when)));
    }
    return stream.next();
  }

  private Satellite nextVictim() {
    Satellite victim =
        simulator.highestFor(FAULT_LASTS_SECONDS).stream()
            .filter(satellite -> !victims.contains(satellite))
            .findFirst()
            .orElseThrow();
    victims.add(victim);
    if (victims.size() > VICTIMS_REMEMBERED) {
      victims.remove();
    }
    return victim;
  }

  @Override
  public void markValidData() {
    // There is no link to fall silent.
  }

  @Override
  public void pause() {
    paused = true;
  }

  @Override
  public void resume() {
    paused = false;
  }

  @Override
  public void close() {
    closed = true;
  }
}
