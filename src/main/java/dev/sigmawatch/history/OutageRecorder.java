package dev.sigmawatch.history;

import dev.sigmawatch.history.Span.Onset;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns one station's reports into a {@link History}, as a guidance client sees them: each report
 * holds until the next one or until it expires. Times are milliseconds on any clock that never
 * steps. Any thread may call; a report that changes nothing costs a few comparisons.
 */
public final class OutageRecorder {
  /** The look-ahead forecasts the geometry, so it cannot foresee a loss for any other reason. */
  private static final Set<Reason> FORESEEABLE =
      Set.of(Reason.ALERT_LIMIT, Reason.TOO_FEW_SATELLITES);

  private final List<Service> services = new ArrayList<>();
  private History recorded = new History();

  /** Null before the first, and once it has expired. */
  private @Nullable StationReport report;

  private long expiresMillis;
  private long nowMillis = Long.MIN_VALUE;
  private boolean ended;

  /** Takes the next report. All reports must have the same approaches. */
  public synchronized void add(StationReport next, long atMillis, long validForMillis) {
    if (ended) {
      return;
    }
    advanceTo(atMillis);
    if (services.isEmpty()) {
      services.add(new Service(History.STATION));
      next.served().forEach(approach -> services.add(new Service(serviceName(approach.id()))));
    }
    apply(next);
    report = next;
    expiresMillis = nowMillis + validForMillis;
  }

  /** No id has a colon, so an approach named "station" cannot be taken for the station. */
  private static String serviceName(String approachId) {
    return approachId.equals(History.STATION) ? "approach:" + approachId : approachId;
  }

  /** Records nothing after this time. */
  public synchronized void end(long atMillis) {
    advanceTo(atMillis);
    ended = true;
  }

  /** Hands over what has been recorded up to this time, and forgets it. */
  public synchronized History take(long atMillis) {
    closeSpans(atMillis);
    History taken = recorded;
    recorded = new History();
    return taken;
  }

  /** A copy of what has been recorded up to this time, with its times shifted. */
  public synchronized History copy(long atMillis, long shiftMillis) {
    closeSpans(atMillis);
    History copy = new History();
    copy.append(recorded, shiftMillis);
    return copy;
  }

  private void closeSpans(long atMillis) {
    advanceTo(atMillis);
    services.forEach(Service::closeSpan);
  }

  private void advanceTo(long atMillis) {
    if (ended) {
      return;
    }
    if (report != null && atMillis > expiresMillis) {
      nowMillis = expiresMillis;
      if (!report.reasons().contains(Reason.NO_DATA)) {
        apply(report.withdrawn(Reason.NO_DATA));
      }
      report = null;
    }
    nowMillis = Math.max(nowMillis, atMillis);
  }

  private void apply(StationReport next) {
    boolean assured = next.integrity() == Assurance.ASSURED;
    services.get(0).set(next.reasons(), assured, false);
    for (int i = 1; i < services.size(); i++) {
      ApproachReport approach = next.approaches().get(i - 1);
      services
          .get(i)
          .set(approach.reasons(), assured && approach.available(), !approach.availableAhead());
    }
  }

  /** One service's present state, which is not yet a span of the history. */
  private final class Service {
    private final String name;
    private @Nullable List<Reason> reasons;
    private boolean assured;
    private boolean lossForeseen;
    private Onset onset = Onset.CHANGED;
    private long sinceMillis;

    Service(String name) {
      this.name = name;
    }

    void set(List<Reason> newReasons, boolean newAssured, boolean foreseesLoss) {
      if (newAssured != assured || !newReasons.equals(reasons)) {
        closeSpan();
        onset = onsetOf(newReasons);
        reasons = newReasons;
        assured = newAssured;
      }
      lossForeseen = foreseesLoss;
    }

    private Onset onsetOf(List<Reason> newReasons) {
      if (newReasons.isEmpty() || (reasons != null && !reasons.isEmpty())) {
        return Onset.CHANGED;
      }
      return reasons == null || (lossForeseen && FORESEEABLE.containsAll(newReasons))
          ? Onset.OUTAGE
          : Onset.UNFORESEEN_LOSS;
    }

    void closeSpan() {
      if (reasons != null) {
        List<String> names = reasons.stream().map(Reason::wireName).toList();
        recorded.add(name, new Span(sinceMillis, nowMillis, onset, names, assured, null));
      }
      onset = Onset.CONTINUED;
      sinceMillis = nowMillis;
    }
  }
}
