package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of the data that was kept out of the model.
 *
 * @param satellite null for all of a pair's satellites
 * @param size the largest |z| of an outlier, or else the RMS against the usual noise
 */
public record Omission(
    @Nullable Satellite satellite, GpsTime from, GpsTime to, Cause cause, double size) {
  /** Why it was left out. */
  public enum Cause {
    OUTLIER("outlier"),
    EXCURSION("a fault or an unflagged slip"),
    NOISY_SATELLITE("noisy throughout"),
    SITE_WIDE("raised noise on all satellites");

    private final String label;

    Cause(String label) {
      this.label = label;
    }

    public String label() {
      return label;
    }
  }

  boolean covers(Satellite candidate, GpsTime time) {
    return (satellite == null || satellite.equals(candidate))
        && time.compareTo(from) >= 0
        && time.compareTo(to) <= 0;
  }
}
