package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.Geodetic;
import dev.sigmawatch.gnss.LookAngles;
import java.util.Arrays;

/** The east, north and up axes at one place. */
public final class Horizon {
  private final Ecef origin;
  private final double sinLatitude;
  private final double cosLatitude;
  private final double sinLongitude;
  private final double cosLongitude;

  public Horizon(Ecef origin) {
    Geodetic place = Geodetic.of(origin);
    this.origin = origin;
    sinLatitude = Math.sin(place.latitudeRad());
    cosLatitude = Math.cos(place.latitudeRad());
    sinLongitude = Math.sin(place.longitudeRad());
    cosLongitude = Math.cos(place.longitudeRad());
  }

  public Ecef origin() {
    return origin;
  }

  /** The point at this offset from the origin. */
  public Ecef moved(Enu by) {
    double outward = cosLatitude * by.upMeters() - sinLatitude * by.northMeters();
    return new Ecef(
        origin.xMeters() + cosLongitude * outward - sinLongitude * by.eastMeters(),
        origin.yMeters() + sinLongitude * outward + cosLongitude * by.eastMeters(),
        origin.zMeters() + sinLatitude * by.upMeters() + cosLatitude * by.northMeters());
  }

  /** From the origin to a point. */
  public Enu offsetTo(Ecef target) {
    return offsetTo(target.xMeters(), target.yMeters(), target.zMeters());
  }

  private Enu offsetTo(double xMeters, double yMeters, double zMeters) {
    double dx = xMeters - origin.xMeters();
    double dy = yMeters - origin.yMeters();
    double dz = zMeters - origin.zMeters();
    double outward = cosLongitude * dx + sinLongitude * dy;
    return new Enu(
        cosLongitude * dy - sinLongitude * dx,
        cosLatitude * dz - sinLatitude * outward,
        sinLatitude * dz + cosLatitude * outward);
  }

  public LookAngles anglesTo(Ecef target) {
    return anglesTo(target.xMeters(), target.yMeters(), target.zMeters());
  }

  LookAngles anglesTo(double xMeters, double yMeters, double zMeters) {
    Enu offset = offsetTo(xMeters, yMeters, zMeters);
    return anglesOf(offset.eastMeters(), offset.northMeters(), offset.upMeters());
  }

  /** The direction of a vector of any length. */
  public static LookAngles anglesOf(double east, double north, double up) {
    double azimuthRad = Arctangent.of(east, north);
    double level = east * east + north * north;
    double scale = 1 / Math.sqrt(level + up * up);
    return new LookAngles(
        azimuthRad < 0 ? azimuthRad + 2 * Math.PI : azimuthRad,
        Arctangent.of(up, Math.sqrt(level)),
        east * scale,
        north * scale,
        up * scale);
  }

  /**
   * {@link Math#atan2} to within a few units of the last place. On Java 17 that one is a native
   * call, and two of them for every satellite and epoch took a tenth of a replay.
   */
  static final class Arctangent {
    private static final int STEPS = 64;
    private static final double[] TABLE = new double[STEPS + 1];

    static {
      Arrays.setAll(TABLE, step -> Math.atan((double) step / STEPS));
    }

    private Arctangent() {}

    static double of(double y, double x) {
      double across = Math.abs(y);
      double along = Math.abs(x);
      if (across == 0 && along == 0) {
        return 0;
      }
      double rad =
          across <= along ? upToOne(across / along) : Math.PI / 2 - upToOne(along / across);
      return Math.copySign(x < 0 ? Math.PI - rad : rad, y);
    }

    /**
     * The table gives the nearest step, and the series the angle from there, which is under 1/128.
     */
    private static double upToOne(double ratio) {
      int step = (int) (ratio * STEPS + 0.5);
      double near = (double) step / STEPS;
      double rest = (ratio - near) / (1 + ratio * near);
      double square = rest * rest;
      return TABLE[step]
          + rest * (1 - square * (1.0 / 3 - square * (1.0 / 5 - square * (1.0 / 7))));
    }
  }
}
