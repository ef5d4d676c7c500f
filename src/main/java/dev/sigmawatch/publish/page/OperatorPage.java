package dev.sigmawatch.publish.page;

import dev.sigmawatch.assets.Assets;
import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.evidence.Evidence;
import dev.sigmawatch.evidence.Explanation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.status.Cause;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.publish.RelayTraffic;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusObserver;
import dev.sigmawatch.publish.StoredState;
import dev.sigmawatch.publish.web.Page;
import dev.sigmawatch.publish.web.Page.Reply;
import dev.sigmawatch.store.JournalEntry;
import dev.sigmawatch.store.StationStore;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Serves the operator's page: its files, the live feed, and the history behind its charts. */
public final class OperatorPage implements Page, StatusObserver {
  private static final String FOLDER = "/page/";
  private static final String EVIDENCE = FOLDER + "evidence";
  private static final String OUTAGES = FOLDER + "outages";
  private static final Set<String> FILES =
      Set.of(
          Assets.UPLOT_SCRIPT,
          Assets.UPLOT_STYLE,
          "base.css",
          "outages.css",
          "overview.css",
          "page.css",
          "icon.svg",
          "address.js",
          "approaches.js",
          "chart.js",
          "dom.js",
          "drawing.js",
          "evidence.js",
          "feed.js",
          "format.js",
          "history.js",
          "journal.js",
          "outages.js",
          "overview.js",
          "page.js",
          "request.js",
          "satellites.js",
          "scales.js",
          "sky.js",
          "station.js",
          "verdict.js");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  /** A day of samples for each satellite, at 12 bytes each, while there are few stations. */
  private static final int MAX_SAMPLES_PER_SATELLITE = 512;

  /** What 1,000 stations get: some 60 MB when each has seen 120 satellites. */
  private static final int MIN_SAMPLES_PER_SATELLITE = 32;

  /** Browsers share one overview for this long, as it visits every station. */
  private static final long OVERVIEW_REUSE_NANOS = 250_000_000;

  private final Map<String, StationHistory> stations = new LinkedHashMap<>();
  private final IntSupplier guidanceClients;
  private final RelayTraffic relay;
  private final StoredState stored;
  private final HostClock clock;
  private final long startNanos;
  private final Map<String, Reply> filesRead = new HashMap<>();
  private @Nullable String overview;
  private long overviewNanos;

  /** Takes one status for each station. */
  public OperatorPage(
      List<StationStatus> initial,
      IntSupplier guidanceClients,
      RelayTraffic relay,
      StoredState stored,
      HostClock clock) {
    this.stored = stored;
    this.clock = clock;
    startNanos = clock.nanos();
    this.guidanceClients = guidanceClients;
    this.relay = relay;
    int share = MIN_SAMPLES_PER_SATELLITE * 1000 / Math.max(1, initial.size());
    int samples = Math.max(MIN_SAMPLES_PER_SATELLITE, Math.min(MAX_SAMPLES_PER_SATELLITE, share));
    for (StationStatus status : initial) {
      stations.put(status.station(), new StationHistory(status, samples, startNanos));
    }
    stored
        .stores()
        .forEach(
            (id, store) -> {
              StationHistory station = Objects.requireNonNull(stations.get(id));
              station.restoreJournal(store.recent());
              store.watch(entry -> station.restoreJournal(List.of(entry)));
            });
  }

  /** Adds entries to the journal that the page shows. Any thread may call. */
  public void restoreJournal(String station, List<JournalEntry> oldestFirst) {
    Objects.requireNonNull(stations.get(station)).restoreJournal(oldestFirst);
  }

  @Override
  public void onStatus(StationStatus status) {
    StationHistory station = stations.get(status.station());
    if (station != null) {
      for (MonitorEvent event : status.report().events()) {
        station.addEvent(event, clock.now());
      }
      station.add(status, clock.nanos());
    }
  }

  @Override
  public @Nullable Reply get(String path, Map<String, String> query) {
    if (path.equals("/")) {
      return file("index.html");
    }
    String name = path.startsWith(FOLDER) ? path.substring(FOLDER.length()) : "";
    if (name.equals("live")) {
      return new Reply("application/json", event(query).getBytes(StandardCharsets.US_ASCII));
    }
    StationHistory station = stations.get(query.get("station"));
    if (name.equals("history") && station != null) {
      JsonWriter json = new JsonWriter(4096);
      station.writeHistory(
          json, Satellite.parse(query.getOrDefault("satellite", "")), clock.nanos());
      return new Reply("application/json", json.toBytes());
    }
    if (path.equals(EVIDENCE) && station != null) {
      return evidence(query);
    }
    if (path.equals(OUTAGES) && station != null) {
      JsonWriter json =
          OutagesJson.read(
              stored.histories(),
              query.getOrDefault("station", ""),
              query.getOrDefault("period", "day"));
      return json == null ? null : new Reply("application/json", json.toBytes());
    }
    return FILES.contains(name) ? file(name) : null;
  }

  @Override
  public boolean readsDisk(String path) {
    return path.equals(EVIDENCE) || path.equals(OUTAGES);
  }

