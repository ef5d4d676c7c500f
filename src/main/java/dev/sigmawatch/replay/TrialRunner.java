package dev.sigmawatch.replay;

import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.replay.CleanRun.CleanEpoch;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinTask;

/**
 * Takes a campaign's trials through the recording together, a block at a time and on every core.
 * Each epoch is so decoded once for all of them, and only one block is in memory.
 */
final class TrialRunner implements CleanRun.Follower {
  /** Long enough that the cores seldom wait for each other, and a few megabytes at most. */
  private static final int BLOCK_ITEMS = 256;

  private final List<OnsetTrials> onsets;
  private final List<OnsetTrials.Item> block = new ArrayList<>();

  TrialRunner(List<OnsetTrials> onsets) {
    this.onsets = onsets;
  }

  @Override
  public void onEpoch(CleanEpoch clean) {
    add(new OnsetTrials.Item(clean, new EpochMessage(clean.epoch)));
  }

  @Override
  public void onMessage(ReceiverMessage message) {
    add(new OnsetTrials.Item(null, message));
  }

  private void add(OnsetTrials.Item item) {
    block.add(item);
    if (block.size() == BLOCK_ITEMS) {
      flush();
    }
  }

  /** Runs the items that wait. Call it after the last. */
  void flush() {
    List<Runnable> work =
        onsets.parallelStream().flatMap(onset -> onset.prepare(block).stream()).toList();
    // A task for each: a stream would split the list evenly, though only some trials are under way.
    ForkJoinTask.invokeAll(work.stream().map(ForkJoinTask::adapt).toList());
    block.clear();
  }
}
