package dev.sigmawatch.replay;

import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.pipeline.StationFeed;
import dev.sigmawatch.replay.CleanRun.CleanEpoch;
import dev.sigmawatch.simulation.Fault;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A campaign's trials at one onset whose monitors start together, at the onset or shortly before
 * it, so the cost does not grow with the recording. A control monitor starts with them and gets no
 * fault. An alarm that it raises too does not count as a detection.
 */
final class OnsetTrials {
  /** One message of the recording, with what the clean run made of it if it is an epoch. */
  record Item(@Nullable CleanEpoch epoch, ReceiverMessage message) {}

  /** What one trial injects, and what became of it. */
  record Trial(CampaignFault row, List<Fault> faults, Detection detection) {}

  /** An item that the trials must take, with the control's report if it is an epoch. */
  private record Step(Item item, @Nullable StationReport control) {}

  private final List<Trial> trials = new ArrayList<>();
  private final List<FaultedRun> runs = new ArrayList<>();
  private final StationMonitor control;
  private final StationFeed controlFeed;
  private final double fromSeconds;
  private final double toSeconds;
  private boolean over;

  OnsetTrials(
      Replay replay,
      Baseline baseline,
      List<CampaignFault> rows,
      Onsets.Onset onset,
      double fromSeconds,
      double toSeconds) {
    this.fromSeconds = fromSeconds;
    this.toSeconds = toSeconds;
    control = replay.monitor(ignored -> {});
    controlFeed = new StationFeed(control, unused -> {}, ignored -> {});
    for (CampaignFault row : rows) {
      List<Fault> faults = row.at(onset);
      Detection detection = new Detection(faults.get(0));
      trials.add(new Trial(row, faults, detection));
      runs.add(
          new FaultedRun(
              new Injector(faults, baseline),
              replay.monitor(ignored -> {}),
              detection::add,
              ignored -> {}));
    }
  }

  List<Trial> trials() {
    return trials;
  }

  /**
   * Runs the control over the next items, and returns the trials' work on them. Those may run at
   * the same time, and must be done before the next call.
   */
  List<Runnable> prepare(List<Item> items) {
    List<Step> steps = new ArrayList<>();
    for (Item item : items) {
      CleanEpoch clean = item.epoch;
      over |= clean != null && clean.seconds >= toSeconds;
      if (over) {
        break;
      }
      if (clean == null) {
        controlFeed.accept(item.message);
        steps.add(new Step(item, null));
      } else if (clean.seconds >= fromSeconds) {
        steps.add(new Step(item, control.process(clean.epoch)));
      }
    }
    List<Runnable> work = runs.stream().<Runnable>map(run -> () -> advance(run, steps)).toList();
    if (over) {
      runs.clear();
    }
    return work;
  }

  private static void advance(FaultedRun run, List<Step> steps) {
    for (Step step : steps) {
      CleanEpoch clean = step.item.epoch;
      StationReport control = step.control;
      if (clean != null && control != null) {
        run.onEpoch(clean, control);
      } else {
        run.onMessage(step.item.message);
      }
    }
  }
}
