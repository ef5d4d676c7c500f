package dev.sigmawatch.simulation;

import dev.sigmawatch.gnss.Satellite;
import java.util.List;

/** Faults for tests. */
public final class Faults {
  private Faults() {}

  /** A fault without an end on one satellite, or on all for null. */
  public static Fault lasting(
      Satellite satellite, Fault.Kind kind, double size, double startSeconds) {
    FaultTarget target = satellite == null ? FaultTarget.ALL : FaultTarget.of(List.of(satellite));
    return new Fault(target, kind, size, startSeconds, Double.POSITIVE_INFINITY);
  }
}
