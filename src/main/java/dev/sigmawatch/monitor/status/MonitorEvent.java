package dev.sigmawatch.monitor.status;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A statistic crossed its threshold.
 *
 * @param satellite null for the whole station
 * @param detector its name, which messages give as {@code monitor}
 */
public record MonitorEvent(
    Type type,
    GpsTime time,
    @Nullable Satellite satellite,
    String detector,
    double statistic,
    double threshold) {

  /** The latch that this event sets or lifts. */
  public DetectorKey key() {
    return new DetectorKey(detector, satellite);
  }

  /** Whether its statistic is the seconds for which a satellite's data was dead. */
  public boolean isDeadData() {
    return isDeadData(type, detector, statistic, threshold);
  }

  private static boolean isDeadData(
      Type type, String detector, double statistic, double threshold) {
    // Earlier releases journalled the data's movement in meters, which is under its threshold.
    return type == Type.ALARM
        && detector.equals("quiet")
        && threshold > 0
        && statistic >= threshold;
  }

  /** What an alarm takes out of service, as a clause that starts a sentence. */
  public String consequence() {
    if (key().bearsOnApproachesOnly()) {
      return satellite == null ? "Its approaches are unavailable" : "It is out of the approaches";
    }
    return satellite == null ? "It is unavailable" : "It is excluded";
  }

  /** What to look for after an alarm, as a clause that starts a sentence. */
  public String remedy() {
    if (isDeadData()) {
      return "Check the receiver";
    }
    return key().channel().equals(DetectorKey.CARRIER)
        ? "Look for scintillation or interference"
        : "Look for new multipath or interference";
  }

  /** The statistic and the threshold in words: by the given format, unless they are durations. */
  public String finding(String format) {
    return finding(type, detector, statistic, threshold, format);
  }

  /** The same for an event that was read from a message. */
  public static String finding(
      Type type, String detector, double statistic, double threshold, String format) {
    boolean dead = isDeadData(type, detector, statistic, threshold);
    return String.format(
        Locale.ROOT,
        dead ? "%.0f s of dead data against a limit of %.0f s" : format,
        statistic,
        threshold);
  }

  /** An alarm latches until its clear. A warning excludes nothing. */
  public enum Type implements WireName {
    ALARM,
    CLEAR,
    WARNING
  }
}
