package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Cusum;
import dev.sigmawatch.integrity.CusumDesign;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.integrity.Thresholds;
import dev.sigmawatch.monitor.Reading.Verdict;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.OneSecondChanges;
import dev.sigmawatch.noise.WhiteningFilter;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The fast monitor: a CUSUM, every second, on what the whitening filter cannot predict. */
final class FastDetector implements Detector {
  static final DetectorKind KIND =
      new DetectorKind(
          "fast",
          DetectorKind.Scope.SATELLITE,
          "fast_cusum",
          "fast_warning",
          true,
          "the fast monitor");

  private static final Reading NOT_COVERED = Reading.off(KIND, null);

  private final MonitorSettings settings;
  private final BySatellite<Cusum> cusums = new BySatellite<>();
  private final BySatellite<OneSecondChanges> changes = new BySatellite<>();

  /** Null while the monitor is off. */
  private @Nullable CusumDesign design;

  private Reading station = NOT_COVERED;

  FastDetector(MonitorSettings settings, NoiseModel model) {
    this.settings = settings;
    switchTo(offReason(model, Double.NaN, List.of()));
  }

  @Override
  public DetectorKind kind() {
    return KIND;
  }

  @Override
  public void beginEpoch(MonitoredEpoch epoch, LatchKeeper latches) {
    String reason = offReason(epoch.model(), epoch.cadence().intervalSeconds(), epoch.satellites());
    if (!Objects.equals(reason, station.offReason())) {
      switchTo(reason);
    }
  }

  private void switchTo(@Nullable String offReason) {
    design = offReason == null ? Thresholds.fast(settings, WhiteningFilter.INTERVAL_SECONDS) : null;
    station =
        design == null
            ? Reading.off(KIND, offReason)
            : new Reading(KIND, Double.NaN, design.threshold(), Verdict.PASS);
  }

  private @Nullable String offReason(
      NoiseModel model, double intervalSeconds, List<MonitoredSatellite> satellites) {
    if (settings.fast() == Response.OFF) {
      return "monitor.fast is off";
    }
    if (model.filters().isEmpty()) {
      return "the model has no whitening filter; calibrate on 7 minutes or more of 1 Hz data";
    }
    if (Double.isNaN(intervalSeconds)) {
      return "the data rate is not known yet";
    }
    if (!OneSecondChanges.suits(intervalSeconds)) {
      return "the model has a filter for 1 Hz, and the data has no epoch every second";
    }
    for (MonitoredSatellite satellite : satellites) {
      if (satellite.hasPair() && satellite.nominal().filter() != null) {
        return null;
      }
    }
    return "the model has no filter for the signal pairs in view";
  }

  @Override
  public boolean testsEveryEpoch() {
    return true;
  }

  @Override
  public void test(MonitoredSatellite monitored, LatchKeeper latches) {
    WhiteningFilter filter = monitored.nominal().filter();
    if (design == null || filter == null) {
      return;
    }
    Satellite satellite = monitored.satellite();
    Cusum cusum = cusums.get(satellite);
    if (cusum == null) {
      cusum = new Cusum(design, 0);
      cusums.put(satellite, cusum);
    }
    double z = z(filter, monitored.measurement());
    if (Double.isNaN(z) || cusum.add(z) != Cusum.Change.TRIPPED) {
      return;
    }
    if (settings.fast() == Response.EXCLUDE) {
      latches.alarm(KIND, satellite, cusum.sum(), cusum.threshold());
    } else {
      latches.warn(KIND, satellite, cusum.sum(), cusum.threshold());
    }
  }

  /** NaN until the filter has a full run of one-second changes behind it. */
  private double z(WhiteningFilter filter, Measurement now) {
    OneSecondChanges run = changes.get(now.satellite());
    if (run == null) {
      run = new OneSecondChanges(filter.coefficients().size() + 1);
      changes.put(now.satellite(), run);
    }
    return run.add(now.time(), now.codeMinusCarrierMeters())
        ? run.residualMeters(filter.coefficients())
            / filter.sigma().sigmaMeters(now.satellite(), now.elevationDeg())
        : Double.NaN;
  }

  @Override
  public Reading reading() {
    return station;
  }

  @Override
  public Reading reading(MonitoredSatellite monitored) {
    Cusum cusum = running(monitored);
    return cusum == null
        ? NOT_COVERED
        : Reading.of(KIND, cusum.sum(), cusum.threshold(), cusum.isTripped());
  }

  private @Nullable Cusum running(MonitoredSatellite monitored) {
    return design == null || monitored.nominal().filter() == null
        ? null
        : cusums.get(monitored.satellite());
  }

  /** A satellite that this monitor would exclude again at once stays out. */
  @Override
  public boolean allowsClearing(@Nullable MonitoredSatellite monitored) {
    Cusum cusum = monitored == null ? null : running(monitored);
    return settings.fast() != Response.EXCLUDE || cusum == null || !cusum.isTripped();
  }

  /** A sum that was left tripped while the monitor was off could not trip on the next fault. */
  @Override
  public void onReadmitted(Satellite satellite) {
    Cusum cusum = cusums.get(satellite);
    if (settings.fast() == Response.EXCLUDE && cusum != null && cusum.isTripped()) {
      cusums.remove(satellite);
    }
  }

  @Override
  public void onReset(@Nullable Satellite satellite) {
    if (satellite != null) {
      cusums.remove(satellite);
    }
  }

  /** The filter forgets its history. The sum goes on. */
  @Override
  public void onInterrupted(Satellite satellite) {
    changes.remove(satellite);
  }
}