  /**
   * The query names an alarm by its station, its time in GPS seconds, and any satellite and
   * monitor.
   */
  private @Nullable Reply evidence(Map<String, String> query) {
    String seconds = query.getOrDefault("time", "");
    String name = query.getOrDefault("satellite", "");
    Satellite satellite = Satellite.parse(name);
    if (!seconds.matches("[0-4]?[0-9]{1,9}") || (satellite == null && !name.isEmpty())) {
      return null;
    }
    GpsTime time = new GpsTime(Long.parseLong(seconds) * GpsTime.NANOS_PER_SECOND);
    JsonWriter json =
        EvidenceJson.read(
            stored.stores().get(query.get("station")), satellite, time, query.get("monitor"));
    return new Reply("application/json", json.toBytes());
  }

  /** The station that the query names, or the only one; otherwise the overview. */
  @Override
  public String event(Map<String, String> query) {
    long nowNanos = clock.nanos();
    StationHistory station =
        stations.size() == 1 && !query.containsKey("station")
            ? stations.values().iterator().next()
            : stations.get(query.get("station"));
    if (station == null) {
      return overview(nowNanos);
    }
    JsonWriter json = beginEvent(nowNanos);
    PageJson.writeStation(
        json.name("station"),
        station.view(nowNanos),
        guidanceClients.getAsInt(),
        relay,
        clock.epochMillis());
    station.writeJournal(json.name("journal"));
    return json.endObject().toString();
  }

  private String overview(long nowNanos) {
    if (overview == null || nowNanos - overviewNanos > OVERVIEW_REUSE_NANOS) {
      JsonWriter json = beginEvent(nowNanos).name("overview").beginArray();
      for (StationHistory station : stations.values()) {
        PageJson.writeSummary(json, station.view(nowNanos));
      }
      overview = json.endArray().endObject().toString();
      overviewNanos = nowNanos;
    }
    return overview;
  }

  private JsonWriter beginEvent(long nowNanos) {
    JsonWriter json = new JsonWriter(16_384).beginObject();
    json.name("uptime_ms").value((nowNanos - startNanos) / 1_000_000);
    json.name("orphaned_latches").beginArray();
    stored.orphanedLatches().get().values().forEach(text -> json.text(Cause.sentence(text)));
    json.endArray();
    return json.name("stations").value(stations.size());
  }

  private Reply file(String name) {
    return filesRead.computeIfAbsent(
        name,
        unused ->
            new Reply(
                TYPES.get(name.substring(name.lastIndexOf('.') + 1)) + "; charset=utf-8",
                Assets.read(name).getBytes(StandardCharsets.UTF_8)));
  }

  /** A journalled alarm's evidence, for the page. evidence.js has the types. */
  private static final class EvidenceJson {
    private EvidenceJson() {}

    /**
     * Reads the evidence from the disk. Without any, the one member {@code missing} says why.
     *
     * @param store null when no state is kept
     * @param satellite null for an alarm of the whole station
     */
    static JsonWriter read(
        @Nullable StationStore store,
        @Nullable Satellite satellite,
        GpsTime time,
        @Nullable String monitor) {
      if (store == null) {
        return missing("the daemon keeps evidence only when it has a state folder");
      }
      try {
        Explanation explanation = store.explain(satellite, time, monitor);
        return explanation == null
            ? missing(
                "no evidence is kept for this alarm: it is still being written, an earlier release raised the alarm, or newer evidence has taken its room")
            : write(explanation);
      } catch (BadInputException unreadable) {
        return missing(Text.printable(Text.cause(unreadable)));
      }
    }

    private static JsonWriter missing(String why) {
      return new JsonWriter(256)
          .beginObject()
          .name("missing")
          .text(Cause.sentence(why))
          .endObject();
    }

    private static JsonWriter write(Explanation explanation) {
      Evidence evidence = explanation.evidence();
      JsonWriter json = new JsonWriter(1024 + 200 * evidence.rows().size()).beginObject();
      json.name("headline").text(explanation.headline());
      json.name("findings").beginArray();
      explanation.findings().forEach(json::text);
      explanation.advice().forEach(json::text);
      json.endArray().name("quantity").text(evidence.quantity().name());
      json.name("threshold").rounded(evidence.alarm().threshold(), 3);
      json.name("rows").beginArray();
      evidence.rows().forEach(row -> writeRow(json, row));
      return json.endArray().endObject();
    }

    private static void writeRow(JsonWriter json, Evidence.Row row) {
      json.beginObject();
      json.name("time_s").rounded(row.time().nanos() / 1e9, 1);
      json.name("elevation_deg").rounded(row.elevationDeg(), 2);
      json.name("azimuth_deg").rounded(row.azimuthDeg(), 2);
      json.name("cn0_dbhz").rounded(row.cn0DbHz(), 2);
      json.name("second_cn0_dbhz").rounded(row.secondCn0DbHz(), 2);
      json.name("noise_m").rounded(row.meters(), 4);
      json.name("sigma_m").rounded(row.sigmaMeters(), 4);
      json.name("ratio").rounded(row.ratio(), 2);
      json.name("statistic").rounded(row.statistic(), 3);
      json.name("others_ratio").rounded(row.othersRatio(), 2);
      json.name("others_cn0_dbhz").rounded(row.othersCn0DbHz(), 2);
      json.endObject();
    }
  }
}
