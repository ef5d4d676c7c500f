package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.store.Journals;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The daemon through random trouble, with every status checked. A seed repeats its run exactly. */
class SeededDaemonTest {
  private static final int RUNS = 200;

  /** Together a week. */
  private static final int SECONDS_PER_RUN = 7 * 86_400 / RUNS;

  private static final double MAX_CLOCK_OFFSET_SECONDS = 5;
  private static final double[] INTERVALS_SECONDS = {1, 1, 2, 5, 15};

  /** Long enough for any lateness to be judged, so that each trouble starts from calm. */
  private static final int CALM_SECONDS = 45;

  private static final AtomicLong ALARMS = new AtomicLong();
  private static final AtomicLong STATUSES = new AtomicLong();
  private static final AtomicLong AVAILABLE = new AtomicLong();

  @TempDir Path folder;
  private Random random;
  private boolean hostClockChecked;
  private SimulatedDaemon daemon;
  private ScriptedLink link;
  private StatusChecker checker;
  private boolean mayHaveLostEntries;

  /** All, or the one of {@code -Dseed=N}. */
  static IntStream seeds() {
    Integer one = Integer.getInteger("seed");
    return one == null ? IntStream.range(0, RUNS) : IntStream.of(one);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void nothingStaleIsAvailableAndNoAlarmIsLost(int seed) throws IOException {
    random = new Random(new SplittableRandom(seed).nextLong());
    hostClockChecked = seed % 3 > 0;
    double interval = INTERVALS_SECONDS[seed % INTERVALS_SECONDS.length];
    daemon =
        new SimulatedDaemon(
            folder,
            Text.format(
                "monitor: {sample_period_s: %.0f}%nintegrity: {max_clock_offset_s: %s}%n",
                2 * interval, hostClockChecked ? MAX_CLOCK_OFFSET_SECONDS : null));
    link =
        daemon.addStation("ref1", interval, LiveReceiver.quiet().seed(seed).satellites(12), null);
    checker = new StatusChecker("ref1", link, daemon.clock);
    daemon.observe(checker);
    long endNanos = daemon.clock.nanos() + SECONDS_PER_RUN * 1_000_000_000L;

    daemon.start().runUntilAvailable();
    while (daemon.clock.nanos() - endNanos < 0) {
      if (random.nextInt(4) == 0) {
        link.makeNoisy(between(4, 30));
      }
      makeTrouble();
      daemon.run(between(0, 10));
      link.mendNoise();
      daemon.run(CALM_SECONDS + between(0, 5 * interval));
      checker.accept(ScriptedLink.USUAL_DELAY_SECONDS);
    }
    // After the last trouble the data is in time again, though latches may keep it unavailable.
    daemon.runUntil(
        report ->
            !report.reasons().contains(Reason.LATE_DATA)
                && !report.reasons().contains(Reason.NO_DATA));
    daemon.stop();

    assertThat(daemon.exits).isEmpty();
    assertThat(daemon.log).noneMatch(line -> line.contains("This is a bug"));
    if (!mayHaveLostEntries) {
      assertThat(journalled())
          .containsSubsequence(checker.published().toArray(MonitorEvent[]::new));
    }
    ALARMS.addAndGet(
        checker.published().stream()
            .filter(event -> event.type() == MonitorEvent.Type.ALARM)
            .count());
    STATUSES.addAndGet(checker.statuses());
    AVAILABLE.addAndGet(checker.available());
  }

  /** Runs that were never available, or never alarmed, would pass whatever the daemon did. */
  @AfterAll
  static void theRunsHadSomethingToLose() {
    System.out.printf(
        "%d statuses, %d available, %d alarms%n", STATUSES.get(), AVAILABLE.get(), ALARMS.get());
    assertThat(AVAILABLE.get()).isGreaterThan(STATUSES.get() / 2);
    assertThat(ALARMS.get()).isGreaterThan(STATUSES.get() / 5000);
  }

  private double between(double least, double most) {
    return least + random.nextDouble() * (most - least);
  }

  private void makeTrouble() {
    double seconds = random.nextBoolean() ? between(0.2, 4) : between(4, 60);
    switch (random.nextInt(11)) {
      case 0 -> link.stall(seconds);
      case 1 -> link.gap(seconds);
      case 2 -> link.disconnect(seconds);
      case 3 -> link.repeat(random.nextInt(5));
      case 4 -> shiftTags(seconds);
      case 5 -> stepHostClock(seconds);
      case 6 -> slowLink(between(0.1, 8), between(5, 120));
      case 7 -> stall(SimulatedDaemon.STATION_THREADS, between(0.1, 12));
      case 8 -> stall(SimulatedDaemon.PUBLISHING_THREAD, between(0.1, 12));
      case 9 -> slowDisk(seconds);
      default -> restart(seconds);
    }
    daemon.run(seconds);
  }

  private void stall(String thread, double seconds) {
    daemon.clock.stall(thread, Duration.ofMillis(Math.round(seconds * 1000)));
  }

  private void shiftTags(double seconds) {
    link.shiftTags(List.of(-3600, -20, -3, 3, 20, 3600).get(random.nextInt(6)));
    daemon.run(seconds);
    link.shiftTags(0);
  }

  private void stepHostClock(double seconds) {
    Duration step = Duration.ofSeconds(List.of(-3600, -7, -2, 2, 7, 3600).get(random.nextInt(6)));
    daemon.clock.step(step);
    daemon.run(seconds);
    daemon.clock.step(step.negated());
  }

  private void slowLink(double delaySeconds, double seconds) {
    if (hostClockChecked
        && delaySeconds <= MAX_CLOCK_OFFSET_SECONDS
        && seconds >= LinkDelay.PROBATION_SECONDS - 5) {
      checker.accept(delaySeconds);
    }
    link.delay(delaySeconds);
    daemon.run(seconds);
    link.delay(ScriptedLink.USUAL_DELAY_SECONDS);
  }

  /** With an alarm on its way, and sometimes an end of the process before the disk is back. */
  private void slowDisk(double seconds) {
    link.makeNoisy(30);
    stall(random.nextBoolean() ? SimulatedDaemon.JOURNAL_THREADS : "journal-sync", seconds);
    stall(SimulatedDaemon.STATE_THREAD, between(0, seconds));
    if (random.nextInt(3) == 0) {
      daemon.run(between(0, seconds));
      mayHaveLostEntries |= !daemon.status().stateSaved();
      restart(1);
    }
  }

  private void restart(double downSeconds) {
    if (random.nextBoolean()) {
      daemon.stop();
    } else {
      daemon.kill();
    }
    daemon.run(downSeconds);
    checker.onRestart();
    daemon.start();
  }

  private List<MonitorEvent> journalled() {
    return Journals.events(daemon.stateDir(), "ref1");
  }
}
