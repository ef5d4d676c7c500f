package dev.sigmawatch.relay;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.publish.Listener;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.RelayTraffic;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusObserver;
import dev.sigmawatch.publish.ThrottledLog;
import dev.sigmawatch.source.ByteSources;
import dev.sigmawatch.source.SourceUri;
import dev.sigmawatch.source.Upload;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The relay of all stations, with its caster and its uploads. It has a thread of its own, so that
 * no number of clients delays a status.
 */
public final class RelayServer implements StatusObserver, AutoCloseable {
  private static final int SPARE_BACKLOG = 64;

  private final HostClock clock;
  private final boolean replay;
  private final @Nullable InetSocketAddress address;
  private final Listener listener = new Listener("relay");
  private final Scheduler thread;
  private final Map<String, Mountpoint> mountpoints = new LinkedHashMap<>();
  private final RelayTraffic traffic;
  private final ThrottledLog log;
  private final @Nullable Caster caster;
  private final List<Runnable> uploadStarts = new ArrayList<>();
  private final List<Upload> uploads = new ArrayList<>();
  private final AtomicInteger backlog = new AtomicInteger();

  /**
   * Checks the settings and reads their files, but opens no port.
   *
   * @param address null for no caster
   */
  public RelayServer(
      @Nullable InetSocketAddress address,
      RelaySettings settings,
      List<String> stations,
      Mode mode,
      HostClock clock) {
    this.address = address;
    this.clock = clock;
    replay = mode == Mode.REPLAY;
    thread = clock.schedulerOn(listener.loop());
    log = new ThrottledLog(clock);
    traffic = new RelayTraffic(stations);
    traffic
        .stations()
        .forEach(
            (id, figures) -> mountpoints.put(id, new Mountpoint(id, settings.require(), figures)));
    caster =
        address == null ? null : new Caster(address, settings, mountpoints, traffic, thread, log);
  }

  /** Prepares a station's upload, and reads its password. Call it before {@link #start}. */
  public void addUpload(
      String station, SourceUri.Ntrip to, ByteSources links, Consumer<Notice> notices) {
    Upload upload = links.openUpload(to, listener.loop());
    Mountpoint mountpoint = Objects.requireNonNull(mountpoints.get(station));
    uploads.add(upload);
    uploadStarts.add(() -> mountpoint.startUpload(upload, to.toString(), notices));
  }

  /** Opens the caster's port, and starts the uploads. */
  public void start() {
    if (caster != null && address != null) {
      listener.bind(address, Caster.DEAD_LINK_MILLIS, caster::accept);
    }
    uploadStarts.forEach(Runnable::run);
  }

  /** Null without a caster. */
  public @Nullable InetSocketAddress address() {
    return caster == null ? null : listener.address();
  }

  public RelayTraffic traffic() {
    return traffic;
  }

  @Override
  public void onStatus(StationStatus status) {
    Mountpoint mountpoint = mountpoints.get(status.station());
    if (mountpoint != null) {
      backlog.incrementAndGet();
      thread.execute(() -> relay(mountpoint, status));
    }
  }

  private void relay(Mountpoint mountpoint, StationStatus status) {
    backlog.decrementAndGet();
    try {
      mountpoint.onReport(status.reportAt(clock.nanos()));
    } catch (RuntimeException failure) {
      log.error("the relay lost an epoch. This is a bug; report it", failure);
    }
  }

  /**
   * Whether a replayed feed should wait for this thread or for a client. Live data never waits: an
   * epoch that expires in the queue costs almost nothing, as it is not sent.
   */
  public boolean congested() {
    return replay
        && (backlog.get() > SPARE_BACKLOG + 2 * mountpoints.size()
            || (caster != null && caster.hasStalledClient()));
  }

  @Override
  public void close() {
    uploads.forEach(Upload::close);
    listener.close();
  }
}
