package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of the data that was kept out of the model.
 *
 * @param satellite null for all of a pair's satellites
 * @param size the largest |z| of an outlier or a {@code WILD_ARC}, or else the RMS against the
 *     usual noise
 */
public record Omission(
    @Nullable Satellite satellite, GpsTime from, GpsTime to, Cause cause, double size) {
  /** Why it was left out. */
  public enum Cause {
    OUTLIER("outlier"),
    EXCURSION("a fault or an unflagged slip"),
    NOISY_SATELLITE("noisy throughout"),
    SITE_WIDE("raised noise on all satellites"),
    WILD_ARC("outliers in an arc too short to test");

    private final String label;

    Cause(String label) {
      this.label = label;
    }

    public String label() {
      return label;
    }
  }

  /**
   * Adds a stretch to a list in time order, joining it to the last one if that ends where it
   * begins.
   */
  static void extend(List<Omission> omissions, Omission next) {
    Omission last = omissions.isEmpty() ? null : omissions.get(omissions.size() - 1);
    if (last != null
        && Objects.equals(last.satellite, next.satellite)
        && next.from.secondsSince(last.to) < 1) {
      omissions.set(
          omissions.size() - 1,
          new Omission(
              last.satellite, last.from, next.to, last.cause, Math.max(last.size, next.size)));
    } else {
      omissions.add(next);
    }
  }
}
