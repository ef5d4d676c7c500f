package dev.sigmawatch.publish.metrics;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.Verdict;
import dev.sigmawatch.monitor.Verdict.Service;
import dev.sigmawatch.monitor.Verdict.State;
import dev.sigmawatch.monitor.status.Cause;
import dev.sigmawatch.monitor.status.Reason;
import io.prometheus.metrics.model.snapshots.Labels;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Set;

/** A verdict as series: the state of each service, and the causes. */
final class VerdictSeries {
  private static final Set<Reason> STATION_REASONS =
      EnumSet.complementOf(EnumSet.of(Reason.NO_SMOOTHED_SIGMA));

  /** The reasons that an approach can have while its station is available. */
  private static final Set<Reason> APPROACH_REASONS =
      EnumSet.of(
          Reason.NOISE_BURST,
          Reason.STATION_ALARM,
          Reason.BUDGET_NOT_MET,
          Reason.WARMING_UP,
          Reason.TOO_FEW_SATELLITES,
          Reason.ALERT_LIMIT,
          Reason.NO_SMOOTHED_SIGMA);

  private VerdictSeries() {}

  static void add(Series series, Labels station, Verdict verdict) {
    boolean available = verdict.station().state() != State.UNAVAILABLE;
    series.add(Family.AVAILABLE, station, available);
    addState(series, Family.STATE, station, verdict.station());
    for (Reason reason : STATION_REASONS) {
      series.add(
          Family.UNAVAILABLE_REASON,
          station.add("reason", reason.wireName()),
          verdict.station().reasons().contains(reason));
    }
    for (Service approach : verdict.approaches()) {
      Labels labels = station.add("approach", approach.id());
      series.add(Family.APPROACH_AVAILABLE, labels, approach.state() != State.UNAVAILABLE);
      addState(series, Family.APPROACH_STATE, labels, approach);
      for (Reason reason : APPROACH_REASONS) {
        series.add(
            Family.APPROACH_UNAVAILABLE_REASON,
            labels.add("reason", reason.wireName()),
            available && approach.reasons().contains(reason));
      }
    }
    addCauses(series, station, verdict);
  }

  private static void addState(Series series, Family family, Labels labels, Service service) {
    State present = service.state();
    for (State state : State.values()) {
      series.add(family, labels.add("state", state.wireName()), state == present);
    }
  }

  private static void addCauses(Series series, Labels station, Verdict verdict) {
    Set<String> codes = new HashSet<>();
    for (Cause cause : verdict.causes()) {
      if (codes.add(cause.code())) {
        series.add(
            Family.CAUSE,
            station.add("cause", cause.code()).add("effect", cause.effect().wireName()),
            true);
      }
      if (cause.code().equals("carrier_alarm")) {
        for (Satellite latched : cause.satellites()) {
          series.add(Family.CARRIER_ALARM, station.add("satellite", latched.toString()), true);
        }
      }
    }
  }
}
