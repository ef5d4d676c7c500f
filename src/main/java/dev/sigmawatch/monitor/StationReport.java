package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Internal;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.ProtectionLevels;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The whole truth about one station after one epoch. Immutable, so any thread may read it.
 *
 * @param time null before the first epoch
 * @param reasons in the order of {@link Reason}; empty when available
 * @param levels null exactly when unavailable
 * @param satellites those in view, in order
 * @param alarms every latched satellite, in view or not, in order
 * @param events what this epoch raised or cleared
 * @param samples what this epoch tested
 * @param smoothedAlarms every satellite whose smoothed code is latched, in order
 * @param approaches in the order of the configuration; none is available unless the station is
 */
public record StationReport(
    @Nullable GpsTime time,
    List<Reason> reasons,
    Claim claim,
    @Nullable ProtectionLevels levels,
    List<SatelliteReport> satellites,
    List<Satellite> alarms,
    boolean stationAlarm,
    List<MonitorEvent> events,
    List<TestedSample> samples,
    StationFacts facts,
    List<Satellite> smoothedAlarms,
    List<ApproachReport> approaches) {

  public StationReport {
    if (reasons.isEmpty() == (levels == null)) {
      throw new IllegalArgumentException("a report has either levels or reasons");
    }
    if (levels == null && approaches.stream().anyMatch(ApproachReport::available)) {
      throw new IllegalArgumentException("an unavailable station has no available approach");
    }
  }

  /** The settings of its approaches. */
  @Internal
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
    List<SatelliteReport> demoted = satellites.stream().map(SatelliteReport::withoutOk).toList();
    List<Reason> ordered = List.copyOf(all);
    return new StationReport(
        time,
        ordered,
        claim,
        null,
        demoted,
        alarms,
        stationAlarm,
        events,
        samples,
        facts,
        smoothedAlarms,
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
        alarms,
        stationAlarm,
        events,
        samples,
        facts,
        smoothedAlarms,
        approaches);
  }

  /** This report for sending again, without the events and samples that were already delivered. */
  public StationReport repeated() {
    return new StationReport(
        time,
        reasons,
        claim,
        levels,
        satellites,
        alarms,
        stationAlarm,
        List.of(),
        List.of(),
        facts,
        smoothedAlarms,
        approaches);
  }

  /** This report of the raw code, with what the smoothed code adds. */
  StationReport with(
      List<SatelliteReport> described,
      List<Reading> readings,
      List<Satellite> latched,
      List<ApproachReport> served) {
    return new StationReport(
        time,
        reasons,
        claim,
        levels,
        described,
        alarms,
        stationAlarm,
        events,
        samples,
        facts.withReadings(readings),
        latched,
        served);
  }
}
