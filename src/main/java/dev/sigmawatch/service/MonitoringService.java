package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.config.Config;
import dev.sigmawatch.control.ControlRequest;
import dev.sigmawatch.control.Offer;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusObserver;
import dev.sigmawatch.publish.StoredState;
import dev.sigmawatch.store.Account;
import dev.sigmawatch.store.StateStore;
import dev.sigmawatch.store.StationStore;
import dev.sigmawatch.store.capture.Recorder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * All of the daemon but its process and its ports: the stations, their store, and the publishing of
 * their statuses. Building it locks and reads the state folder, and connects to nothing.
 */
final class MonitoringService {
  private static final long FILE_POLL_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** Time for an alarm that waits for the journal, and for a thousand last statuses. */
  private static final long LAST_STATUS_NANOS = TimeUnit.MILLISECONDS.toNanos(300);

  private static final long LEARNING_SAVE_NANOS = TimeUnit.MILLISECONDS.toNanos(400);

  private static final long CONTROL_NANOS = TimeUnit.SECONDS.toNanos(5);

  private static final String GIVEN_UP = "nothing was changed, as the command was given up";

  private final HostClock clock;
  private final Set<String> configured = new HashSet<>();
  private final NoticeLog notices;
  private final @Nullable StateStore store;
  private final @Nullable Recorder recorder;
  private final PublishingThread publishing;
  private final StationGroup stations;
  private final HistoryKeeper history;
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
    history = new HistoryKeeper(plan, store, clock);
    files = clock.newScheduler("files");
    // With --station the other configured stations do not run, but their latches are not orphans.
    plan.config().stations().forEach(station -> configured.add(station.id()));
    configured.addAll(stations.stations().keySet());
    if (store != null) {
      store.findOrphanedLatches(configured);
    }
  }

  /** In the order of the configuration. Only before the start. */
  List<StationStatus> initialStatuses() {
    return stations.publishers().stream().map(StatusPublisher::status).toList();
  }

  /** By station id. Empty when no state is kept. */
  Map<String, StationStore> stores() {
    return stations.stores();
  }

  StoredState storedState() {
    return new StoredState(stores(), store == null ? Map::of : store::orphanedLatches, history);
  }

  /**
   * @param watchdog called many times a second while every processing thread is alive
   * @param giveUp told why, when only a new process can help
   */
  void start(PublishingThread.Output output, Runnable watchdog, Consumer<String> giveUp) {
    history.start(initialStatuses());
    StatusObserver observer =
        status -> {
          output.observer().onStatus(status);
          history.onStatus(status);
        };
    publishing.start(new PublishingThread.Output(output.thread(), observer, output.congested()));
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

  /** Null when no state is kept. */
  @Nullable StateStore store() {
    return store;
  }

  /**
   * Carries out an operator's request, and waits for the journal. Only when state is kept.
   *
   * @param clientWaits whether the operator still waits for the answer
   * @return what to tell the operator
   * @throws BadInputException if it was not done
   */
  List<String> control(ControlRequest request, Account account, BooleanSupplier clientWaits) {
    StateStore state = Objects.requireNonNull(store);
    Map<String, Station> running = stations.stations();
    if (request.station() != null && !running.containsKey(request.station())) {
      require(clientWaits.getAsBoolean(), GIVEN_UP);
      require(state.isLocked(), "the daemon does not hold its state folder; see its log");
      List<String> lines = request.applyTo(state.otherStations(), account);
      state.findOrphanedLatches(configured);
      return lines;
    }
    String id = request.stationAmong(List.copyOf(running.keySet()));
    Station station = Objects.requireNonNull(running.get(id));
    StationStore stationStore = Objects.requireNonNull(stores().get(id));
    // The offer is read here, since the station's thread must not wait for the disk.
    Offer offer =
        request.verb() == ControlRequest.Verb.ADOPT
            ? Offer.read(id, state.calibrationFiles(id))
            : null;
    long deadline = clock.nanos() + CONTROL_NANOS;
    // Set by the station's thread as it starts, or by this one as it gives up, but never by both.
    AtomicBoolean decided = new AtomicBoolean();
    Runnable lastCheck =
        () -> require(!decided.getAndSet(true) && clientWaits.getAsBoolean(), GIVEN_UP);
    CompletableFuture<Station.ControlOutcome> turn =
        station.control(request, account, offer, lastCheck);
    clock.await(turn, deadline);
    require(
        decided.getAndSet(true),
        id + ": the station's thread does not answer; see the daemon's log");
    Station.ControlOutcome outcome;
    try {
      outcome = turn.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof BadInputException refusal ? refusal : e;
    }
    clock.await(outcome.written(), deadline);
    String problem = outcome.written().isDone() ? stationStore.problem() : "the disk is slow";
    List<String> lines = new ArrayList<>(outcome.lines());
    if (problem != null) {
      lines.add(id + ": this is in force, but a restart may undo it: " + problem);
    } else if (offer != null) {
      Offer.finishAdoption(offer.files(), stationStore.standing());
    }
    return lines;
  }

  private static void require(boolean condition, String refusal) {
    if (!condition) {
      throw new BadInputException(refusal);
    }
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

  /**
   * The second step of a stop: stops the stations, and writes their state and captures until the
   * deadline.
   */
  void close(long deadlineNanos) {
    files.close(Duration.ZERO);
    stations.stop();
    // In parallel, so that a hanging capture disk takes no time from the state folder.
    CompletableFuture<Void> recorded =
        recorder == null
            ? CompletableFuture.completedFuture(null)
            : CompletableFuture.runAsync(recorder::close, clock.newScheduler("close-capture"));
    // Learning is saved while the folder is still locked, for 0.4 s at most, to leave time for the
    // latches.
    stations.finishSaving(clock.nanos() + LEARNING_SAVE_NANOS);
    if (store != null) {
      store.close();
    }
    clock.await(recorded, deadlineNanos);
  }
}
