package dev.sigmawatch.service;

import static dev.sigmawatch.monitor.status.Reason.INTERNAL_ERROR;
import static dev.sigmawatch.monitor.status.Reason.NO_DATA;
import static dev.sigmawatch.monitor.status.Reason.SHUTTING_DOWN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.config.OrbitSources;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.Statuses;
import dev.sigmawatch.service.StatusPublisher.TimedReport;
import dev.sigmawatch.store.StateStore;
import dev.sigmawatch.store.StationStore;
import dev.sigmawatch.testing.SimulatedClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The publisher with the real store, under a simulated clock. */
class StatusPublisherTest {
  private static final long MILLI = 1_000_000;

  @TempDir Path folder;
  private final SimulatedClock clock = new SimulatedClock();
  private final long startNanos = clock.nanos();
  private final Statuses epochs = new Statuses("ref1");
  private final List<StationStatus> sent = new ArrayList<>();
  private final List<Long> sentMillis = new ArrayList<>();
  private StateStore stores;
  private StationStore store;
  private StatusPublisher publisher;

  @BeforeEach
  void start() {
    stores = StateStore.open(folder, notice -> {}, clock);
    store = stores.station("ref1");
    PublishingThread thread = new PublishingThread(1);
    thread.start(
        new PublishingThread.Output(clock.newScheduler("publish"), sent::add, () -> false));
    publisher =
        new StatusPublisher(
            new StationPlan("ref1", "none", null, null, null, OrbitSources.NONE, List.of(), false),
            Mode.LIVE,
            epochs.beforeData().report(),
            store,
            thread,
            status -> sentMillis.add((clock.nanos() - startNanos) / MILLI),
            clock);
    thread.scheduler().every(Supervisor.TICK_MILLIS * MILLI, publisher::tick);
  }

  @AfterEach
  void stop() {
    stores.close();
  }

  private TimedReport verdict(long lifetimeMillis) {
    return new TimedReport(
        epochs.next().report(),
        clock.nanos(),
        clock.nanos() + lifetimeMillis * MILLI,
        Double.NaN,
        null);
  }

  private void postAlarm() {
    epochs.alarm("G07");
    TimedReport alarm = verdict(2500);
    publisher.post(alarm, store.append(alarm.report().events()));
  }

  private StationReport last() {
    clock.settle();
    return sent.get(sent.size() - 1).report();
  }

  @Test
  void aStatusIsRepeatedWithWhatIsLeftOfItsLifeAndThenBecomesNoData() {
    postAlarm();
    clock.advanceSeconds(4);

    assertThat(sentMillis).containsExactly(0L, 1000L, 1900L, 2500L, 3400L);
    assertThat(sent)
        .extracting(status -> status.report().available())
        .containsExactly(true, true, true, false, false);
    assertThat(sent.get(2).validForMillis(startNanos + 1900 * MILLI)).isEqualTo(600);
    assertThat(last().reasons()).containsExactly(NO_DATA);
    assertThat(last().time()).isEqualTo(sent.get(0).report().time());
    assertThat(sent).flatExtracting(status -> status.report().events()).hasSize(1);
  }

  @Test
  void aStationThatNeverHadDataSaysSoEverySecond() {
    clock.advanceSeconds(3);

    assertThat(sent).hasSize(3);
    assertThat(last().reasons()).containsExactly(NO_DATA);
  }

  @Test
  void anAlarmWaitsForAHangingDiskOnlyBrieflyAndNothingOvertakesIt() {
    clock.stall("journal", Duration.ofMillis(500));
    postAlarm();
    publisher.post(verdict(2500));
    clock.advanceSeconds(0.045);

    assertThat(sentMillis).containsExactly(40L, 40L);
    assertThat(sent).extracting(status -> status.report().events().size()).containsExactly(1, 0);
    clock.advanceSeconds(0.4);
    assertThat(sent).noneMatch(StationStatus::stateSaved);
    clock.advanceSeconds(0.15);
    assertThat(sent.get(sent.size() - 1).stateSaved()).isTrue();
  }

  @Test
  void aDiskProblemIsAnnouncedAtOnce() throws IOException {
    publisher.post(verdict(2500));
    clock.settle();
    Files.createDirectories(folder.resolve("stations/ref1/state.bin.new"));
    store.save(MonitorState.EMPTY);
    clock.advanceSeconds(0.05);

    assertThat(sent).extracting(StationStatus::stateSaved).containsExactly(true, false);
  }

  @Test
  void anEpochFromBeforeAFailureIsNeverAvailableAgain() {
    publisher.post(verdict(75_000));
    publisher.setFailed(true);
    assertThat(last().reasons()).containsExactly(INTERNAL_ERROR);

    publisher.setFailed(false);
    clock.advanceSeconds(2);
    assertThat(sent.subList(1, sent.size())).noneMatch(status -> status.report().available());

    publisher.post(verdict(75_000));
    assertThat(last().available()).isTrue();
  }

  @Test
  void shuttingDownIsTheLastWordAndAWaitingAlarmStillGoesOut() {
    clock.stall("journal", Duration.ofSeconds(10));
    postAlarm();
    CompletableFuture<Void> closed = publisher.close(SHUTTING_DOWN);
    publisher.post(verdict(2500));
    clock.advanceSeconds(2);

    assertThat(closed).isDone();
    assertThat(sent).hasSize(2).flatExtracting(status -> status.report().events()).hasSize(1);
    assertThat(last().reasons()).containsExactly(SHUTTING_DOWN);
  }
}
