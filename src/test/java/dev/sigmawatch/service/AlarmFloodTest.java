package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.config.OrbitSources;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.Statuses;
import dev.sigmawatch.service.StatusPublisher.TimedReport;
import dev.sigmawatch.store.Journals;
import dev.sigmawatch.store.StateStore;
import dev.sigmawatch.store.StationStore;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real publisher and the real store, on real threads. */
class AlarmFloodTest {
  private static final int THREADS = 4;
  private static final int STATIONS_PER_THREAD = 10;
  private static final int ALARMS_PER_STATION = 2500;

  /** Well under the count at which the store gives up on a disk and drops superseded entries. */
  private static final int MAX_UNWRITTEN = 100;

  private static final HostClock CLOCK = HostClock.SYSTEM;

  @TempDir Path folder;
  private final PublishingThread publishing = new PublishingThread(THREADS * STATIONS_PER_THREAD);

  /** One station: alarms with a plain epoch after each. */
  private final class Sender {
    final String id;
    final Statuses epochs;
    final StationStore store;
    final StatusPublisher publisher;
    final List<MonitorEvent> raised = new ArrayList<>();
    final List<MonitorEvent> published = new ArrayList<>();

    Sender(String id, StateStore stores) {
      this.id = id;
      epochs = new Statuses(id);
      store = stores.station(id);
      StationPlan plan =
          new StationPlan(id, "none", null, null, null, OrbitSources.NONE, List.of(), false);
      publisher =
          new StatusPublisher(
              plan,
              Mode.LIVE,
              epochs.beforeData().report(),
              store,
              publishing,
              status -> published.addAll(status.report().events()),
              CLOCK);
    }

    void send() {
      TimedReport alarm = verdict(epochs.alarm("G07").next());
      raised.addAll(alarm.report().events());
      CompletableFuture<Void> written = store.append(alarm.report().events());
      publisher.post(alarm, written);
      store.save(MonitorState.EMPTY);
      publisher.post(verdict(epochs.next()));
      if (raised.size() % MAX_UNWRITTEN == 0) {
        written.join();
      }
    }
  }

  private static TimedReport verdict(StationStatus status) {
    return new TimedReport(
        status.report(), status.arrivedNanos(), status.expiresNanos(), Double.NaN, null);
  }

  @Test
  void aHundredThousandAlarmsAreAllPublishedAndJournalledInOrder() throws Exception {
    Scheduler thread = CLOCK.newScheduler("publish");
    Set<Thread> observing = ConcurrentHashMap.newKeySet();
    publishing.start(
        new PublishingThread.Output(
            thread, status -> observing.add(Thread.currentThread()), () -> false));
    List<Sender> senders = new ArrayList<>();
    List<Scheduler> stationThreads = new ArrayList<>();
    try (StateStore stores = StateStore.open(folder, notice -> {}, HostClock.SYSTEM)) {
      List<CompletableFuture<?>> work = new ArrayList<>();
      for (int i = 0; i < THREADS; i++) {
        List<Sender> own =
            IntStream.range(senders.size(), senders.size() + STATIONS_PER_THREAD)
                .mapToObj(n -> new Sender("s" + n, stores))
                .toList();
        senders.addAll(own);
        stationThreads.add(CLOCK.newScheduler("stations"));
        work.add(CompletableFuture.runAsync(() -> sendAll(own), stationThreads.get(i)));
      }
      thread.every(1_000_000, () -> senders.forEach(sender -> sender.publisher.tick()));
      awaitAll(work);
      awaitAll(
          senders.stream().map(sender -> sender.publisher.close(Reason.SHUTTING_DOWN)).toList());
    } finally {
      thread.close(Duration.ZERO);
      stationThreads.forEach(station -> station.close(Duration.ZERO));
    }

    assertThat(observing).hasSize(1);
    for (Sender sender : senders) {
      assertThat(sender.published).hasSize(ALARMS_PER_STATION).isEqualTo(sender.raised);
      assertThat(Journals.events(folder, sender.id)).isEqualTo(sender.raised);
    }
  }

  private static void sendAll(List<Sender> senders) {
    for (int i = 0; i < ALARMS_PER_STATION; i++) {
      senders.forEach(Sender::send);
    }
  }

  private static void awaitAll(List<? extends CompletableFuture<?>> work) throws Exception {
    CompletableFuture.allOf(work.toArray(CompletableFuture<?>[]::new)).get(5, TimeUnit.MINUTES);
  }
}
