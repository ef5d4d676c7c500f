package dev.sigmawatch.monitor.track;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.RangeError;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.NominalNoise;
import dev.sigmawatch.noise.Observable;
import dev.sigmawatch.noise.Sampler;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One satellite in one channel: its noise model, its arc's constant, and what it showed at the
 * latest epoch.
 */
public final class ChannelTrack {
  /** An epoch with a larger |z| is a gross error. */
  private static final double GROSS_Z = 10;

  /** A gross error is tested at once if this many of the last five epochs were beyond the gate. */
  private static final int LASTING_EPOCHS = 3;

  private static final int LAST_FIVE = 0b11111;
  private static final double CONTRADICTING_Z = 3;

  private final Track track;
  private final Observable observable;
  private final boolean hasConstant;
  private final Sampler sampler;
  private final BridgedConstant constant;
  private @Nullable Object[] detectorStates = new Object[0];

  private NominalNoise nominal = NominalNoise.DEFAULT;
  private boolean offItsCurve;
  private int stretch;

  /** A bit for each of the latest epochs, set if it was beyond the gate. */
  private int gatedEpochs;

  private @Nullable Measurement measurement;
  private double meters = Double.NaN;
  private double biasMeters = Double.NaN;
  private double sigmaMeters = Double.NaN;
  private Sample sample = Sample.NONE;
  private @Nullable Withholding withheldBy;
  private boolean mayEnterConstant;

  private SatelliteState state = SatelliteState.WARMING;
  private double levelSigmaMeters = Double.NaN;
  private double errorMeters = Double.NaN;
  private double restSigmaMeters = Double.NaN;

  /** What an epoch is to the tests that take independent samples. */
  public enum Sample {
    NONE,
    /** A sample period after the last. */
    REGULAR,
    /**
     * A gross error between regular samples. It is chosen for its size, and so would skew a pool.
     */
    GROSS
  }

  /**
   * The place in every track where one kind of detector keeps its state for the satellite. Change
   * that state in place, and hold times as numbers. A network has tens of thousands of tracks, and
   * the collector's pauses grow with every reference from them to an epoch's objects.
   */
  public static final class Slot<T> {
    private static final AtomicInteger COUNT = new AtomicInteger();

    private final int index = COUNT.getAndIncrement();
    private final Supplier<T> fresh;

    public Slot(Supplier<T> fresh) {
      this.fresh = fresh;
    }
  }

  ChannelTrack(Track track, Observable observable, MonitorSettings settings) {
    this.track = track;
    this.observable = observable;
    hasConstant = observable.hasConstant();
    sampler = new Sampler(settings.samplePeriodSeconds(), settings.gateSigmas());
    constant = new BridgedConstant(sampler);
  }

  /**
   * A detector's state for this satellite, which is fresh at first and after an operator's reset.
   */
  @SuppressWarnings("unchecked") // Only this slot fills its place.
  public <T> T stateIn(Slot<T> slot) {
    if (slot.index >= detectorStates.length) {
      detectorStates = Arrays.copyOf(detectorStates, slot.index + 1);
    }
    Object held = detectorStates[slot.index];
    if (held == null) {
      held = slot.fresh.get();
      detectorStates[slot.index] = held;
    }
    return (T) held;
  }

  /**
   * Compares the track's latest epoch with the constant, which stays as it is until {@link
   * #endEpoch}.
   */
  public void observe(NoiseModel model) {
    if (track.hasPair()) {
      follow(track.carrier().arc(), model);
    }
    Measurement now = track.measurement();
    meters = now == null ? Double.NaN : observable.advance(now, nominal);
    biasMeters = now == null ? Double.NaN : nominal.biasMeters(now);
    sigmaMeters = now == null ? Double.NaN : observable.sigmaMeters(now, nominal);
    measurement = track.obstacle() == null && !Double.isNaN(meters) ? now : null;
    sample = Sample.NONE;
    withheldBy = track.obstacle() == SatelliteState.WITHHELD ? Withholding.IMPOSSIBLE : null;
    mayEnterConstant = true;
    if (measurement != null && hasConstant) {
      sampler.observe(measurement.time(), meters, sigmaMeters);
    }
  }

  private void follow(BridgedArc now, NoiseModel model) {
    if (!now.equals(constant.arc())) {
      stretch++;
      observable.restart();
      lookUp(model, now);
      constant.moveTo(now, nominal.correlation());
    }
    constant.widenForBridges(now);
  }

  private void lookUp(NoiseModel model, @Nullable BridgedArc arc) {
    nominal =
        arc == null ? NominalNoise.DEFAULT : observable.nominal(model, satellite(), arc.key());
    offItsCurve = !nominal.calibrated() && model.covers(track.constellation());
  }

  /** Tells the filters that the values step at this epoch, through no fault of the satellite. */
  void beginStretch() {
    stretch++;
  }

  /** Keeps the satellite out of this epoch's levels. */
  public void withhold(Withholding check) {
    if (withheldBy == null || check.compareTo(withheldBy) > 0) {
      withheldBy = check;
    }
  }

  /** Keeps this epoch out of the constant, although it may be a sample. */
  public void keepOutOfConstant() {
    mayEnterConstant = false;
  }

  /** Leaves this epoch untested, and starts afresh at the next one. */
  public void suspend() {
    observable.restart();
    constant.drop();
    constant.forgetEarlier();
    measurement = null;
  }

