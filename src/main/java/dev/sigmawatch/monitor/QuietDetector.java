package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.Measurement;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds dead data, which passes every test of variance: measurements that are frozen while the time
 * tags advance, and code that follows the carrier with no noise of its own.
 */
final class QuietDetector implements Detector {
  static final DetectorKind KIND =
      new DetectorKind(
          "quiet", DetectorKind.Scope.SATELLITE, null, null, true, "the check for dead data");

  /** Code made from the carrier, as RINEX, MSM7 and UBX round it. */
  private static final Band EXACT = new Band(0.01, 6, 5);

  /** The same as MSM4 and the legacy messages round it, which real noise can mimic for a while. */
  private static final Band COARSE = new Band(0.1, 15, 180);

  /**
   * Against a calibrated sigma, a CUSUM of the log-likelihood ratio between samples whose z has
   * this sigma and those of the quietest healthy satellites.
   */
  private static final double FAINT_RATIO = 0.1;

  private static final double HEALTHY_RATIO = 0.35;
  private static final double FAINT_THRESHOLD = 12;

  private static final Reading RUNNING = Reading.of(KIND, Double.NaN, Double.NaN, false);

  private final BySatellite<History> histories = new BySatellite<>();
  private final Persistence objections = new Persistence();
  private final int[] measured = new int[Constellation.COUNT];
  private final int[] dead = new int[Constellation.COUNT];
  private final Consumer<Notice> notices;
  private final Set<String> told = new HashSet<>();
  private int allMeasured;
  private int allDead;
  private int allWithheld;

  /**
   * Code minus carrier is dead once it has kept within this width for so many epochs and seconds.
   */
  private record Band(double widthMeters, int epochs, double seconds) {}

  /** How long code minus carrier has kept within one band. */
  private static final class Stay {
    private double lowMeters = Double.NaN;
    private double highMeters = Double.NaN;
    private long sinceNanos;
    private int epochs;

    boolean lasts(Band band, Measurement now) {
      double meters = now.codeMinusCarrierMeters();
      if (meters - lowMeters <= band.widthMeters && highMeters - meters <= band.widthMeters) {
        lowMeters = Math.min(lowMeters, meters);
        highMeters = Math.max(highMeters, meters);
      } else {
        lowMeters = meters;
        highMeters = meters;
        sinceNanos = now.time().nanos();
        epochs = 0;
      }
      return ++epochs >= band.epochs
          && GpsTime.seconds(now.time().nanos() - sinceNanos)
              >= band.seconds - EpochCadence.TAG_TOLERANCE_SECONDS;
    }
  }

  /** One satellite's recent past. It lasts across arcs, as dead data may carry slip flags. */
  private static final class History {
    final Stay exact = new Stay();
    final Stay coarse = new Stay();
    double codeMeters = Double.NaN;
    double codeMinusCarrierMeters = Double.NaN;
    double faintSum;

    /** Frozen, or within the exact band: no working receiver does that for long. */
    boolean dead;
  }

  QuietDetector(Consumer<Notice> notices) {
    this.notices = notices;
  }

  @Override
  public DetectorKind kind() {
    return KIND;
  }

  @Override
  public void beginEpoch(MonitoredEpoch epoch, LatchKeeper latches) {
    Arrays.fill(measured, 0);
    Arrays.fill(dead, 0);
    allMeasured = 0;
    allDead = 0;
    allWithheld = 0;
    for (MonitoredSatellite satellite : epoch.satellites()) {
      if (satellite.isMeasured()) {
        int system = satellite.satellite().constellation().index();
        int isDead = examine(satellite) ? 1 : 0;
        measured[system]++;
        dead[system] += isDead;
        allMeasured++;
        allDead += isDead;
        allWithheld += satellite.isLive() ? 0 : 1;
      }
    }
    if (allDead == 0 && objections.isEmpty()) {
      return;
    }
    for (MonitoredSatellite satellite : epoch.satellites()) {
      if (satellite.isMeasured()) {
        conclude(satellite.satellite(), epoch.epoch().time(), latches);
      }
    }
  }

  /** Withholds a satellite that is too quiet, and says whether it is plainly dead. */
  private boolean examine(MonitoredSatellite satellite) {
    History history = history(satellite.satellite());
    Measurement now = satellite.measurement();
    double codeMeters = satellite.arc().codeMeters();
    boolean frozen =
        codeMeters == history.codeMeters
            && now.codeMinusCarrierMeters() == history.codeMinusCarrierMeters;
    history.codeMeters = codeMeters;
    history.codeMinusCarrierMeters = now.codeMinusCarrierMeters();
    history.dead = history.exact.lasts(EXACT, now) || frozen;
    // One epoch of ordinary noise ends it, since a withheld satellite gives no samples.
    if (history.faintSum > FAINT_THRESHOLD && Math.abs(satellite.change()) > HEALTHY_RATIO) {
      history.faintSum = 0;
    }
    if (history.coarse.lasts(COARSE, now) || history.dead || history.faintSum > FAINT_THRESHOLD) {
      satellite.withhold(Withholding.QUIET);
    }
    return history.dead;
  }

  /**
   * One dead satellite is latched. When most of a constellation or of all is dead the receiver is
   * at fault, and latches would only keep the station out for hours after its restart.
   */
  private void conclude(Satellite satellite, GpsTime time, LatchKeeper latches) {
    Constellation system = satellite.constellation();
    boolean most = dead[system.index()] >= 2 && 2 * dead[system.index()] > measured[system.index()];
    boolean alone = history(satellite).dead && !most && 2 * allDead <= allMeasured;
    if (objections.lasts(satellite, time, alone)) {
      Stay stay = history(satellite).exact;
      latches.alarm(KIND, satellite, stay.highMeters - stay.lowMeters, EXACT.widthMeters);
    }
    if (most) {
      String whose = allDead == allMeasured ? "the receiver's" : "the " + system.label();
      if (told.add(whose)) {
        notices.accept(
            Notice.warning(
                "dead " + whose,
                whose
                    + " measurements are frozen, or their code has no noise of its own. "
                    + Reason.FROZEN_DATA.remedy()));
      }
    }
  }

  /** Why most satellites were withheld at the latest epoch; null if they were not. */
  @Nullable Reason reasonForMost() {
    if (2 * allDead > allMeasured) {
      return Reason.FROZEN_DATA;
    }
    return 2 * allWithheld > allMeasured ? Reason.SMOOTHED_CODE : null;
  }

  @Override
  public void test(MonitoredSatellite satellite, LatchKeeper latches) {
    if (satellite.sample() == MonitoredSatellite.Sample.REGULAR
        && satellite.nominal().calibrated()) {
      History history = history(satellite.satellite());
      double square = satellite.z() * satellite.z();
      double score =
          Math.log(HEALTHY_RATIO / FAINT_RATIO)
              - square
                  * (1 / (FAINT_RATIO * FAINT_RATIO) - 1 / (HEALTHY_RATIO * HEALTHY_RATIO))
                  / 2;
      history.faintSum = Math.max(0, history.faintSum + score);
    }
  }

  @Override
  public Reading reading() {
    return RUNNING;
  }

  @Override
  public void onReset(@Nullable Satellite satellite) {
    objections.forget(satellite);
  }

  private History history(Satellite satellite) {
    History history = histories.get(satellite);
    if (history == null) {
      history = new History();
      histories.put(satellite, history);
    }
    return history;
  }
}
