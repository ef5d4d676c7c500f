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
 * budget only warns here, since no aircraft uses the result.
 *
 * @param position overrides the data's, if given
 */
public record Replay(
    MonitorSettings settings,
    IntegritySettings integrity,
    NoiseModel model,
    @Nullable Ecef position,
    List<Approach> approaches) {

  /** Recorded data that delivers itself whole to a listener. */
  public interface Data {
    void deliverTo(ReceiverListener listener);
  }

  /** For a caller that needs the reports and no errors. */
  public void run(Data data, Consumer<StationReport> reports, Consumer<Notice> notices) {
    data.deliverTo(new StationFeed(monitor(notices), reports, notices));
  }

  /**
   * Reads the data once, and takes the monitor's own estimate for each range's error. The true
   * error needs the mean of each whole arc, and so a second reading or every epoch in memory. A
   * plain replay does without it to stay fast, and to work on a pipe.
   */
  public void runWithEstimatedErrors(
      Data data, Consumer<ReplayedEpoch> epochs, Consumer<Notice> notices) {
    StationMonitor monitor = monitor(notices);
    Consumer<StationReport> judge =
        report ->
            epochs.accept(
                new ReplayedEpoch(
                    report,
                    null,
                    monitor.measuredError(),
                    ReplayedEpoch.approachErrors(report, monitor::measuredError)));
    data.deliverTo(new StationFeed(monitor, judge, notices));
  }

  /** The first of two readings. It measures each arc's mean, on which the true error rests. */
  public Baseline baseline(Data data) {
    return baseline(data, report -> {});
  }

  Baseline baseline(Data data, Consumer<StationReport> reports) {
    Baseline baseline = new Baseline();
    new Replay(settings, integrity, model, position, List.of())
        .run(data, reports.andThen(baseline::add), ignored -> {});
    return baseline;
  }

  /**
   * The second reading, with any faults put into the measurements. Each epoch comes with its true
   * error; see {@link TrueErrors}. The baseline must come from the same data.
   */
  public void runWithTrueErrors(
      List<Fault> faults,
      Baseline baseline,
      Data data,
      Consumer<ReplayedEpoch> epochs,
      Consumer<Notice> notices) {
    if (faults.isEmpty()) {
      data.deliverTo(new CleanRun(this, baseline, epochs, notices, CleanRun.Follower.NONE));
    } else {
      FaultedRun faulted =
          new FaultedRun(
              new Injector(faults, baseline),
              monitor(notices),
              (epoch, seconds) -> epochs.accept(epoch),
              notices);
      data.deliverTo(new CleanRun(this, baseline, unused -> {}, ignored -> {}, faulted));
    }
  }

  /** A monitor with empty state, for a caller that feeds it itself. */
  public StationMonitor monitor(Consumer<Notice> notices) {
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