  /** Decides whether the epoch is a sample. A latched satellite needs no extra ones. */
  public void chooseSample(boolean latched) {
    if (!hasConstant) {
      return;
    }
    gatedEpochs = (gatedEpochs << 1 | (sampler.isGated() || isGross() ? 1 : 0)) & LAST_FIVE;
    if (!sampler.hasConstant()) {
      if (mayEnterConstant) {
        sampler.take();
        track.arc().pin();
      }
    } else if (sampler.isDue()) {
      sample = Sample.REGULAR;
    } else if (isGross() && !latched && Integer.bitCount(gatedEpochs) >= LASTING_EPOCHS) {
      sample = Sample.GROSS;
    }
  }

  /**
   * Lets a sample that the tests have seen into the constant. A constant that was estimated during
   * a fault would keep a latch for the rest of the arc, so under a latch a sample that contradicts
   * it starts it afresh.
   */
  public void endEpoch(boolean latched) {
    if (sample == Sample.NONE) {
      return;
    }
    if (latched && Math.abs(sampler.z()) > CONTRADICTING_Z) {
      constant.drop();
      return;
    }
    if (mayEnterConstant) {
      sampler.take();
    } else {
      sampler.pass();
    }
    constant.setTested(sampler.samples() >= 2);
  }

  /**
   * Changes the model within an arc. The constant survives unless the bias or the correlation
   * changed. The last test stands if the new sigma is no tighter, or if the mean z² of the arc's
   * samples under it is within the reference value {@code k}.
   */
  public void adopt(NoiseModel model, double k) {
    NominalNoise before = nominal;
    constant.forgetEarlier();
    lookUp(model, constant.arc());
    sampler.setCorrelation(nominal.correlation());
    stretch++;
    if (measurement == null
        || !nominal.correlation().equals(before.correlation())
        || !nominal.codeBias().equals(before.codeBias())) {
      constant.drop();
      return;
    }
    double ratio = observable.sigmaMeters(measurement, nominal) / sigmaMeters;
    sigmaMeters *= ratio;
    sampler.rescale(ratio);
    constant.setTested(constant.isTested() && (ratio >= 1 || sampler.meanSquareZ() <= k));
  }

  BridgedConstant constant() {
    return constant;
  }

  /**
   * What the constant and the last epoch's bias predict for the track's arc; NaN without a
   * constant.
   */
  double expectedMeters() {
    BridgedArc now = track.carrier().arc();
    if (now.equals(constant.arc())) {
      return sampler.latestConstantMeters() + (Double.isNaN(biasMeters) ? 0 : biasMeters);
    }
    return constant.earlierMeters(now);
  }

  /** The sigma of a departure from {@link #expectedMeters}. */
  double expectedSigmaMeters() {
    return Double.isNaN(sigmaMeters)
        ? NoiseModel.defaultSigmaMeters(0)
        : Math.sqrt(sigmaMeters * sigmaMeters + sampler.constantVariance());
  }

  /**
   * For an operator's reset: every detector starts afresh, and the satellite must be tested again.
   */
  public void reset() {
    Arrays.fill(detectorStates, null);
    constant.forgetEarlier();
    constant.drop();
  }

  public Track track() {
    return track;
  }

  public Satellite satellite() {
    return track.satellite();
  }

  public NominalNoise nominal() {
    return nominal;
  }

  /** Whether it is on a pair without a curve, in a constellation that has one. */
  public boolean isOffItsCurve() {
    return offItsCurve;
  }

  /** A number that changes with the arc and the model, so that a filter knows when to forget. */
  public int stretch() {
    return stretch;
  }

  /** Whether the latest epoch gave a value. The figures below need that. */
  public boolean isMeasured() {
    return measurement != null;
  }

  /** Whether it was measured, and the data is not frozen, smoothed or too weak. */
  public boolean isTestable() {
    return measurement != null
        && withheldBy != Withholding.QUIET
        && withheldBy != Withholding.SMOOTHED
        && withheldBy != Withholding.SIGNAL;
  }

  public Measurement measurement() {
    return Objects.requireNonNull(measurement, "the satellite was not measured");
  }

  /** The observable, less the model's bias. */
  public double meters() {
    return meters;
  }

  public double biasMeters() {
    return biasMeters;
  }

  /** The model's sigma of the observable. */
  public double sigmaMeters() {
    return sigmaMeters;
  }

  /** This epoch against the arc's constant. For reading only. */
  public Sampler sampler() {
    return sampler;
  }

  public Sample sample() {
    return sample;
  }

  public boolean isGross() {
    return Math.abs(sampler.z()) > GROSS_Z;
  }

  public @Nullable Withholding withheldBy() {
    return withheldBy;
  }

  /** Whether a sample has tested it in this arc. */
  public boolean isTested() {
    return constant.isTested();
  }

  /** Whether this channel lets it be used, or what keeps it out. */
  public SatelliteState state() {
    return state;
  }

  public void setState(SatelliteState judged) {
    state = judged;
  }

  /** The sigma that weights it in a level, before the buffer ratio. */
  public double levelSigmaMeters() {
    return levelSigmaMeters;
  }

  /** What a level takes for its error. */
  public RangeError error() {
    return new RangeError(errorMeters, restSigmaMeters);
  }

  public void setForLevels(double weightingSigmaMeters, RangeError error) {
    levelSigmaMeters = weightingSigmaMeters;
    errorMeters = error.measuredMeters();
    restSigmaMeters = error.restSigmaMeters();
  }
}
