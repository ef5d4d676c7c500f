package dev.sigmawatch.monitor.check;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.TestedQuantity;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.monitor.track.ChannelEpoch;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.noise.EpochCadence;
import dev.sigmawatch.noise.Sampler;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds data without noise, which passes every test of variance: measurements that are frozen while
 * the time tags advance, and code that a receiver has made from the carrier.
 */
public final class QuietCheck implements EpochCheck {
  private static final DetectorKind KIND =
      new DetectorKind(
          "quiet", DetectorKind.Scope.SATELLITE, null, null, true, "the check for dead data");
  private static final Reading RUNNING = Reading.of(KIND, Double.NaN, Double.NaN, false);

  /** Code made from the carrier, as RINEX, MSM7 and UBX round it. */
  private static final Band EXACT = new Band(0.01, 6, 5);

  /**
   * The same as MSM4 and the legacy messages round it. Real noise can stay within this for a while.
   */
  private static final Band COARSE = new Band(0.1, 15, 180);

  /** A CUSUM tells samples whose z has this sigma from those of the quietest healthy satellites. */
  private static final double FAINT_RATIO = 0.1;

  private static final double HEALTHY_RATIO = 0.35;
  private static final double FAINT_THRESHOLD = 12;

  private static final ChannelTrack.Slot<History> HISTORY = new ChannelTrack.Slot<>(History::new);

  private final Consumer<Notice> notices;
  private final Set<String> told = new HashSet<>();
  private final int[] measured = new int[Constellation.COUNT];
  private final int[] dead = new int[Constellation.COUNT];
  private int allMeasured;
  private int allDead;
  private int allWithheld;

  /**
   * Code minus carrier has no noise once it has kept within this width for so many epochs and
   * seconds.
   */
  private record Band(double widthMeters, int epochs, double seconds) {}

  /** How long code minus carrier has kept within one band. */
  private static final class Stay {
    private double lowMeters = Double.NaN;
    private double highMeters = Double.NaN;
    private long sinceNanos;
    private int epochs;

    boolean lasts(Band band, GpsTime time, double meters) {
      if (meters - lowMeters <= band.widthMeters && highMeters - meters <= band.widthMeters) {
        lowMeters = Math.min(lowMeters, meters);
        highMeters = Math.max(highMeters, meters);
      } else {
        lowMeters = meters;
        highMeters = meters;
        sinceNanos = time.nanos();
        epochs = 0;
      }
      return ++epochs >= band.epochs
          && GpsTime.seconds(time.nanos() - sinceNanos)
              >= band.seconds - EpochCadence.TAG_TOLERANCE_SECONDS;
    }
  }

  /** One satellite's recent past. It lasts across arcs, as frozen data may carry slip flags. */
  private static final class History {
    final Stay exact = new Stay();
    final Stay coarse = new Stay();
    final Objection objection = new Objection();
    double codeMeters = Double.NaN;
    double codeMinusCarrierMeters = Double.NaN;
    double faintSum;
    float changeMeters = Float.NaN;

    /** Frozen, or within the exact band. No working receiver does that for long. */
    boolean dead;
  }

  public QuietCheck(Consumer<Notice> notices) {
    this.notices = notices;
  }

  @Override
  public void check(ChannelEpoch epoch) {
    Arrays.fill(measured, 0);
    Arrays.fill(dead, 0);
    allMeasured = 0;
    allDead = 0;
    allWithheld = 0;
    for (ChannelTrack satellite : epoch.satellites()) {
      if (satellite.isMeasured()) {
        int system = satellite.track().constellation().index();
        int isDead = examine(satellite) ? 1 : 0;
        measured[system]++;
        dead[system] += isDead;
        allMeasured++;
        allDead += isDead;
        allWithheld += satellite.withheldBy() == Withholding.QUIET ? 1 : 0;
      }
    }
    for (ChannelTrack satellite : epoch.satellites()) {
      if (satellite.isMeasured()) {
        conclude(satellite, epoch);
      }
    }
  }

  /** Withholds a satellite that is too quiet, and says whether its data is dead beyond doubt. */
  private static boolean examine(ChannelTrack satellite) {
    History history = satellite.stateIn(HISTORY);
    GpsTime time = satellite.measurement().time();
    Sampler sampler = satellite.sampler();
    double codeMeters = satellite.track().arc().codeMeters();
    // As received, since a bridge or the code's clock would give dead data some noise.
    double meters = satellite.track().arc().codeMinusCarrierMeters();
    boolean frozen = codeMeters == history.codeMeters && meters == history.codeMinusCarrierMeters;
    history.changeMeters = (float) (meters - history.codeMinusCarrierMeters);
    history.codeMeters = codeMeters;
    history.codeMinusCarrierMeters = meters;
    history.dead = history.exact.lasts(EXACT, time, meters) || frozen;
    // One epoch of ordinary noise ends it, since a withheld satellite gives no samples.
    if (history.faintSum > FAINT_THRESHOLD && Math.abs(sampler.change()) > HEALTHY_RATIO) {
      history.faintSum = 0;
    }
    if (history.coarse.lasts(COARSE, time, meters)
        || history.dead
        || history.faintSum > FAINT_THRESHOLD) {
      satellite.withhold(Withholding.QUIET);
    }
    if (satellite.isTestable()
        && satellite.nominal().calibrated()
        && sampler.hasConstant()
        && sampler.isDue()) {
      history.faintSum = Math.max(0, history.faintSum + faintLogLikelihoodRatio(sampler.z()));
    }
    return history.dead;
  }

  private static double faintLogLikelihoodRatio(double z) {
    return Math.log(HEALTHY_RATIO / FAINT_RATIO)
        - z * z * (1 / (FAINT_RATIO * FAINT_RATIO) - 1 / (HEALTHY_RATIO * HEALTHY_RATIO)) / 2;
  }

  /**
   * A single dead satellite is latched. When most of a constellation is dead the receiver is at
   * fault, and latches would only keep the station out for hours after its restart.
   */
  private void conclude(ChannelTrack satellite, ChannelEpoch epoch) {
    History history = satellite.stateIn(HISTORY);
    Constellation system = satellite.track().constellation();
    boolean most = dead[system.index()] >= 2 && 2 * dead[system.index()] > measured[system.index()];
    if (history.objection.lasts(
        history.dead && !most && 2 * allDead <= allMeasured, satellite, epoch)) {
      epoch
          .latches()
          .alarm(KIND, satellite.satellite(), history.objection.seconds(), Objection.ALARM_SECONDS);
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
  public @Nullable Reason reasonForMost() {
    if (2 * allDead > allMeasured) {
      return Reason.FROZEN_DATA;
    }
    return 2 * allWithheld > allMeasured ? Reason.SMOOTHED_CODE : null;
  }

  @Override
  public TestedQuantity quantity() {
    return new TestedQuantity("change of code minus carrier", TestedQuantity.Symptom.DEAD_DATA);
  }

  @Override
  public double meters(ChannelTrack satellite) {
    return satellite.isMeasured() ? satellite.stateIn(HISTORY).changeMeters : Double.NaN;
  }

  /** That of the difference of two independent epochs. */
  @Override
  public double sigmaMeters(ChannelTrack satellite) {
    return Math.sqrt(2) * satellite.sigmaMeters();
  }

  @Override
  public double statistic(ChannelTrack satellite) {
    return satellite.isMeasured() ? satellite.stateIn(HISTORY).objection.seconds() : Double.NaN;
  }

  @Override
  public Reading reading() {
    return RUNNING;
  }
}
