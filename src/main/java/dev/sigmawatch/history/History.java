package dev.sigmawatch.history;

import dev.sigmawatch.gnss.GpsTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The spans of one station's services: the station itself, and each approach that it has or once
 * had. Once stored, its times are milliseconds of GPS time. Not thread-safe.
 */
public final class History {
  /** The name of the station's own service. */
  public static final String STATION = "station";

  /** The station, its 16 approaches at most, and as many that were removed. */
  private static final int MAX_SERVICES = 33;

  private final Map<String, ServiceHistory> services = new LinkedHashMap<>();

  public static long millis(GpsTime time) {
    return Math.floorDiv(time.nanos(), 1_000_000);
  }

  public static GpsTime time(long millis) {
    return new GpsTime(millis * 1_000_000);
  }

  /** Adds a span that begins at the end of the service's last one, or later. */
  public void add(String service, Span span) {
    services.computeIfAbsent(service, unused -> new ServiceHistory()).add(span);
  }

  /** By service, the station first. */
  public Map<String, List<Span>> spans() {
    Map<String, List<Span>> spans = new LinkedHashMap<>();
    services.forEach((name, service) -> spans.put(name, service.spans()));
    return spans;
  }

  public boolean isEmpty() {
    return services.isEmpty();
  }

  /** Only if it is not empty, as for {@link #endMillis}. */
  public long startMillis() {
    return station().spans().get(0).fromMillis();
  }

  public long endMillis() {
    return station().last().toMillis();
  }

  private ServiceHistory station() {
    return Objects.requireNonNull(services.get(STATION));
  }

  /** The services that were configured at the end. */
  private List<ServiceHistory> current() {
    return services.values().stream().filter(one -> one.last().toMillis() == endMillis()).toList();
  }

  /** Whether every service only stayed in the state that it had before this history began. */
  public boolean isSteady() {
    for (ServiceHistory service : services.values()) {
      if (service.spans().size() > 1 || service.last().onset() != Span.Onset.CONTINUED) {
        return false;
      }
    }
    return true;
  }

  /**
   * Adds a later history, with its times shifted. The daemon was down between the two, and where
   * they overlap this one counts.
   */
  public void append(History later, long shiftMillis) {
    if (later.isEmpty()) {
      return;
    }
    long knownUntil = isEmpty() ? Long.MIN_VALUE : endMillis();
    addDowntimeUntil(later.startMillis() + shiftMillis);
    later.services.forEach(
        (name, service) -> {
          for (Span span : service.spans()) {
            Span shifted =
                span.during(span.fromMillis() + shiftMillis, span.toMillis() + shiftMillis);
            if (shifted.toMillis() > knownUntil || shifted.fromMillis() >= knownUntil) {
              add(name, shifted.notBefore(knownUntil));
            }
          }
        });
    while (services.size() > MAX_SERVICES) {
      services
          .values()
          .remove(
              Collections.min(
                  services.values(), Comparator.comparingLong(one -> one.last().toMillis())));
    }
  }

  /** Records that the daemon was down from the end until then, if that is later. */
  public void addDowntimeUntil(long millis) {
    if (!isEmpty() && millis > endMillis()) {
      Span down = Span.daemonDown(endMillis(), millis);
      current().forEach(service -> service.add(down));
    }
  }

  /** Records that nothing changed from the end until then. */
  public void extendTo(long millis) {
    current().forEach(service -> service.extendTo(millis));
  }

  /**
   * Moves the end by the error that the host clock had. Only the length of a downtime comes from
   * that clock, so the latest downtimes are made longer or shorter, and all other spans keep their
   * length.
   */
  public void correctClock(long stepMillis) {
    current().forEach(service -> service.correctClock(stepMillis));
  }

  /** The figures of each service that has a record within the period. */
  public List<ServiceFigures> figures(long fromMillis, long toMillis) {
    List<ServiceFigures> figures = new ArrayList<>();
    services.forEach(
        (name, service) -> {
          List<Span> within =
              service.spans().stream()
                  .filter(span -> span.toMillis() > fromMillis && span.fromMillis() < toMillis)
                  .map(span -> span.notBefore(fromMillis).notAfter(toMillis))
                  .toList();
          if (!within.isEmpty()) {
            figures.add(ServiceFigures.of(name, within));
          }
        });
    return figures;
  }
}
