package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Satellite;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Notices that the code has been smoothed, which leaves the monitors nothing to see. Against a
 * calibrated model the noise itself tells. On the default curve only the stream's word does.
 */
final class SmoothingDetector implements Detector {
  private static final DetectorKind KIND =
      new DetectorKind(
          "smoothing", DetectorKind.Scope.STATION, null, null, false, "the smoothing check");

  private static final DetectorKey KEY = new DetectorKey(KIND.name(), null);

  private static final int WINDOW = 100;
  private static final double BLIND_RMS = 0.3;

  /** A little above {@link #BLIND_RMS}, so that the verdict does not flap. */
  private static final double SEEING_RMS = 0.35;

  /** A latch could clear, or a restarted station serve, on fewer samples than the full window. */
  private static final int SHORT_WINDOW = 20;

  /** Below this even the short window is proof. */
  private static final double SILENT_RMS = 0.2;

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

  /** The z RMS of the window; NaN until it has enough samples. */
  private double rms = Double.NaN;

  @Override
  public DetectorKind kind() {
    return KIND;
  }

  @Override
  public void test(MonitoredSatellite satellite, LatchKeeper latches) {
    if (satellite.sample() == MonitoredSatellite.Sample.REGULAR
        && satellite.nominal().calibrated()
        && latches.isFresh()) {
      add(satellite.satellite(), satellite.innovation(), satellite.change());
    }
  }

  private void add(Satellite satellite, double z, double change) {
    int slot = (int) (count++ % WINDOW);
    satellites[slot] = satellite.index();
    zs[slot] = z;
    changes[slot] = change;
    if (count < SHORT_WINDOW) {
      return;
    }
    doubtful =
        rmsOfLast(zs, SHORT_WINDOW) < BLIND_RMS || rmsOfLast(changes, SHORT_WINDOW) < SILENT_RMS;
    double limit = tooQuiet ? SEEING_RMS : count < WINDOW ? SILENT_RMS : BLIND_RMS;
    rms = rmsOfLast(zs, (int) Math.min(count, WINDOW));
    tooQuiet = rms < limit;
  }

  /**
   * Leaves out the satellite of the largest value, so that one that is faulty cannot mask the rest.
   */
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
    // Too few others say nothing.
    return counted < samples / 2 ? Double.POSITIVE_INFINITY : Math.sqrt(sum / counted);
  }

  private static int before(int slot) {
    return (slot == 0 ? WINDOW : slot) - 1;
  }

  @Override
  public void beginEpoch(MonitoredEpoch epoch, LatchKeeper latches) {
    boolean modelInUse = epoch.modelInUse();
    declared = !modelInUse && epoch.epoch().smoothing().exceedsOneMinute();
    // On the default curve no sample would ever come to overturn these.
    tooQuiet &= modelInUse;
    doubtful &= modelInUse;
  }

  /**
   * Drops the samples, which were tested against another model. The verdict stands until new ones
   * overturn it.
   */
  @Override
  public void onModelChanged() {
    count = 0;
  }

  /** Saves the verdict, as a sum of 1. Like one under another model, it stands until overturned. */
  @Override
  public void save(Map<DetectorKey, Double> sums) {
    if (tooQuiet) {
      sums.put(KEY, 1.0);
    }
  }

  @Override
  public void restore(MonitorState state) {
    tooQuiet = state.sums().containsKey(KEY);
  }

  boolean isTooQuiet() {
    return tooQuiet;
  }

  private boolean isBlind() {
    return tooQuiet || declared;
  }

  @Override
  public Reading reading() {
    return new Reading(
        KIND, rms, BLIND_RMS, isBlind() ? Reading.Verdict.ALARM : Reading.Verdict.PASS);
  }

  @Override
  public @Nullable Reason objection() {
    return isBlind() ? Reason.SMOOTHED_CODE : null;
  }

  @Override
  public boolean allowsClearing(@Nullable MonitoredSatellite satellite) {
    return !isBlind() && !doubtful;
  }
}
