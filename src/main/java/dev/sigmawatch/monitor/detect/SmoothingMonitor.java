package dev.sigmawatch.monitor.detect;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.monitor.track.ChannelEpoch;
import dev.sigmawatch.monitor.track.ChannelTrack;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds that the receiver smooths its code, which leaves the monitors nothing to see. Against a
 * calibrated model the noise itself shows that. On the default curve only the stream's own
 * declaration does, and it costs only the constellations that make it.
 */
final class SmoothingMonitor implements SampleTest {
  private static final DetectorKey KEY = new DetectorKey("smoothing", null);
  private static final Notice TOO_QUIET =
      Notice.warning(
          "too quiet",
          "the noise is far below the calibrated model, so the monitor is blind: smoothing has probably been turned on. "
              + Reason.SMOOTHED_CODE.remedy());

  private static final int WINDOW = 100;

  /** The code is smoothed when the window's z RMS is below this. */
  private static final double SMOOTHED_RMS = 0.3;

  /** It is unsmoothed again above this. The gap keeps the verdict from flapping. */
  private static final double UNSMOOTHED_RMS = 0.35;

  /** A latch could clear, or a restarted station serve, on fewer samples than the full window. */
  private static final int SHORT_WINDOW = 20;

  /** Below this RMS the short window is enough. */
  private static final double SILENT_RMS = 0.2;

  private final Consumer<Notice> notices;
  private final int[] satellites = new int[WINDOW];
  private final double[] zs = new double[WINDOW];

  /**
   * A constant that was estimated during a fault keeps z large after smoothing is turned on. The
   * change from one sample to the next has no constant in it.
   */
  private final double[] changes = new double[WINDOW];

  private long count;
  private boolean tooQuiet;
  private boolean doubtful;
  private boolean declared;

  SmoothingMonitor(Consumer<Notice> notices) {
    this.notices = notices;
  }

  @Override
  public void prepare(ChannelEpoch epoch) {
    declared = !epoch.modelInUse() && epoch.epoch().smoothing().exceedsOneMinute();
    if (declared
        && epoch.satellites().stream()
            .anyMatch(one -> one.isMeasured() && !isDeclared(one, epoch))) {
      // The other constellations serve alone. Smoothed samples would dilute their pooled test.
      declared = false;
      epoch.satellites().stream()
          .filter(one -> one.isMeasured() && isDeclared(one, epoch))
          .forEach(one -> one.withhold(Withholding.SMOOTHED));
    }
    // On the default curve no sample would ever come to overturn these.
    tooQuiet &= epoch.modelInUse();
    doubtful &= epoch.modelInUse();
    if (tooQuiet) {
      notices.accept(TOO_QUIET);
    }
  }

  private static boolean isDeclared(ChannelTrack satellite, ChannelEpoch epoch) {
    return epoch.epoch().smoothing().of(satellite.track().constellation()).exceedsOneMinute();
  }

  @Override
  public void test(ChannelTrack satellite, ChannelEpoch epoch) {
    if (satellite.sample() != ChannelTrack.Sample.REGULAR
        || !satellite.nominal().calibrated()
        || !epoch.latches().isFresh()) {
      return;
    }
    int slot = (int) (count++ % WINDOW);
    satellites[slot] = satellite.satellite().index();
    zs[slot] = satellite.sampler().innovation();
    changes[slot] = satellite.sampler().change();
    if (count >= SHORT_WINDOW) {
      doubtful =
          rmsOfLast(zs, SHORT_WINDOW) < SMOOTHED_RMS
              || rmsOfLast(changes, SHORT_WINDOW) < SILENT_RMS;
      double limit = tooQuiet ? UNSMOOTHED_RMS : count < WINDOW ? SILENT_RMS : SMOOTHED_RMS;
      tooQuiet = rmsOfLast(zs, (int) Math.min(count, WINDOW)) < limit;
    }
  }

  /** Leaves out the satellite of the largest value, so that a faulty one cannot mask the rest. */
  private double rmsOfLast(double[] ring, int samples) {
    int newest = (int) ((count - 1) % WINDOW);
    int loudest = newest;
    for (int age = 1, slot = before(newest); age < samples; age++, slot = before(slot)) {
      loudest = Math.abs(ring[slot]) > Math.abs(ring[loudest]) ? slot : loudest;
    }
    double sum = 0;
    int counted = 0;
    for (int age = 0, slot = newest; age < samples; age++, slot = before(slot)) {
      if (satellites[slot] != satellites[loudest]) {
        sum += ring[slot] * ring[slot];
        counted++;
      }
    }
    // Too few samples of other satellites say nothing.
    return counted < samples / 2 ? Double.POSITIVE_INFINITY : Math.sqrt(sum / counted);
  }

  private static int before(int slot) {
    return (slot == 0 ? WINDOW : slot) - 1;
  }

  /** Smoothed code would pass any mirror test. */
  boolean allowsClearing() {
    return objection() == null && !doubtful;
  }

  @Override
  public @Nullable Reason objection() {
    return tooQuiet || declared ? Reason.SMOOTHED_CODE : null;
  }

  /** The verdict stands until samples under the new model overturn it. */
  @Override
  public void onModelChanged(List<ChannelTrack> all) {
    count = 0;
  }

  @Override
  public void save(List<ChannelTrack> all, Map<DetectorKey, Double> sums) {
    if (tooQuiet) {
      sums.put(KEY, 1.0);
    }
  }

  @Override
  public void restore(MonitorState state) {
    tooQuiet = state.sums().containsKey(KEY);
  }
}
