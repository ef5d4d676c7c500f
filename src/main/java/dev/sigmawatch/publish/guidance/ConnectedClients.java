package dev.sigmawatch.publish.guidance;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.ThrottledLog;
import dev.sigmawatch.publish.guidance.ClientHandler.Subscription;
import dev.sigmawatch.publish.guidance.ClientQueue.OutgoingLine;
import dev.sigmawatch.publish.guidance.ClientQueue.QueuedLine;
import io.netty.channel.socket.SocketChannel;
import io.netty.util.NetUtil;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/**
 * The clients, and the current status of each station. Joining and publishing both happen on the
 * server's one thread, so a new client neither misses an epoch nor gets one twice.
 */
final class ConnectedClients {
  /** A client is dropped when a line has waited this long. */
  static final int MAX_WAIT_MILLIS = 5_000;

  /** A client is dropped when its queue holds more than this and the allowance for the stations. */
  private static final long MAX_QUEUED_BYTES = 8 << 20;

  /** Room for three large statuses. */
  private static final long MAX_QUEUED_BYTES_PER_STATION = 32 << 10;

  /** In replay mode, the sources are not read while a client's queue holds more than this. */
  private static final long PAUSE_BYTES = 128 << 10;

  /**
   * A client that has taken nothing for this long stops pausing the sources. It is less than the
   * shortest life of an epoch, so the other clients do not see one expire.
   */
  private static final long MAX_PAUSE_NANOS = 1_500_000_000;

  /** Longer than the second between two statuses, so a working station needs no extra line. */
  private static final long PROBE_AFTER_NANOS = 1_500_000_000;

  private final OutgoingLine hello;
  private final boolean replay;
  private final GuidanceTraffic traffic;
  private final HostClock clock;
  private final ThrottledLog log;
  private final StatusEncoder encoder;

  private final Map<String, StationStatus> current = new LinkedHashMap<>();

  // A client may leave during a loop over the clients, when a write to it fails.
  private final List<ClientQueue> clients = new CopyOnWriteArrayList<>();
  private volatile boolean wantsPause;

  ConnectedClients(
      Message hello, List<StationStatus> initial, GuidanceTraffic traffic, HostClock clock) {
    this.clock = clock;
    this.log = new ThrottledLog(clock);
    this.encoder = new StatusEncoder(clock);
    this.hello = new OutgoingLine.Fixed(hello);
    this.replay = initial.get(0).mode() == Mode.REPLAY;
    this.traffic = traffic;
    initial.forEach(status -> current.put(status.station(), status));
  }

  ClientQueue join(SocketChannel channel) {
    ClientQueue client = new ClientQueue(channel, current.keySet(), encoder, clock);
    clients.add(client);
    traffic.setClients(clients.size());
    client.offer(new QueuedLine(null, hello, clock.nanos()));
    sendCurrent(client, Set.of());
    return client;
  }

  void leave(ClientQueue client) {
    clients.remove(client);
    traffic.setClients(clients.size());
  }

  /** Narrows or widens what a client gets, and returns the names that are not stations. */
  List<String> subscribe(ClientQueue client, Subscription subscription) {
    List<String> names = subscription.stations();
    boolean gainsSatellites = subscription.satellites() && !client.wantsSatellites();
    Set<String> upToDate = gainsSatellites ? Set.of() : client.stations();
    Set<String> wanted = new HashSet<>(names);
    wanted.retainAll(current.keySet());
    client.subscribe(wanted, subscription.satellites());
    sendCurrent(client, upToDate);
    return names.stream().filter(name -> !wanted.contains(name)).toList();
  }

