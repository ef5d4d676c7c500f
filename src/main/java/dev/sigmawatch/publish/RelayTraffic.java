package dev.sigmawatch.publish;

import dev.sigmawatch.publish.StationStatus.LinkStatus;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The relay's figures. Its thread writes them, and any thread may read. */
public final class RelayTraffic {
  /** While the relay is off. */
  public static final RelayTraffic NONE = new RelayTraffic(List.of());

  private final Map<String, Mountpoint> stations = new LinkedHashMap<>();
  private final AtomicLong refused = new AtomicLong();

  /** The figures of one station. */
  public static final class Mountpoint {
    public final AtomicReference<RelayState> state = new AtomicReference<>(RelayState.UNAVAILABLE);
    public final AtomicInteger clients = new AtomicInteger();

    /** Bytes of RTCM3, summed over the clients. */
    public final AtomicLong bytes = new AtomicLong();

    /** Clients that did not keep up. */
    public final AtomicLong dropped = new AtomicLong();

    /** Holds null for a station without {@code relay_to}. */
    public final AtomicReference<@Nullable LinkStatus> upload = new AtomicReference<>();

    public final AtomicLong uploadedBytes = new AtomicLong();
  }

  public RelayTraffic(Collection<String> ids) {
    ids.forEach(id -> stations.put(id, new Mountpoint()));
  }

  /** The stations that are relayed, by id. */
  public Map<String, Mountpoint> stations() {
    return Collections.unmodifiableMap(stations);
  }

  /** Connections refused for their address, login or TLS, or for the limit on clients. */
  public AtomicLong refused() {
    return refused;
  }
}
