package dev.sigmawatch.service;

import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.OrbitSources;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.pipeline.UbloxProtocol;
import dev.sigmawatch.source.ByteSources;
import dev.sigmawatch.store.StateStore;
import dev.sigmawatch.store.StationStore;
import dev.sigmawatch.store.capture.Recorder;
import dev.sigmawatch.store.capture.StationCapture;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The stations with their threads, orbits and models. Building it connects to nothing. */
final class Plant {
  private static final int MAX_WORKERS = 8;
  private static final int STOP_MILLIS = 500;

  private final DaemonPlan plan;
  private final Outputs outputs;
  private final ByteSources sources = new ByteSources(new UbloxProtocol());
  private final EventLoopGroup loops;
  private final List<Worker> workers = new ArrayList<>();
  private final List<Station> stations = new ArrayList<>();
  private final OrbitSupply sharedOrbits;

  /** Stations with the same list share its connections. */
  private final Map<OrbitSources, OrbitSupply> supplies = new HashMap<>();

  private final Map<Path, ModelWatch> models = new HashMap<>();
  private final Map<String, StationStore> stores = new HashMap<>();

  Plant(DaemonPlan plan, Outputs outputs, @Nullable StateStore store, @Nullable Recorder recorder) {
    this.plan = plan;
    this.outputs = outputs;
    int cores = Math.min(MAX_WORKERS, Runtime.getRuntime().availableProcessors());
    int threads = Math.min(plan.stations().size(), cores);
    loops =
        new MultiThreadIoEventLoopGroup(
            threads, new DefaultThreadFactory("stations", true), NioIoHandler.newFactory());
    for (int i = 0; i < threads; i++) {
      workers.add(new Worker(loops.next()));
    }
    sharedOrbits = new OrbitSupply(plan.ephemeris(), new OrbitStore(), plan, sources, loops.next());
    supplies.put(OrbitSources.NONE, sharedOrbits);
    for (StationPlan station : plan.stations()) {
      Worker worker = workers.get(stations.size() % threads);
      Station built = build(station, worker.loop(), store, recorder);
      worker.stations().add(built);
      stations.add(built);
    }
  }

  private Station build(
      StationPlan station,
      EventLoop loop,
      @Nullable StateStore store,
      @Nullable Recorder recorder) {
    OrbitSupply supply =
        supplies.computeIfAbsent(
            station.ephemeris(),
            list ->
                new OrbitSupply(list, new OrbitStore(sharedOrbits.store()), plan, sources, loop));
    ModelWatch model =
        station.model() == null ? null : models.computeIfAbsent(station.model(), ModelWatch::new);
    NoticeLog notices = new NoticeLog(station.id());
    OrbitStore orbits = new OrbitStore(supply.store());
    StationCapture capture = recorder == null ? null : recorder.station(station.id(), orbits);
    Station.Parts parts =
        new Station.Parts(
            station.opener().apply(sources, loop),
            loop,
            noise -> monitor(station, noise, orbits, notices),
            listener ->
                new StreamDecoder(
                    capture == null ? listener : new CaptureTap(listener, capture),
                    plan.decoderOptions(supply.store(), orbits)),
            notices,
            store == null ? null : stores.computeIfAbsent(station.id(), store::station),
            capture,
            outputs,
            outputs::congested);
    Station built =
        new Station(station, plan, model == null ? NoiseModel.DEFAULT : model.first(), parts);
    if (model != null) {
      model.onReload(built::setModel);
    }
    return built;
  }

  private StationMonitor monitor(
      StationPlan station, NoiseModel model, OrbitStore orbits, NoticeLog notices) {
    Config config = plan.config();
    StationMonitor monitor =
        new StationMonitor(config.monitor(), config.integrity(), model, orbits, notices);
    if (station.position() != null) {
      monitor.fixPosition(station.position());
    }
    return monitor;
  }

  /** By station id. Empty when no state is kept. */
  Map<String, StationStore> stores() {
    return stores;
  }

  /** In the order of the configuration. */
  List<Outbox> outboxes() {
    return stations.stream().map(Station::outbox).toList();
  }

  List<Supervisor.Watched> threads() {
    return workers.stream()
        .map(
            worker ->
                new Supervisor.Watched(
                    worker::turns, worker.stations().stream().map(Station::outbox).toList()))
        .toList();
  }

  void start() {
    supplies.values().forEach(OrbitSupply::start);
    workers.forEach(Worker::start);
  }

  /**
   * Takes up the orbit and model files that have changed. Blocks on the disk.
   *
   * @param now whether to read every model at once, changed or not
   */
  void readFiles(boolean now) {
    models.values().forEach(now ? ModelWatch::reload : ModelWatch::poll);
    supplies.values().forEach(OrbitSupply::refresh);
  }

  /** Stops the stations, waiting briefly for each to hand its state to the store. */
  void stop() {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(STOP_MILLIS);
    supplies.values().forEach(OrbitSupply::close);
    workers.stream()
        .map(Worker::stop)
        .toList()
        .forEach(
            stopping ->
                stopping.awaitUninterruptibly(deadline - System.nanoTime(), TimeUnit.NANOSECONDS));
    sources.close();
  }
}
