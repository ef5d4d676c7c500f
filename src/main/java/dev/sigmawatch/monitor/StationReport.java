package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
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
 */
public record StationReport(
    @Nullable GpsTime time,
    List<Reason> reasons,
    Assurance integrity,
    @Nullable ProtectionLevels levels,
    List<SatelliteReport> satellites,
    List<Satellite> alarms,
    boolean stationAlarm,
    List<MonitorEvent> events,
    List<TestedSample> samples,
    StationFacts facts) {

  public StationReport {
    if (reasons.isEmpty() == (levels == null)) {
      throw new IllegalArgumentException("a report has either levels or reasons");
    }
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
    return new StationReport(
        time,
        List.copyOf(all),
        integrity,
        null,
        demoted,
        alarms,
        stationAlarm,
        events,
        samples,
        facts);
  }

  /** This report for sending again, without the events and samples that were already delivered. */
  public StationReport repeated() {
    return new StationReport(
        time,
        reasons,
        integrity,
        levels,
        satellites,
        alarms,
        stationAlarm,
        List.of(),
        List.of(),
        facts);
  }
}
