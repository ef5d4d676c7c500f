package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Cusum;
import dev.sigmawatch.integrity.CusumDesign;
import dev.sigmawatch.noise.OneSecondChanges;
import dev.sigmawatch.noise.WhiteningFilter;
import org.jspecify.annotations.Nullable;

/**
 * One satellite's fast monitor: a CUSUM, every second, on what the whitening filter cannot predict.
 */
final class FastMonitor {
  private final Satellite satellite;
  private final Cusum cusum;
  private @Nullable OneSecondChanges changes;

  FastMonitor(Satellite satellite, CusumDesign design) {
    this.satellite = satellite;
    this.cusum = new Cusum(design, 0);
  }

  /** Forgets the filter's history, at a new arc or a new model. The sum goes on. */
  void interrupt() {
    changes = null;
  }

  /** Takes an epoch's value, and says whether it tripped the test. */
  boolean trips(
      WhiteningFilter filter, GpsTime time, double codeMinusCarrierMeters, double elevationDeg) {
    if (changes == null) {
      changes = new OneSecondChanges(filter.coefficients().size() + 1);
    }
    if (!changes.add(time, codeMinusCarrierMeters)) {
      return false;
    }
    double z =
        changes.residualMeters(filter.coefficients())
            / filter.sigma().sigmaMeters(satellite, elevationDeg);
    return cusum.add(z) == Cusum.Change.TRIPPED;
  }

  Cusum cusum() {
    return cusum;
  }
}
