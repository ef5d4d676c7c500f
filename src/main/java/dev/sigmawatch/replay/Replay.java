package dev.sigmawatch.replay;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.pipeline.StationFeed;
import dev.sigmawatch.simulation.Fault;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the daemon's monitor over recorded data, from empty state each time. A missed integrity
 * budget only warns here, since nothing flies on the result.
 *
 * @param position overrides the data's, if given
 */
public record Replay(
    MonitorSettings settings,
    IntegritySettings integrity,
    NoiseModel model,
    @Nullable Ecef position) {
  /** Recorded data that delivers itself whole to a listener. */
  public interface Data {
    void deliverTo(ReceiverListener listener);
  }

  public void run(Data data, Consumer<StationReport> reports, Consumer<Notice> notices) {
    data.deliverTo(new StationFeed(monitor(new OrbitStore(), notices), reports, notices));
  }

  /** Measures the unfaulted noise, which injected faults are made from. */
  public Baseline baseline(Data data) {
    Baseline baseline = new Baseline();
    run(data, baseline::add, unheard -> {});
    return baseline;
  }

  /** Runs with faults added to the code. The baseline must come from the same data. */
  public void runWith(
      List<Fault> faults,
      Baseline baseline,
      Data data,
      Consumer<StationReport> reports,
      Consumer<Notice> notices) {
    OrbitStore orbits = new OrbitStore();
    StationFeed faulted = new StationFeed(monitor(orbits, notices), reports, notices);
    data.deliverTo(new Injector(faults, baseline, monitor(orbits, unheard -> {}), faulted));
  }

  private StationMonitor monitor(OrbitStore orbits, Consumer<Notice> notices) {
    IntegritySettings lenient =
        new IntegritySettings(
            integrity.bufferRatio(),
            integrity.faultFreeRisk(),
            integrity.monitorRisk(),
            integrity.mtbsHours(),
            true,
            integrity.maxClockOffsetSeconds(),
            integrity.verticalAlertLimitMeters(),
            integrity.horizontalAlertLimitMeters(),
            integrity.creditEpochChecks());
    StationMonitor monitor = new StationMonitor(settings, lenient, model, orbits, notices);
    if (position != null) {
      monitor.fixPosition(position);
    }
    return monitor;
  }
}
