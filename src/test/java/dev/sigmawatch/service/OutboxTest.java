package dev.sigmawatch.service;

import static dev.sigmawatch.monitor.Reason.INTERNAL_ERROR;
import static dev.sigmawatch.monitor.Reason.NO_DATA;
import static dev.sigmawatch.monitor.Reason.SHUTTING_DOWN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.Statuses;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** The outbox, alone and under the supervisor. */
class OutboxTest {
  private static final long MILLI = 1_000_000;

  private final Statuses epochs = new Statuses("ref1");
  private final List<StationStatus> sent = new CopyOnWriteArrayList<>();
  private volatile long now;
  private String diskProblem;
  private final Outbox outbox =
      new Outbox(
          "ref1",
          Mode.LIVE,
          epochs.beforeData().report(),
          epochs.beforeData().link(),
          () -> diskProblem,
          sent::add,
          () -> now);

  private Outbox.Verdict verdict(long lifetimeMillis) {
    return new Outbox.Verdict(epochs.next().report(), now, now + lifetimeMillis * MILLI);
  }

  private StationReport last() {
    return sent.get(sent.size() - 1).report();
  }

  /** Lets time pass and returns the times, in milliseconds, at which a status went out. */
  private List<Long> pass(int millis, Runnable tick) {
    List<Long> times = new ArrayList<>();
    for (int i = 0; i < millis / Supervisor.TICK_MILLIS; i++) {
      now += Supervisor.TICK_MILLIS * MILLI;
      int before = sent.size();
      tick.run();
      if (sent.size() > before) {
        times.add(now / MILLI);
      }
    }
    return times;
  }

  @Test
  void aStatusIsRepeatedWithWhatIsLeftOfItsLifeAndThenBecomesNoData() {
    epochs.alarm("G07");
    outbox.post(verdict(2500));

    assertThat(pass(4000, outbox::tick)).containsExactly(1000L, 1900L, 2500L, 3400L);
    assertThat(sent)
        .extracting(status -> status.report().available())
        .containsExactly(true, true, true, false, false);
    assertThat(sent.get(2).validForMillis(1900 * MILLI)).isEqualTo(600);
    assertThat(last().reasons()).containsExactly(NO_DATA);
    assertThat(last().time()).isEqualTo(sent.get(0).report().time());
    assertThat(sent).flatExtracting(status -> status.report().events()).hasSize(1);
  }

  @Test
  void aStationThatNeverHadDataSaysSoEverySecond() {
    assertThat(pass(3000, outbox::tick)).hasSize(3);
    assertThat(last().reasons()).containsExactly(NO_DATA);
  }

  @Test
  void anAlarmWaitsForAHangingDiskOnlyBrieflyAndNothingOvertakesIt() {
    CompletableFuture<Void> written = new CompletableFuture<>();
    epochs.alarm("G07");
    long start = System.nanoTime();
    outbox.post(verdict(2500), written);
    outbox.post(verdict(2500));
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(1))
        .until(() -> !sent.isEmpty());
    assertThat(System.nanoTime() - start).isGreaterThan(30 * MILLI);
    await().until(() -> sent.size() == 2);

    assertThat(sent).extracting(status -> status.report().events().size()).containsExactly(1, 0);
    assertThat(sent).noneMatch(StationStatus::stateSaved);
    written.complete(null);
    outbox.tick();
    assertThat(sent.get(2).stateSaved()).isTrue();
  }

  @Test
  void aDiskProblemIsAnnouncedAtOnce() {
    outbox.post(verdict(2500));
    diskProblem = "no space left";
    outbox.tick();
    assertThat(sent).extracting(StationStatus::stateProblem).containsExactly(null, diskProblem);
  }

  @Test
  void anEpochFromBeforeAFailureIsNeverAvailableAgain() {
    outbox.post(verdict(75_000));
    outbox.setFailed(true);
    assertThat(last().reasons()).containsExactly(INTERNAL_ERROR);
    outbox.setFailed(false);
    pass(2000, outbox::tick);
    assertThat(sent.subList(1, sent.size())).noneMatch(status -> status.report().available());

    outbox.post(verdict(75_000));
    assertThat(last().available()).isTrue();
  }

  @Test
  void shuttingDownIsTheLastWordAndAWaitingAlarmStillGoesOut() {
    epochs.alarm("G07");
    outbox.post(verdict(2500), new CompletableFuture<>());
    outbox.close(SHUTTING_DOWN);
    outbox.post(verdict(2500));
    pass(2000, outbox::tick);

    assertThat(sent).hasSize(2).flatExtracting(status -> status.report().events()).hasSize(1);
    assertThat(last().reasons()).containsExactly(SHUTTING_DOWN);
  }

  @Test
  void aStalledThreadIsWithdrawnStopsTheWatchdogAndEndsTheProcess() {
    AtomicInteger watchdog = new AtomicInteger();
    List<String> exits = new ArrayList<>();
    Supervisor supervisor =
        new Supervisor(
            List.of(new Supervisor.Watched(() -> 0, List.of(outbox))),
            watchdog::incrementAndGet,
            exits::add);
    outbox.post(verdict(75_000));

    pass(1500, supervisor::tick);
    assertThat(last().reasons()).containsExactly(INTERNAL_ERROR);
    watchdog.set(0);
    outbox.post(verdict(75_000));
    assertThat(last().reasons()).containsExactly(INTERNAL_ERROR);
    assertThat(pass(13_000, supervisor::tick)).hasSizeGreaterThanOrEqualTo(13);
    assertThat(exits).isEmpty();
    pass(500, supervisor::tick);
    assertThat(exits).hasSize(1);
    assertThat(watchdog).hasValue(0);
  }

  @Test
  void aThreadThatTurnsAgainIsForgivenAndSilenceAloneIsNoStall() {
    AtomicInteger turns = new AtomicInteger();
    AtomicInteger watchdog = new AtomicInteger();
    List<String> exits = new ArrayList<>();
    Supervisor supervisor =
        new Supervisor(
            List.of(new Supervisor.Watched(turns::get, List.of(outbox))),
            watchdog::incrementAndGet,
            exits::add);
    pass(5000, supervisor::tick);
    watchdog.set(0);

    pass(
        60_000,
        () -> {
          turns.incrementAndGet();
          supervisor.tick();
        });

    assertThat(last().reasons()).containsExactly(NO_DATA);
    assertThat(watchdog).hasValue(60_000 / Supervisor.TICK_MILLIS);
    assertThat(exits).isEmpty();
  }
}
