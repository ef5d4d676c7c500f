package dev.sigmawatch.replay;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.StationSetup;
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
    @Nullable Ecef position,
    List<Approach> approaches) {

  /** Without approaches. */
  public Replay(
      MonitorSettings settings,
      IntegritySettings integrity,
      NoiseModel model,
      @Nullable Ecef position) {
    this(settings, integrity, model, position, List.of());
  }

  /** Recorded data that delivers itself whole to a listener. */
  public interface Data {
    void deliverTo(ReceiverListener listener);
  }

  public void run(Data data, Consumer<StationReport> reports, Consumer<Notice> notices) {
    data.deliverTo(new StationFeed(monitor(notices), reports, notices));
  }

  /** A single pass, which knows no error but the noise that the monitor measured. */
  public void measure(Data data, Consumer<ReplayedEpoch> epochs, Consumer<Notice> notices) {
    StationMonitor monitor = monitor(notices);
    data.deliverTo(
        new StationFeed(
            monitor,
            report ->
                epochs.accept(
                    new ReplayedEpoch(
                        report,
                        null,
                        monitor.measuredError(),
                        ReplayedEpoch.approachErrors(report, ReplayedEpoch.RangeErrors.ESTIMATED))),
            notices));
  }

  /** Measures the unfaulted noise, which injected faults are made from. */
  public Baseline baseline(Data data) {
    Baseline baseline = new Baseline();
    new Replay(settings, integrity, model, position).run(data, baseline::add, unheard -> {});
    return baseline;
  }

  /**
   * Runs without faults, and gives each approach its true error. The baseline must come from the
   * same data.
   */
  public void judge(
      Baseline baseline, Data data, Consumer<ReplayedEpoch> epochs, Consumer<Notice> notices) {
    SmoothedTruth smoothed = new SmoothedTruth();
    run(
        data,
        report ->
            epochs.accept(
                new ReplayedEpoch(
                    report,
                    null,
                    ReplayedEpoch.stationError(report, ReplayedEpoch.RangeErrors.ESTIMATED),
                    smoothed.errors(report, baseline::noiseMeters))),
        notices);
  }

  /** As {@link #inject}, for a caller that wants the reports alone. */
  public void runWith(
      List<Fault> faults,
      Baseline baseline,
      Data data,
      Consumer<StationReport> reports,
      Consumer<Notice> notices) {
    inject(faults, baseline, data, epoch -> reports.accept(epoch.report()), notices);
  }

  /**
   * Runs with faults put into the measurements, beside a run without them. Each epoch's error is
   * the true one: the recording's noise plus what was injected, whatever the monitor believes. The
   * baseline must come from the same data.
   */
  public void inject(
      List<Fault> faults,
      Baseline baseline,
      Data data,
      Consumer<ReplayedEpoch> epochs,
      Consumer<Notice> notices) {
    FaultedRun faulted =
        new FaultedRun(
            new Injector(faults, baseline),
            monitor(notices),
            (epoch, seconds) -> epochs.accept(epoch),
            notices);
    data.deliverTo(new CleanRun(monitor(unheard -> {}), baseline, faulted));
  }

  StationMonitor monitor(Consumer<Notice> notices) {
    IntegritySettings lenient =
        new IntegritySettings(
            integrity.bufferRatio(),
            integrity.faultFreeRisk(),
            integrity.monitorRisk(),
            integrity.mtbsHours(),
            true,
            integrity.maxClockOffsetSeconds(),
            integrity.verticalAlertLimitMeters(),
            integrity.horizontalAlertLimitMeters());
    return new StationMonitor(
        StationSetup.forRecording(settings, lenient, approaches, position),
        model,
        new OrbitStore(),
        notices);
  }
}
