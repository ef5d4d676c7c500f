package dev.sigmawatch.replay;

import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.Verdict;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.Cause;
import dev.sigmawatch.monitor.status.Cause.Effect;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The {@link Verdict} over a run: how often each service was in each state, and for what causes.
 */
public final class ServiceTallies {
  /** A service that starts needs orbits, a first test and a settled filter. This allows for all. */
  private static final int START_PERIODS = 3;

  private final List<ServiceTally> services = new ArrayList<>();
  private List<Object> circumstances = List.of();
  private Verdict verdict = new Verdict(List.of());

  /** A cause, in its latest words, with the number of epochs at which it stood. */
  public record CountedCause(Cause cause, long epochs) {}

  /** Takes the report of an epoch so many seconds after the first. */
  void add(StationReport report, double seconds) {
    // A verdict builds sentences, so it is made again only when a state or a latch has changed.
    List<Object> now =
        List.of(
            report.reasons(),
            report.claim().obstacles(),
            report.latches(),
            report.approaches().stream().map(ApproachReport::reasons).toList());
    if (!now.equals(circumstances)) {
      circumstances = now;
      verdict = Verdict.of(report);
    }
    boolean starting =
        seconds <= START_PERIODS * report.facts().integrityCase().samplePeriodSeconds();
    for (int i = 0; i < verdict.services().size(); i++) {
      if (i == services.size()) {
        services.add(new ServiceTally());
      }
      services
          .get(i)
          .add(
              verdict.services().get(i), i == 0 ? List.of() : verdict.station().causes(), starting);
    }
  }

  /** In the order of {@link Verdict#services}. */
  List<ServiceTally> all() {
    return Collections.unmodifiableList(services);
  }

  /** The figures of the station or of one approach. */
  public static final class ServiceTally {
    private final Map<String, CountedCause> causes = new LinkedHashMap<>();
    private long epochs;
    private long available;
    private long assured;
    private long outageEpochs;

    private void add(Verdict.Service service, List<Cause> ofStation, boolean starting) {
      epochs++;
      if (service.state() != Verdict.State.UNAVAILABLE) {
        available++;
        assured += service.state() == Verdict.State.ASSURED ? 1 : 0;
      } else if (available > 0 || !starting) {
        outageEpochs++;
      }
      for (Cause cause : service.causes()) {
        if (cause.effect().compareTo(Effect.ALARM) <= 0 && !ofStation.contains(cause)) {
          causes.merge(
              cause.code(),
              new CountedCause(cause, 1),
              (sum, one) -> new CountedCause(cause, sum.epochs + 1));
        }
      }
    }

    /** The share of all epochs, warm-up included. */
    public double availability() {
      return (double) available / epochs;
    }

    /** The share of all epochs at which it was available and assured. */
    public double assuredShare() {
      return (double) assured / epochs;
    }

    /** The epochs at which it was unavailable, other than while it started. */
    public long outageEpochs() {
      return outageEpochs;
    }

    /** What made it unavailable or not assured, and its latches. An approach's are only its own. */
    public List<CountedCause> causes() {
      return List.copyOf(causes.values());
    }
  }
}
