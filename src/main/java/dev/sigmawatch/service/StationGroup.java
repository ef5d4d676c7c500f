package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.LoadedModel;
import dev.sigmawatch.config.ModelFile;
import dev.sigmawatch.config.OrbitSources;
import dev.sigmawatch.control.Offer;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationSetup;
import dev.sigmawatch.monitor.track.ModelSite;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.pipeline.UbloxProtocol;
import dev.sigmawatch.source.ByteSources;
import dev.sigmawatch.store.CalibrationFiles;
import dev.sigmawatch.store.JournalEntry;
import dev.sigmawatch.store.StandingEntries;
import dev.sigmawatch.store.StateStore;
import dev.sigmawatch.store.StationStore;
import dev.sigmawatch.store.capture.Recorder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The stations with their threads, orbits and models. Building it connects to nothing. */
final class StationGroup {
  private static final int MAX_THREADS = 8;
  private static final long STOP_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private final DaemonPlan plan;
  private final Environment environment;
  private final PublishingThread publishing;
  private final ByteSources sources;
  private final List<Worker> workers;
  private final Map<String, Station> stations = new LinkedHashMap<>();
  private final OrbitSupply sharedOrbits;

  private final Semaphore memoryPermits = new Semaphore(RoundLog.MOST_IN_MEMORY);

  /** One thread fits the models of all stations, so that only one fit is in memory at a time. */
  private @Nullable Scheduler fitting;

  /** Stations with the same list share its connections. */
  private final Map<OrbitSources, OrbitSupply> supplies = new HashMap<>();

  private final Map<Path, ModelWatch> models = new ConcurrentHashMap<>();
  private final Map<String, StationStore> stores = new HashMap<>();

