package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.Claim;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.Finding;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.monitor.status.TestedSample;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of one station after one epoch. Immutable, so any thread may read it.
 *
 * @param time null before the first epoch
 * @param reasons in the order of {@link Reason}; empty when available
 * @param levels null exactly when unavailable
 * @param satellites those in view, in order
 * @param latches every standing alarm of the channels that run, in order
 * @param events what this epoch raised or cleared
 * @param samples what this epoch tested
 * @param approaches in the order of the configuration; none is available unless the station is
 */
public record StationReport(
    @Nullable GpsTime time,
    List<Reason> reasons,
    Claim claim,
    @Nullable ProtectionLevels levels,
    List<SatelliteReport> satellites,
    List<DetectorKey> latches,
    List<MonitorEvent> events,
    List<TestedSample> samples,
    StationFacts facts,
    List<ApproachReport> approaches) {

  public StationReport {
    if (reasons.isEmpty() == (levels == null)) {
      throw new IllegalArgumentException("a report has either levels or reasons");
    }
    if (levels == null && approaches.stream().anyMatch(ApproachReport::available)) {
      throw new IllegalArgumentException("an unavailable station has no available approach");
    }
  }

  /** The satellites, in view or not, that an alarm keeps out of all levels. */
  public List<Satellite> alarms() {
    return latchedSatellites(false);
  }

  /** The satellites that an alarm keeps out of the approaches alone. */
  public List<Satellite> approachAlarms() {
    return latchedSatellites(true);
  }

  private List<Satellite> latchedSatellites(boolean forApproachesOnly) {
    return latches.isEmpty()
        ? List.of()
        : latches.stream()
            .filter(latch -> latch.bearsOnApproachesOnly() == forApproachesOnly)
            .map(DetectorKey::satellite)
            .filter(Objects::nonNull)
            .distinct()
            .toList();
  }

  /** Whether an alarm stops the station's own levels. */
  public boolean stationAlarm() {
    return !latches.isEmpty()
        && latches.stream()
            .anyMatch(latch -> latch.satellite() == null && !latch.bearsOnApproachesOnly());
  }

  /** The settings of its approaches. */
  public List<Approach> served() {
    return approaches.stream().map(ApproachReport::approach).toList();
  }

  /** Every cause that keeps this report from being assured, in order; empty if it is. */
  public List<NotAssured> notAssured() {
    Set<NotAssured> causes =
        available() ? EnumSet.noneOf(NotAssured.class) : EnumSet.of(NotAssured.UNAVAILABLE);
    causes.addAll(claim.obstacles());
    return List.copyOf(causes);
  }

  /** The same in one word. */
  public Assurance integrity() {
    Set<NotAssured> obstacles = claim.obstacles();
    if (obstacles.isEmpty() && available()) {
      return Assurance.ASSURED;
    }
    boolean waived =
        obstacles.contains(NotAssured.BUDGET)
            && !reasons.contains(Reason.BUDGET_NOT_MET)
            && (obstacles.size() == 1 || !facts.integrityCase().feasible());
    return waived ? Assurance.BUDGET_WAIVED : Assurance.UNCALIBRATED;
  }

  /** What a reason means here: the findings that account for it, or else its general meaning. */
  public String meaning(Reason reason) {
    return worded(reason, Finding::cause, "; ", reason.meaning());
  }

  /** What to do about it. */
  public String remedy(Reason reason) {
    return worded(reason, Finding::remedy, " ", reason.remedy());
  }

  private String worded(
      Reason reason, Function<Finding, String> part, String between, String general) {
    StringJoiner text = new StringJoiner(between).setEmptyValue(general);
    facts.findings().stream().filter(one -> one.explains() == reason).map(part).forEach(text::add);
    return text.toString();
  }

  public boolean available() {
    return levels != null;
  }

  /**
   * This report made unavailable for a reason that the monitor cannot see, such as silence or late
   * data. No satellite stays ok. Events and samples are kept.
   */
  public StationReport withdrawn(Reason reason) {
    Set<Reason> all = EnumSet.of(reason);
    all.addAll(reasons);
    List<SatelliteReport> demoted = satellites.stream().map(SatelliteReport::withdrawn).toList();
    List<Reason> ordered = List.copyOf(all);
    return new StationReport(
        time,
        ordered,
        claim,
        null,
        demoted,
        latches,
        events,
        samples,
        facts,
        approaches.stream()
            .map(one -> ApproachReport.unavailable(one.approach(), ordered))
            .toList());
  }

  /** This report without the integrity claim, for a cause that the monitor cannot see. */
  public StationReport notAssuredFor(NotAssured cause) {
    return new StationReport(
        time,
        reasons,
        claim.with(cause),
        levels,
        satellites,
        latches,
        events,
        samples,
        facts,
        approaches);
  }

  /** This report for sending again, without the events and samples that were already delivered. */
  public StationReport repeated() {
    return new StationReport(
        time, reasons, claim, levels, satellites, latches, List.of(), List.of(), facts, approaches);
  }
}
