package dev.sigmawatch.service;

import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.Crc24q;
import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.publish.Listener;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Faults;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.source.ByteSource;
import dev.sigmawatch.testing.SimulatedClock;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * A simulated receiver that observes by the simulated clock, and its link to the daemon, which
 * misbehaves when told to. Both outlive a restart of the daemon. All times are in seconds.
 */
final class ScriptedLink {
  static final double USUAL_DELAY_SECONDS = 0.05;
  private static final int EPOCHS_BETWEEN_ORBITS = 120;

  /** Some bytes on their way, with the tag and the true time of the epoch in them. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Packet(byte[] bytes, GpsTime tag, long observedNanos, long dueNanos) {}

  /** When an epoch was really observed, and when the daemon got it, by the clock's nanos. */
  record Delivery(long observedNanos, long arrivedNanos) {}

  private final SimulatedClock clock;
  private final Scheduler receiver;
  private final double intervalSeconds;
  private final RtcmEncoder encoder = new RtcmEncoder(1, 7);
  private final Queue<Packet> onTheWay = new ArrayDeque<>();
  private final Deque<Packet> lately = new ArrayDeque<>();
  private final Map<GpsTime, Deque<Delivery>> deliveries = new HashMap<>();
  private Simulator simulator;
  private UnaryOperator<Epoch> edit = UnaryOperator.identity();
  private double delaySeconds = USUAL_DELAY_SECONDS;
  private long stalledUntilNanos;
  private long lostUntilNanos;
  private int epochsToOrbits;
  private int mistagSeconds;
  private Source source;

  /** The scenario must start at the clock's present time. */
  ScriptedLink(SimulatedClock clock, Scenario scenario, double intervalSeconds) {
    this.clock = clock;
    this.intervalSeconds = intervalSeconds;
    simulator = new Simulator(scenario.intervalSeconds(intervalSeconds));
    stalledUntilNanos = clock.nanos();
    lostUntilNanos = clock.nanos();
    receiver = clock.newScheduler("receiver");
    receiver.execute(this::observe);
    receiver.every(nanos(intervalSeconds), this::observe);
  }

  private static long nanos(double seconds) {
    return Math.round(seconds * 1e9);
  }

  Simulator simulator() {
    return simulator;
  }

  double intervalSeconds() {
    return intervalSeconds;
  }

  /** Puts another receiver on the link, from the next epoch on. */
  void replaceReceiver(Scenario scenario) {
    simulator = new Simulator(scenario.start(simulator.time()).intervalSeconds(intervalSeconds));
    epochsToOrbits = 0;
  }

  /** Changes each epoch from now on, before it is encoded. */
  void editEpochs(UnaryOperator<Epoch> value) {
    edit = value;
  }

  /** Makes the time tags wrong by so much from now on. 0 mends them. */
  void shiftTags(double seconds) {
    editEpochs(
        epoch ->
            new Epoch(
                epoch.time().plusSeconds(seconds),
                epoch.satellites(),
                epoch.restart(),
                epoch.smoothing()));
  }

  /** Changes the time tags of the next epoch alone, after the receiver has counted its locks. */
  void mistagNext(int seconds) {
    mistagSeconds = seconds;
  }

  private byte[] mistagged(byte[] frames) {
    int seconds = mistagSeconds;
    mistagSeconds = 0;
    for (int at = 0; seconds != 0 && at < frames.length; ) {
      int checked = 3 + (int) Bits.unsigned(frames, 8 * at + 14, 10);
      // GLONASS counts days in three bits, and then the milliseconds of the day.
      boolean glonass = Bits.unsigned(frames, 8 * at + 24, 12) / 10 == 108;
      int width = glonass ? 27 : 30;
      int position = 8 * at + 78 - width;
      long millis = Bits.unsigned(frames, position, width) + 1000L * seconds;
      Bits.put(
          frames, position, width, Math.floorMod(millis, glonass ? 86_400_000L : 604_800_000L));
      Bits.put(frames, 8 * (at + checked), 24, Crc24q.of(frames, at, checked));
      at += checked + 3;
    }
    return frames;
  }

  /** The link's delay from now on. */
  void delay(double seconds) {
    delaySeconds = seconds;
  }

  /** Bytes pile up for so long, and then come in one burst. */
  void stall(double seconds) {
    stalledUntilNanos = clock.nanos() + nanos(seconds);
    receiver.after(nanos(seconds), this::deliver);
  }

  /** What is observed for so long is lost. The connection stays up. */
  void gap(double seconds) {
    lostUntilNanos = clock.nanos() + nanos(seconds);
  }

