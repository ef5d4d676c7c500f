package dev.sigmawatch.gnss;

/** A displacement in local east, north and up axes. */
public record Enu(double eastMeters, double northMeters, double upMeters) {
  public static final Enu ZERO = new Enu(0, 0, 0);

  /**
   * The component along a direction, in metres: how much the range in that direction shortens if
   * the antenna moves by this displacement.
   */
  public double towards(LookAngles direction) {
    return eastMeters * direction.east()
        + northMeters * direction.north()
        + upMeters * direction.up();
  }

  public double lengthMeters() {
    return Math.sqrt(eastMeters * eastMeters + northMeters * northMeters + upMeters * upMeters);
  }
}
