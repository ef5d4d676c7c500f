package dev.sigmawatch.replay;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.replay.CleanRun.CleanEpoch;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tries each kind of fault at many onsets in a station's own data. A first reading learns the noise
 * and the sky. All trials then share a second one with the replay of the data as recorded.
 */
public final class Campaign {
  /** Three hours by default: over three times the mean time to find the design fault. */
  private static final int WATCH_PERIODS = 54;

  /**
   * Two hours by default. By then a monitor's sums no longer depend on their start, and its
   * constants are known to a sixth of a sigma.
   */
  private static final int LEAD_IN_PERIODS = 36;

  private final Replay replay;
  private final int wantedOnsets;
  private final Baseline baseline;
  private final Onsets onsets = new Onsets();
  private final ElapsedTime elapsed = new ElapsedTime();
  private @Nullable IntegrityCase design;
  private final LevelErrors cleanAssuredErrors = LevelErrors.empty();
  private long cleanExceedances;
  private boolean measured = true;

  /** Makes the first reading. */
  public Campaign(Replay replay, int wantedOnsets, Replay.Data data) {
    this.replay = replay;
    this.wantedOnsets = wantedOnsets;
    baseline = replay.baseline(data, this::survey);
  }

  private void survey(StationReport report) {
    onsets.add(report, elapsed.advance(Objects.requireNonNull(report.time())));
    if (report.available()) {
      design = report.facts().integrityCase();
      measured &= report.claim().measured();
    }
  }

  /**
   * Makes the second reading, and runs the trials on every core. {@code epochs} gets the replay
   * without faults.
   */
  public CampaignResult run(
      Replay.Data data, Consumer<ReplayedEpoch> epochs, Consumer<Notice> notices) {
    double periodSeconds = replay.settings().samplePeriodSeconds();
    double watchSeconds = Math.min(WATCH_PERIODS * periodSeconds, onsets.spanSeconds() / 2);
    if (design == null || watchSeconds < periodSeconds) {
      throw new BadInputException(
          Text.format(
              "a campaign needs the station to be available over at least %.0f s, and here it is over %.0f s; replay without --campaign says why",
              2 * periodSeconds, onsets.spanSeconds()));
    }
    boolean hasApproaches = !replay.approaches().isEmpty();
    List<CampaignFault> faults = CampaignFault.all(hasApproaches);
    Map<Boolean, List<CampaignFault>> byStart =
        faults.stream().collect(Collectors.partitioningBy(CampaignFault::fromStart));
    List<Onsets.Onset> picked = onsets.pick(wantedOnsets, watchSeconds);
    List<OnsetTrials> groups = new ArrayList<>();
    for (Onsets.Onset onset : picked) {
      byStart.forEach(
          (fromStart, rows) -> {
            double from = onset.seconds() - (fromStart ? 0 : LEAD_IN_PERIODS * periodSeconds);
            groups.add(
                new OnsetTrials(
                    replay, baseline, rows, onset, from, onset.seconds() + watchSeconds));
          });
    }
    TrialRunner runner = new TrialRunner(groups);
    Consumer<ReplayedEpoch> counted = epochs.andThen(this::countClean);
    data.deliverTo(new CleanRun(replay, baseline, counted, notices, runner));
    runner.flush();
    List<OnsetTrials.Trial> trials =
        groups.stream().flatMap(group -> group.trials().stream()).toList();
    return new CampaignResult(
        picked.size(),
        watchSeconds,
        design,
        measured,
        cleanExceedances,
        cleanAssuredErrors,
        hasApproaches,
        CampaignRow.of(faults, trials, design, onsets.satellites(), watchSeconds));
  }

  private void countClean(ReplayedEpoch epoch) {
    cleanExceedances += epoch.exceedsLevel() ? 1 : 0;
    if (epoch.report().integrity() == Assurance.ASSURED) {
      cleanAssuredErrors.add(epoch);
    }
  }

  /**
   * Takes a campaign's trials through the recording together, a block at a time and on every core.
   * Each epoch is so decoded once for all of them, and only one block is in memory.
   */
  private static final class TrialRunner implements CleanRun.Follower {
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
      // A task for each: a stream would split the list evenly, though only some trials are under
      // way.
      ForkJoinTask.invokeAll(work.stream().map(ForkJoinTask::adapt).toList());
      block.clear();
    }
  }

  /**
   * The figures of a fault campaign.
   *
   * @param watchSeconds how long each fault was followed
   * @param design the integrity case at the data's own sample period
   * @param measured whether every available epoch had the measured level, which the paper's budget
   *     does not bind
   * @param cleanExceedances the epochs of the whole recording whose true error was above a level
   *     with no fault at all
   * @param cleanAssuredErrors of the assured epochs of the whole recording, with no fault
   */
  public record CampaignResult(
      int onsets,
      double watchSeconds,
      IntegrityCase design,
      boolean measured,
      long cleanExceedances,
      LevelErrors cleanAssuredErrors,
      boolean hasApproaches,
      List<CampaignRow> rows) {

    public int trials() {
      return onsets * rows.size();
    }

    /**
     * Whether no assured epoch, with or without a fault, had a true error above a level of the
     * station or of an approach. Null if there was no such error and no assured epoch under a
     * fault, so that nothing tested the claim.
     */
    public @Nullable Boolean claimHeld() {
      if (assuredErrors().exceedances() + cleanAssuredErrors.exceedances() > 0) {
        return false;
      }
      return assuredErrors().station().epochs() == 0 ? null : true;
    }

    /** The errors of the available epochs of all trials. */
    public LevelErrors errors() {
      return LevelErrors.sum(rows.stream().map(CampaignRow::errors));
    }

    /** The errors of those epochs that were also assured. */
    public LevelErrors assuredErrors() {
      return LevelErrors.sum(rows.stream().map(CampaignRow::assuredErrors));
    }
  }
}
