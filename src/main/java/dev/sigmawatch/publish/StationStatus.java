package dev.sigmawatch.publish;

import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.Verdict;
import dev.sigmawatch.monitor.status.Reason;
import org.jspecify.annotations.Nullable;

/**
 * A station's report with what only the daemon knows about it. Immutable.
 *
 * @param arrivedNanos when the epoch's last byte arrived, by the daemon's monotonic clock; means
 *     nothing before the first epoch
 * @param expiresNanos when the epoch stops being good, on the same clock
 * @param stateProblem why the station's state is not on disk; null when it is, or none is kept
 * @param delaySeconds the host clock when the epoch arrived, less its time tag; NaN unless that
 *     clock is checked
 * @param lateness in what way the epoch was late, with the figure; null if it was not
 * @param latchesLost why latches may have been lost, until a reset acknowledges it; else null
 * @param calibration null unless the station calibrates itself
 * @param modelDataEnd the end of the data that the model in force was calibrated on; null if
 *     unknown
 */
public record StationStatus(
    String station,
    StationReport report,
    Mode mode,
    long arrivedNanos,
    long expiresNanos,
    @Nullable String stateProblem,
    LinkStatus link,
    FrameCounts frames,
    double delaySeconds,
    @Nullable String lateness,
    @Nullable String latchesLost,
    @Nullable CalibrationProgress calibration,
    @Nullable GpsTime modelDataEnd) {

  private static final long NANOS_PER_MILLI = 1_000_000;
  private static final LinkStatus NO_LINK = new LinkStatus("", true, "", 0);

  /** The status of an epoch from a recording, as if it had arrived at 0 on the monotonic clock. */
  public static StationStatus replayed(String station, StationReport report) {
    long lifetimeNanos = Math.round(report.facts().epochLifetimeSeconds() * 1e9);
    return new StationStatus(
        station,
        report,
        Mode.REPLAY,
        0,
        lifetimeNanos,
        null,
        NO_LINK,
        FrameCounts.NONE,
        Double.NaN,
        null,
        null,
        null,
        null);
  }

  public boolean stateSaved() {
    return stateProblem == null;
  }

  public boolean hasEpoch() {
    return report.time() != null;
  }

  /** Whole milliseconds left until the epoch expires, and 0 from then on. */
  public long validForMillis(long nowNanos) {
    return hasEpoch() ? Math.max(0, (expiresNanos - nowNanos) / NANOS_PER_MILLI) : 0;
  }

  /** From the end of the model's data to the last epoch; NaN unless both dates are known. */
  public double modelAgeSeconds() {
    GpsTime time = report.time();
    return modelDataEnd == null || time == null || !time.isDated()
        ? Double.NaN
        : time.secondsSince(modelDataEnd);
  }

  /** NaN before the first epoch. */
  public double dataAgeSeconds(long nowNanos) {
    return hasEpoch() ? Math.max(0, nowNanos - arrivedNanos) / 1e9 : Double.NaN;
  }

  /**
   * The report as it stands now: {@code no_data} once its epoch has expired. Every output reads the
   * report through this, so a station whose thread has stopped cannot stay available.
   */
  public StationReport reportAt(long nowNanos) {
    boolean expired = validForMillis(nowNanos) == 0 && !report.reasons().contains(Reason.NO_DATA);
    return expired ? report.withdrawn(Reason.NO_DATA) : report;
  }

  /** The verdict on {@link #reportAt}, with what only the daemon knows. */
  public Verdict verdictAt(long nowNanos) {
    return DaemonCauses.addTo(Verdict.of(reportAt(nowNanos)), this);
  }

  /**
   * The connection to a station's source.
   *
   * @param source the address without its password
   * @param text the state in a few words, such as why the last attempt failed; may be outside text
   */
  public record LinkStatus(String source, boolean connected, String text, long reconnects) {}

  /** What a station's decoder has met since the start. */
  public record FrameCounts(
      long good, long badChecksum, long malformed, long unsupported, long skippedBytes) {
    public static final FrameCounts NONE = new FrameCounts(0, 0, 0, 0, 0);
  }
}
