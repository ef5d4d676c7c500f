package dev.sigmawatch.monitor;

import dev.sigmawatch.monitor.status.Cause;
import dev.sigmawatch.monitor.status.Cause.Effect;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.WireName;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * What a station offers its users, why not more, and what to do about it. Every output for people
 * renders this and judges nothing itself. It is immutable, and is made on demand and not for each
 * epoch, because it builds sentences. The daemon adds what only it knows in {@code
 * StationStatus.verdictAt}.
 *
 * @param services the station, then each approach in the order of the configuration
 */
public record Verdict(List<Service> services) {
  /** The id of the service that the station's own levels give. */
  public static final String STATION = "station";

  /** What a user of a service may rely on, from the best to the worst. */
  public enum State implements WireName {
    ASSURED("available, assured"),
    NOT_ASSURED("available, not assured"),
    UNAVAILABLE("unavailable");

    private final String label;

    State(String label) {
      this.label = label;
    }

    public String label() {
      return label;
    }
  }

  /** How much attention something needs, from the least to the most. Pages use these as colours. */
  public enum Tone implements WireName {
    GOOD,
    WARN,
    BAD
  }

  /**
   * The station's own levels, or one approach.
   *
   * @param id {@link #STATION}, or the approach's id
   * @param reasons why it is unavailable, exactly as the guidance line lists them
   * @param causes all that bears on it, the gravest first; an approach's include the station's
   */
  public record Service(String id, List<Reason> reasons, List<Cause> causes) {
    public Service {
      reasons = List.copyOf(reasons);
      causes = causes.stream().distinct().sorted(Cause.GRAVEST_FIRST).toList();
    }

    public State state() {
      if (!reasons.isEmpty()) {
        return State.UNAVAILABLE;
      }
      return causes(Effect.NOT_ASSURED).isEmpty() ? State.ASSURED : State.NOT_ASSURED;
    }

    public List<Cause> causes(Effect effect) {
      return causes.stream().filter(cause -> cause.effect() == effect).toList();
    }

    /** Good only when it is assured and no alarm or warning stands. A start is not a fault. */
    public Tone tone() {
      boolean starting = !causes(Effect.STARTING).isEmpty() && causes(Effect.UNAVAILABLE).isEmpty();
      if (state() == State.UNAVAILABLE) {
        return starting ? Tone.WARN : Tone.BAD;
      }
      return causes.stream().allMatch(cause -> cause.effect() == Effect.NOTE)
          ? Tone.GOOD
          : Tone.WARN;
    }
  }

  public Verdict {
    services = List.copyOf(services);
  }

  public static Verdict of(StationReport report) {
    return new ReportCauses(report).verdict();
  }

  public Service station() {
    return services.get(0);
  }

  public List<Service> approaches() {
    return services.subList(1, services.size());
  }

  /** The causes of all services, each once, the gravest first. */
  public List<Cause> causes() {
    return services.stream()
        .flatMap(service -> service.causes().stream())
        .distinct()
        .sorted(Cause.GRAVEST_FIRST)
        .toList();
  }

  /** That of the service which needs most attention. */
  public Tone tone() {
    return services.stream().map(Service::tone).max(Tone::compareTo).orElseThrow();
  }

  /**
   * A few words in lower case: the station's state, or which approaches are down while it is up.
   */
  public String headline() {
    List<Service> down =
        approaches().stream().filter(one -> one.state() == State.UNAVAILABLE).toList();
    if (down.isEmpty() || station().state() == State.UNAVAILABLE) {
      return station().state().label();
    }
    return down.size() == 1
        ? "approach " + down.get(0).id() + " unavailable"
        : down.size() + " approaches unavailable";
  }

  /** This verdict with further causes that bear on every service. */
  public Verdict with(List<Cause> more) {
    return changed(causes -> Stream.concat(causes, more.stream()));
  }

  /** This verdict with each cause of one code changed, by a caller that knows more about it. */
  public Verdict with(String code, UnaryOperator<Cause> change) {
    return changed(causes -> causes.map(one -> one.code().equals(code) ? change.apply(one) : one));
  }

  private Verdict changed(UnaryOperator<Stream<Cause>> change) {
    return new Verdict(
        services.stream()
            .map(
                one ->
                    new Service(
                        one.id(), one.reasons(), change.apply(one.causes().stream()).toList()))
            .toList());
  }
}