  /** The connection breaks, and is made again after so long. */
  void disconnect(double seconds) {
    gap(seconds);
    onTheWay.clear();
    Source broken = source;
    if (broken != null) {
      broken.tell(listener -> listener.onLinkDown(Notice.warning("link-closed", "the link broke")));
      receiver.after(nanos(seconds), () -> broken.tell(ByteSource.Listener::onLinkUp));
    }
  }

  /** Sends an epoch once more: the last one with 0, the one before it with 1, and so on. */
  void repeat(int epochsBack) {
    lately.stream().skip(epochsBack).findFirst().ifPresent(onTheWay::add);
    deliver();
  }

  /** Sends once more, in one burst, what was observed between so many seconds ago and so many. */
  void resend(double fromSecondsAgo, double toSecondsAgo) {
    lately
        .descendingIterator()
        .forEachRemaining(
            packet -> {
              long ageNanos = clock.nanos() - packet.observedNanos();
              if (ageNanos <= nanos(fromSecondsAgo) && ageNanos >= nanos(toSecondsAgo)) {
                onTheWay.add(packet);
              }
            });
    deliver();
  }

  /** Gives the highest satellite noise of so many times nominal, in place of earlier faults. */
  Satellite makeNoisy(double size) {
    Satellite victim = simulator.highestFor(120).get(0);
    simulator.setFaults(List.of(Faults.lasting(victim, Fault.Kind.NOMINAL, size, 0)));
    return victim;
  }

  void mendNoise() {
    simulator.setFaults(List.of());
  }

  /** Drops the record of what it has sent, so that a test can measure the daemon's memory alone. */
  void forget() {
    lately.clear();
    deliveries
        .keySet()
        .removeIf(
            tag -> deliveries.get(tag).getFirst().arrivedNanos() < clock.nanos() - nanos(600));
  }

  /** The last delivery of an epoch with this tag up to that time, or null if there was none. */
  Delivery delivery(GpsTime tag, long byNanos) {
    for (Delivery delivery : deliveries.getOrDefault(tag, new ArrayDeque<>(0))) {
      if (byNanos - delivery.arrivedNanos() >= 0) {
        return delivery;
      }
    }
    return null;
  }

  /** The daemon's end of the link, which calls its listener on the given thread. */
  ByteSource open(Scheduler thread) {
    onTheWay.clear();
    epochsToOrbits = 0;
    source = new Source(thread);
    return source;
  }

  private void observe() {
    GpsTime time = simulator.time();
    boolean lost = clock.nanos() - lostUntilNanos < 0;
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    if (!lost && epochsToOrbits-- == 0) {
      epochsToOrbits = EPOCHS_BETWEEN_ORBITS;
      bytes.writeBytes(encoder.position(simulator.position()));
      simulator.ephemerides().forEach(orbit -> bytes.writeBytes(encoder.ephemeris(orbit, time)));
    }
    Epoch epoch = edit.apply(simulator.next());
    // Lost epochs are encoded too, so that the lock times go on.
    bytes.writeBytes(mistagged(encoder.epoch(epoch)));
    if (lost) {
      return;
    }
    Packet packet =
        new Packet(
            bytes.toByteArray(), epoch.time(), clock.nanos(), clock.nanos() + nanos(delaySeconds));
    onTheWay.add(packet);
    lately.addFirst(packet);
    if (lately.size() > 1000) {
      lately.removeLast();
    }
    receiver.after(nanos(delaySeconds), this::deliver);
  }

  private void deliver() {
    long now = clock.nanos();
    while (!onTheWay.isEmpty()
        && now - onTheWay.element().dueNanos() >= 0
        && now - stalledUntilNanos >= 0
        && (source == null || !source.paused)) {
      Packet packet = onTheWay.remove();
      if (source != null) {
        source.tell(
            listener -> {
              deliveries
                  .computeIfAbsent(packet.tag(), tag -> new ArrayDeque<>(1))
                  .addFirst(new Delivery(packet.observedNanos(), clock.nanos()));
              listener.onBytes(packet.bytes(), 0, packet.bytes().length);
            });
      }
    }
  }

  private final class Source implements ByteSource {
    private final Scheduler thread;
    private Listener listener;
    private boolean paused;

    Source(Scheduler thread) {
      this.thread = thread;
    }

    void tell(Consumer<Listener> call) {
      thread.execute(
          () -> {
            if (listener != null) {
              call.accept(listener);
            }
          });
    }

    @Override
    public void start(Listener value) {
      listener = value;
      tell(Listener::onLinkUp);
    }

    @Override
    public void markValidData() {}

    @Override
    public void pause() {
      paused = true;
    }

    @Override
    public void resume() {
      paused = false;
      receiver.execute(ScriptedLink.this::deliver);
    }

    @Override
    public void close() {
      listener = null;
    }
  }
}