  StationGroup(
      DaemonPlan plan,
      Environment environment,
      PublishingThread publishing,
      @Nullable StateStore store,
      @Nullable Recorder recorder) {
    this.plan = plan;
    this.environment = environment;
    this.publishing = publishing;
    sources = new ByteSources(new UbloxProtocol(), environment.clock());
    int cores = Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors());
    List<ProcessingThread> threads =
        environment.processingThreads().apply(Math.min(plan.stations().size(), cores));
    sharedOrbits =
        new OrbitSupply(
            plan.ephemeris(), new OrbitStore(), plan, sources, threads.get(0), environment);
    supplies.put(OrbitSources.NONE, sharedOrbits);
    Map<ProcessingThread, List<Station>> byThread = new LinkedHashMap<>();
    for (StationPlan station : plan.stations()) {
      ProcessingThread thread = threads.get(stations.size() % threads.size());
      Station built = build(station, thread, store, recorder);
      byThread.computeIfAbsent(thread, first -> new ArrayList<>()).add(built);
      stations.put(station.id(), built);
    }
    workers =
        byThread.entrySet().stream()
            .map(own -> new Worker(own.getKey().scheduler(), own.getValue()))
            .toList();
  }

  private Station build(
      StationPlan station,
      ProcessingThread thread,
      @Nullable StateStore store,
      @Nullable Recorder recorder) {
    OrbitSupply supply =
        supplies.computeIfAbsent(
            station.ephemeris(),
            list ->
                new OrbitSupply(
                    list,
                    new OrbitStore(sharedOrbits.store()),
                    plan,
                    sources,
                    thread,
                    environment));
    CalibrationFiles files =
        store == null || !station.autoCalibrate() ? null : store.calibrationFiles(station.id());
    NoticeLog notices = environment.notices(station.id());
    StationStore stored =
        store == null ? null : stores.computeIfAbsent(station.id(), store::station);
    if (files != null && stored != null) {
      finishAdoption(files, stored, notices);
    }
    ModelWatch model =
        station.model() != null
            ? models.computeIfAbsent(station.model(), ModelWatch::new)
            : files == null ? null : ownModel(files.model(), notices);
    HostClock clock = environment.clock();
    OrbitStore orbits = new OrbitStore(supply.store());
    RestartablePipeline.Parts pipeline =
        new RestartablePipeline.Parts(
            (noise, isLate) -> new StationMonitor(setup(station, isLate), noise, orbits, notices),
            listener ->
                new StreamDecoder(
                    listener, plan.decoderOptions(supply.store(), orbits, clock.now())),
            recorder == null ? null : recorder.station(station.id(), orbits),
            notices,
            clock,
            plan.live());
    Station.Parts parts =
        new Station.Parts(
            station.opener().apply(sources, thread.loop()),
            thread.scheduler(),
            pipeline,
            stored,
            publishing,
            station.autoCalibrate()
                ? new SelfCalibration.Parts(
                    station.id(),
                    files,
                    station.makesOwnModel(),
                    thread.scheduler(),
                    fitting(),
                    models::put,
                    memoryPermits,
                    notices)
                : null);
    LoadedModel first = model == null ? LoadedModel.DEFAULT : model.first();
    if (station.model() != null && files != null && stored != null) {
      first = adoptedInPlaceOf(first, files, stored.standing(), notices);
    }
    warnOfModel(station, first, notices);
    Station built = new Station(station, plan, first, parts);
    if (model != null) {
      model.onReload(built::setModel);
    }
    return built;
  }

  /** A folder that cannot be written is no reason to stop. The earlier model then stays. */
  private static void finishAdoption(
      CalibrationFiles files, StationStore stored, NoticeLog notices) {
    try {
      Offer.finishAdoption(files, stored.standing());
    } catch (BadInputException failure) {
      notices.always(
          Notice.warning("adopt", "the adopted model is not in force: " + failure.getMessage()));
    }
  }

  /** A model that an operator adopted takes the place of the configured one, until that changes. */
  private static LoadedModel adoptedInPlaceOf(
      LoadedModel configured, CalibrationFiles files, StandingEntries standing, NoticeLog notices) {
    JournalEntry.ModelChange adoption = standing.adoption();
    if (adoption == null) {
      return configured;
    }
    if (!Objects.equals(adoption.replacesSha256(), configured.sha256())
        || !LoadedModel.isIn(files.model(), adoption.modelSha256())) {
      notices.always(
          Notice.warning(
              "adopt",
              "the configured model is in force again, as it or "
                  + files.model()
                  + " has changed since the adoption"));
      return configured;
    }
    notices.always(
        Notice.info(
            "adopt",
            "the adopted model "
                + files.model()
                + " is in force, in place of "
                + configured.origin()));
    return LoadedModel.read(files.model());
  }

  /**
   * The model that a station made itself; null if there is none, or if it is damaged and so is set
   * aside.
   */
  private @Nullable ModelWatch ownModel(Path file, NoticeLog notices) {
    if (!Files.exists(file)) {
      return null;
    }
    try {
      return models.computeIfAbsent(file, ModelWatch::new);
    } catch (BadInputException refusal) {
      if (!Files.isReadable(file) || refusal instanceof ModelFile.NewerVersionException) {
        throw refusal;
      }
      Path aside = file.resolveSibling(file.getFileName() + ".damaged");
      try {
        Files.move(file, aside, StandardCopyOption.REPLACE_EXISTING);
      } catch (IOException e) {
        aside = file;
      }
      notices.always(
          Notice.warning(
              "model damaged",
              "the station's own model is damaged and is kept as "
                  + aside
                  + ", and a new one is being learned: "
                  + refusal.getMessage()));
      return null;
    }
  }

  /** Warns before any data arrives, so that a check of the configuration warns too. */
  private static void warnOfModel(StationPlan station, LoadedModel model, NoticeLog notices) {
    ModelSite.differences(model.noise(), station.position(), true, "").forEach(notices);
    if (!model.noise().isDefault() && !model.noise().predictsRanges()) {
      // With the key of the monitor's own notice, so that the log says it once.
      notices.accept(
          Notice.warning(
              "no prediction",
              model.origin()
                  + " has no range prediction, as no model of version 1 or 2 has, so the levels are not assured; "
                  + (station.makesOwnModel()
                      ? "the station is calibrating itself again"
                      : "calibrate again, with orbits")));
    }
  }

  private Scheduler fitting() {
    if (fitting == null) {
      fitting = environment.clock().newScheduler("calibration");
    }
    return fitting;
  }

  private StationSetup setup(StationPlan station, Predicate<GpsTime> isLate) {
    Config config = plan.config();
    return new StationSetup(
        config.monitor(),
        config.integrity(),
        station.approaches(),
        station.position(),
        plan.live(),
        isLate,
        environment.addedDetectors().get());
  }

  /** By id, in the order of the configuration. */
  Map<String, Station> stations() {
    return stations;
  }

  /** By station id. Empty when no state is kept. */
  Map<String, StationStore> stores() {
    return stores;
  }

  /** In the order of the configuration. */
  List<StatusPublisher> publishers() {
    return stations.values().stream().map(Station::publisher).toList();
  }

  List<Supervisor.Watched> watchedThreads() {
    return workers.stream().map(Worker::watched).toList();
  }

  void start() {
    supplies.values().forEach(OrbitSupply::start);
    workers.forEach(Worker::start);
  }

  /**
   * Reads the orbit and model files that have changed. Blocks on the disk.
   *
   * @param now whether to read every model at once, changed or not
   */
  void readFiles(boolean now) {
    models.values().forEach(now ? watch -> watch.reload("on SIGHUP") : ModelWatch::poll);
    supplies.values().forEach(OrbitSupply::refresh);
  }

  /** Stops the stations, waiting briefly for each to hand its state to the store. */
  void stop() {
    supplies.values().forEach(OrbitSupply::close);
    HostClock clock = environment.clock();
    long deadline = clock.nanos() + STOP_NANOS;
    workers.stream()
        .map(Worker::stop)
        .toList()
        .forEach(stopping -> clock.await(stopping, deadline));
    sources.close();
  }

  /** After the stop: waits for what the stations have learned to reach the disk. */
  void finishSaving(long deadlineNanos) {
    for (Station station : stations.values()) {
      SelfCalibration calibration = station.calibration();
      if (calibration != null) {
        environment.clock().await(calibration.saving(), deadlineNanos);
      }
    }
    if (fitting != null) {
      fitting.close(Duration.ZERO);
    }
  }

  /** The stations of one processing thread. */
  private static final class Worker {
    private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final Scheduler thread;
    private final List<Station> stations;

    /** Grows while the thread is alive, with or without input. */
    private final AtomicLong ticks = new AtomicLong();

    Worker(Scheduler thread, List<Station> stations) {
      this.thread = thread;
      this.stations = stations;
    }

    Supervisor.Watched watched() {
      return new Supervisor.Watched(ticks::get, stations.stream().map(Station::publisher).toList());
    }

    void start() {
      thread.execute(() -> stations.forEach(Station::start));
      thread.every(TICK_NANOS, this::tick);
    }

    private void tick() {
      stations.forEach(Station::tick);
      ticks.incrementAndGet();
    }

    /** Closes the sources and hands the stations' last state to the store. */
    CompletableFuture<Void> stop() {
      return CompletableFuture.runAsync(() -> stations.forEach(Station::stop), thread);
    }
  }
}
