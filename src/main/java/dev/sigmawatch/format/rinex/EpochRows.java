package dev.sigmawatch.format.rinex;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import java.util.ArrayList;
import java.util.List;

/**
 * The rows of one time tag, merged by satellite and signal. Some converters write a record for each
 * system, or a row for each band.
 */
final class EpochRows {
  private final BySatellite<SatelliteObservations> bySatellite = new BySatellite<>();
  private final List<SatelliteObservations> satellites = new ArrayList<>();

  /** Each satellite once, in the order of their first rows. */
  List<SatelliteObservations> satellites() {
    return satellites;
  }

  /** Whether a row gives another value for a code or a phase that is here already. */
  boolean contradicts(SatelliteObservations row) {
    SatelliteObservations held = bySatellite.get(row.satellite());
    if (held == null) {
      return false;
    }
    for (Observation added : row.observations()) {
      Observation first = held.find(added.signal());
      if (first != null
          && (differ(first.codeMeters(), added.codeMeters())
              || differ(first.phaseCycles(), added.phaseCycles()))) {
        return true;
      }
    }
    return false;
  }

  private static boolean differ(double one, double other) {
    return !Double.isNaN(one) && !Double.isNaN(other) && one != other;
  }

  /**
   * Adds the values of a row that are not held yet. It may modify the row's list of observations
   * later.
   */
  void add(SatelliteObservations row) {
    SatelliteObservations held = bySatellite.get(row.satellite());
    if (held == null) {
      bySatellite.put(row.satellite(), row);
      satellites.add(row);
      return;
    }
    for (Observation added : row.observations()) {
      Observation first = held.find(added.signal());
      if (first == null) {
        held.observations().add(added);
      } else {
        held.observations().set(held.observations().indexOf(first), merge(first, added));
      }
    }
  }

  /**
   * Fills the missing values of {@code first} from {@code added}. The slip and half-cycle flags
   * come from the one that supplies the phase.
   */
  private static Observation merge(Observation first, Observation added) {
    Observation carrier = Double.isNaN(first.phaseCycles()) ? added : first;
    return new Observation(
        first.signal(),
        Double.isNaN(first.codeMeters()) ? added.codeMeters() : first.codeMeters(),
        carrier.phaseCycles(),
        Double.isNaN(first.cn0DbHz()) ? added.cn0DbHz() : first.cn0DbHz(),
        carrier.slip(),
        carrier.halfCycleUnresolved());
  }
}