  /** Sends each status, after the events of its epoch. */
  void publish(List<StationStatus> statuses) {
    long now = clock.nanos();
    List<StationStatus> newEpochs = new ArrayList<>();
    for (StationStatus status : statuses) {
      String station = status.station();
      for (MonitorEvent event : status.report().events()) {
        offer(
            new QueuedLine(
                station, new OutgoingLine.Fixed(GuidanceMessages.event(station, event)), now));
      }
      StationStatus last = Objects.requireNonNull(current.put(station, status));
      offer(lineOf(status, now));
      // Every client takes this status before the next, so that it is encoded once.
      clients.forEach(ClientQueue::write);
      if (status.report().facts().epochs() != last.report().facts().epochs()) {
        newEpochs.add(status);
      }
    }
    clients.forEach(ClientQueue::send);
    long sent = clock.nanos();
    newEpochs.forEach(status -> traffic.recordLatency(status.dataAgeSeconds(sent)));
    checkClients();
  }

  /**
   * Drops the clients that are too far behind or have gone, and decides whether a replayed feed
   * must pause.
   */
  void checkClients() {
    long now = clock.nanos();
    long maxBytes = MAX_QUEUED_BYTES + MAX_QUEUED_BYTES_PER_STATION * current.size();
    boolean pause = false;
    for (ClientQueue client : clients) {
      // A replay waits for a slow reader, so there only the time without any progress counts.
      long behindNanos = replay ? client.stalledNanos(now) : client.waitedNanos(now);
      if (client.queuedBytes() > maxBytes
          || behindNanos > TimeUnit.MILLISECONDS.toNanos(MAX_WAIT_MILLIS)) {
        drop(
            client,
            "it did not keep up. A client must read all the time; on a slow link it can subscribe to fewer stations");
      } else if (replay && client.queuedBytes() > PAUSE_BYTES) {
        pause |= behindNanos < MAX_PAUSE_NANOS;
      } else if (client.inputEnded()) {
        checkStillThere(client, now);
      }
    }
    wantsPause = pause;
  }

  /**
   * Frees the place of a client that is subscribed to no station: the one that has gone longest
   * without a line. Returns false if there is none.
   */
  boolean dropOneUnsubscribed() {
    long now = clock.nanos();
    Optional<ClientQueue> idlest =
        clients.stream()
            .filter(client -> client.stations().isEmpty())
            .max(Comparator.comparingLong(client -> client.idleNanos(now)));
    idlest.ifPresent(
        client ->
            drop(client, "it was subscribed to no station, and a new client needed its place"));
    return idlest.isPresent();
  }

  /** The reason must be fixed text: the log remembers each one. */
  void drop(ClientQueue client, String why) {
    if (client.isDropped()) {
      return;
    }
    traffic.countDropped();
    String address = NetUtil.toSocketAddressString(client.channel().remoteAddress());
    leave(client);
    client.drop();
    log.warn(why, "dropped guidance client " + address + ": " + why);
  }

  /**
   * Frees the place of a client that has gone. TCP shows a closed socket only as the end of the
   * input, which a client that still reads may send too, as nc does. Only a write tells them apart.
   */
  private void checkStillThere(ClientQueue client, long nowNanos) {
    if (client.stations().isEmpty()) {
      // It can send no further request, so it would never get another line.
      client.finish();
    } else if (client.idleNanos(nowNanos) > PROBE_AFTER_NANOS) {
      String station = client.stations().iterator().next();
      client.offer(lineOf(Objects.requireNonNull(current.get(station)), nowNanos));
      client.send();
    }
  }

  /** May be called from any thread. */
  boolean wantsPause() {
    return wantsPause;
  }

  /** Closes each connection once all that is queued for it has been sent. */
  void finishAll() {
    clients.forEach(ClientQueue::finish);
  }

  private static QueuedLine lineOf(StationStatus status, long nowNanos) {
    return new QueuedLine(status.station(), new OutgoingLine.Status(status), nowNanos);
  }

  private void offer(QueuedLine queued) {
    for (ClientQueue client : clients) {
      client.offer(queued);
    }
  }

  private void sendCurrent(ClientQueue client, Set<String> except) {
    long now = clock.nanos();
    current.forEach(
        (station, status) -> {
          if (!except.contains(station)) {
            client.offer(lineOf(status, now));
          }
        });
    client.send();
  }
}
