package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.config.Config;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.monitor.Reason;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.store.StateStore;
import dev.sigmawatch.store.StationStore;
import dev.sigmawatch.store.capture.Recorder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * All of the daemon but its process and its ports: the stations, their store, and the publishing of
 * their statuses. Building it locks and reads the state folder, and connects to nothing.
 */
final class MonitoringService {
  private static final long FILE_POLL_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** Time for a held alarm to wait out the disk, and for a thousand last statuses. */
  private static final long LAST_STATUS_NANOS = TimeUnit.MILLISECONDS.toNanos(300);

  private final HostClock clock;
  private final NoticeLog notices;
  private final @Nullable StateStore store;
  private final @Nullable Recorder recorder;
  private final PublishingThread publishing;
  private final StationGroup stations;
  private final Scheduler files;
  private final AtomicLong ticks = new AtomicLong();
  private Scheduler.Timer supervising = Scheduler.Timer.NONE;

  /**
   * @param stateDir null to keep no state
   */
  MonitoringService(DaemonPlan plan, @Nullable Path stateDir, Environment environment) {
    clock = environment.clock();
    notices = environment.notices("");
    store = stateDir == null ? null : StateStore.open(stateDir, notices, clock);
    Config.Recording recording = plan.config().recording();
    recorder =
        stateDir == null || !recording.enabled()
            ? null
            : new Recorder(recording.folder(stateDir), recording.maxBytes(), notices, clock);
    publishing = new PublishingThread(plan.stations().size());
    stations = new StationGroup(plan, environment, publishing, store, recorder);
    files = clock.newScheduler("files");
  }

  /** In the order of the configuration. Only before the start. */
  List<StationStatus> initialStatuses() {
    return stations.publishers().stream().map(StatusPublisher::status).toList();
  }

  /** By station id. Empty when no state is kept. */
  Map<String, StationStore> stores() {
    return stations.stores();
  }

  /**
   * @param watchdog called many times a second while every processing thread is alive
   * @param giveUp told why, when only a new process can help
   */
  void start(PublishingThread.Output output, Runnable watchdog, Consumer<String> giveUp) {
    publishing.start(output);
    stations.start();
    Supervisor supervisor = new Supervisor(stations.watchedThreads(), watchdog, giveUp, notices);
    supervising =
        output
            .thread()
            .every(
                TimeUnit.MILLISECONDS.toNanos(Supervisor.TICK_MILLIS),
                () -> {
                  supervisor.tick();
                  ticks.incrementAndGet();
                });
    files.every(FILE_POLL_NANOS, () -> readFiles(false));
  }

  /** Grows while the publishing thread is alive. */
  long ticks() {
    return ticks.get();
  }

  /** Reads every model again, changed or not. Any thread may call. */
  void reload() {
    files.execute(() -> readFiles(true));
  }

  private void readFiles(boolean all) {
    try {
      stations.readFiles(all);
    } catch (RuntimeException failure) {
      notices.accept(Notice.warning("files", "a changed file could not be read: " + failure));
    }
  }

  /** The first step of a stop: gives every station's last status to the output. */
  void sendLastStatuses(Reason reason) {
    supervising.cancel();
    long deadline = clock.nanos() + LAST_STATUS_NANOS;
    stations.publishers().stream()
        .map(publisher -> publisher.close(reason))
        .toList()
        .forEach(sent -> clock.await(sent, deadline));
  }

  /** The second: stops the stations, and writes their state and captures until the deadline. */
  void close(long deadlineNanos) {
    files.close(Duration.ZERO);
    stations.stop();
    // Side by side, so that a disk that hangs under one does not cost the other its time.
    CompletableFuture<Void> recorded =
        recorder == null
            ? CompletableFuture.completedFuture(null)
            : CompletableFuture.runAsync(recorder::close, clock.newScheduler("close-capture"));
    if (store != null) {
      store.close();
    }
    clock.await(recorded, deadlineNanos);
  }
}
