package dev.sigmawatch.publish.guidance;

import dev.sigmawatch.monitor.MonitorEvent;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.guidance.Client.Waiting;
import io.netty.channel.socket.SocketChannel;
import io.netty.util.NetUtil;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/**
 * The clients, and the current status of each station. Joining and publishing both happen on the
 * server's one thread, so a new client neither misses an epoch nor gets one twice.
 */
final class Audience {
  /** A client is dropped when a line has waited this long. */
  static final int MAX_WAIT_MILLIS = 5_000;

  /** It is also dropped when this much waits, and room for three large statuses of each station. */
  private static final long MAX_QUEUED_BYTES = 8 << 20;

  private static final long MAX_QUEUED_BYTES_PER_STATION = 32 << 10;

  /** In replay mode, the feed pauses while a client is this far behind... */
  private static final long PAUSE_BYTES = 128 << 10;

  /** ...but not so long for one that takes nothing that the others would see an epoch expire. */
  private static final long PAUSE_PATIENCE_NANOS = 1_500_000_000;

  private final Outgoing hello;
  private final boolean replay;
  private final GuidanceTraffic traffic;
  private final Map<String, Outgoing.Status> current = new LinkedHashMap<>();
  // A client may leave during a loop over the clients, when a write to it fails.
  private final List<Client> clients = new CopyOnWriteArrayList<>();
  private volatile boolean wantsPause;

  Audience(Message hello, List<StationStatus> initial, GuidanceTraffic traffic) {
    this.hello = new Outgoing.Fixed(hello);
    this.replay = initial.get(0).mode() == Mode.REPLAY;
    this.traffic = traffic;
    initial.forEach(status -> current.put(status.station(), new Outgoing.Status(status)));
  }

  Client join(SocketChannel channel) {
    Client client = new Client(channel, current.keySet());
    clients.add(client);
    traffic.setClients(clients.size());
    client.offer(new Waiting(null, hello, System.nanoTime()));
    sendCurrent(client, Set.of());
    return client;
  }

  void leave(Client client) {
    clients.remove(client);
    traffic.setClients(clients.size());
  }

  /** Narrows or widens what a client gets, and returns the names that are not stations. */
  List<String> subscribe(Client client, List<String> names) {
    Set<String> before = client.stations();
    Set<String> wanted = new HashSet<>(names);
    wanted.retainAll(current.keySet());
    client.subscribe(wanted);
    sendCurrent(client, before);
    return names.stream().filter(name -> !wanted.contains(name)).toList();
  }

  /** Sends each status, after the events of its epoch. */
  void publish(List<StationStatus> statuses) {
    long now = System.nanoTime();
    List<StationStatus> newEpochs = new ArrayList<>();
    for (StationStatus status : statuses) {
      String station = status.station();
      for (MonitorEvent event : status.report().events()) {
        offer(
            new Waiting(station, new Outgoing.Fixed(GuidanceMessages.event(station, event)), now));
      }
      Outgoing.Status line = new Outgoing.Status(status);
      StationStatus last = Objects.requireNonNull(current.put(station, line)).status();
      offer(new Waiting(station, line, now));
      if (status.report().facts().epochs() != last.report().facts().epochs()) {
        newEpochs.add(status);
      }
    }
    clients.forEach(Client::send);
    long sent = System.nanoTime();
    newEpochs.forEach(status -> traffic.recordLatency(status.dataAgeSeconds(sent)));
    review();
  }

  /** Drops the clients that are too far behind, and decides whether a replayed feed must pause. */
  void review() {
    long now = System.nanoTime();
    long maxBytes = MAX_QUEUED_BYTES + MAX_QUEUED_BYTES_PER_STATION * current.size();
    boolean pause = false;
    for (Client client : clients) {
      // A replay waits for a slow reader, so there only a full stop counts.
      long behindNanos = replay ? client.stalledNanos(now) : client.waitedNanos(now);
      if (client.queuedBytes() > maxBytes
          || behindNanos > TimeUnit.MILLISECONDS.toNanos(MAX_WAIT_MILLIS)) {
        drop(
            client,
            "it did not keep up. A client must read all the time; on a slow link it can subscribe to fewer stations");
      } else if (replay && client.queuedBytes() > PAUSE_BYTES) {
        pause |= behindNanos < PAUSE_PATIENCE_NANOS;
      }
    }
    wantsPause = pause;
  }

  void drop(Client client, String why) {
    if (client.isDropped()) {
      return;
    }
    long count = traffic.countDropped();
    String address = NetUtil.toSocketAddressString(client.channel().remoteAddress());
    leave(client);
    client.drop();
    warnSparingly(count, "dropped guidance client " + address + ": " + why);
  }

  /** Logs the 1st, 2nd, 4th, 8th... occurrence, so that a client in a loop cannot fill the log. */
  static void warnSparingly(long count, String text) {
    if (Long.bitCount(count) == 1) {
      LoggerFactory.getLogger(GuidanceServer.class)
          .warn("{}{}", text, count == 1 ? "" : " (" + count + " so far)");
    }
  }

  /** May be called from any thread. */
  boolean wantsPause() {
    return wantsPause;
  }

  /** A copy that later changes do not touch. */
  List<Client> clients() {
    return List.copyOf(clients);
  }

  private void offer(Waiting waiting) {
    for (Client client : clients) {
      client.offer(waiting);
    }
  }

  private void sendCurrent(Client client, Set<String> except) {
    long now = System.nanoTime();
    current.forEach(
        (station, line) -> {
          if (!except.contains(station)) {
            client.offer(new Waiting(station, line, now));
          }
        });
    client.send();
  }
}
