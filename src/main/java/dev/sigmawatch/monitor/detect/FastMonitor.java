package dev.sigmawatch.monitor.detect;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.integrity.Cusum;
import dev.sigmawatch.integrity.CusumDesign;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.integrity.Thresholds;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.TestedQuantity;
import dev.sigmawatch.monitor.track.ChannelEpoch;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.noise.OneSecondChanges;
import dev.sigmawatch.noise.WhiteningFilter;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The fast monitor: a CUSUM, every second, on what the whitening filter cannot predict of code
 * minus carrier.
 */
final class FastMonitor implements SampleTest {
  private static final DetectorKind KIND =
      new DetectorKind(
          "fast",
          DetectorKind.Scope.SATELLITE,
          "fast_cusum",
          "fast_warning",
          true,
          "the fast monitor");
  private static final ChannelTrack.Slot<State> STATE = new ChannelTrack.Slot<>(State::new);

  private final MonitorSettings settings;
  private final Consumer<Notice> notices;

  /** Null while the monitor is off. */
  private @Nullable CusumDesign design;

  private Reading reading = Reading.off(KIND, "the data rate is not known yet");

  private boolean told;

  private static final class State {
    @Nullable Cusum cusum;
    @Nullable OneSecondChanges changes;
    int stretch;

    /** The filter as it is for this satellite. It can change only with the stretch. */
    double[] coefficients = {};

    double scale;
    float residualMeters = Float.NaN;
    float sigmaMeters = Float.NaN;
  }

  FastMonitor(MonitorSettings settings, Consumer<Notice> notices) {
    this.settings = settings;
    this.notices = notices;
  }

  @Override
  public void prepare(ChannelEpoch epoch) {
    String reason = offReason(epoch);
    if (!Objects.equals(reason, reading.offReason())) {
      design = reason == null ? Thresholds.fast(settings, WhiteningFilter.INTERVAL_SECONDS) : null;
      reading =
          design == null
              ? Reading.off(KIND, reason)
              : Reading.of(KIND, Double.NaN, design.threshold(), false);
      told = false;
    }
    if (!told
        && reason != null
        && settings.fast() != Response.OFF
        && !epoch.model().isDefault()
        && epoch.rate().station().isSettled()) {
      told = true;
      notices.accept(Notice.info("fast off", "the fast monitor is off: " + reason));
    }
  }

  private @Nullable String offReason(ChannelEpoch epoch) {
    double intervalSeconds = epoch.rate().station().intervalSeconds();
    if (settings.fast() == Response.OFF) {
      return "monitor.fast is off";
    }
    if (epoch.model().filters().isEmpty()) {
      return "the model has no whitening filter; calibrate on 7 minutes or more of 1 Hz data";
    }
    if (Double.isNaN(intervalSeconds)) {
      return "the data rate is not known yet";
    }
    if (!OneSecondChanges.suits(intervalSeconds)) {
      return "the model has a filter for 1 Hz, and the data has no epoch every second";
    }
    for (ChannelTrack satellite : epoch.satellites()) {
      if (satellite.track().hasPair() && satellite.nominal().filter() != null) {
        return null;
      }
    }
    return "the model has no filter for the signal pairs in view";
  }

  @Override
  public void test(ChannelTrack satellite, ChannelEpoch epoch) {
    WhiteningFilter filter = satellite.nominal().filter();
    if (design == null || filter == null) {
      return;
    }
    State state = satellite.stateIn(STATE);
    boolean excludes = settings.fast() == Response.EXCLUDE;
    // A sum that stayed tripped when the latch was cleared could not trip on the next fault.
    if (state.cusum == null
        || (excludes
            && state.cusum.isTripped()
            && !epoch.latches().isLatched(satellite.satellite()))) {
      state.cusum = new Cusum(design, 0);
    }
    if (state.changes == null || state.stretch != satellite.stretch()) {
      state.changes = new OneSecondChanges(filter.coefficients().size() + 1);
      state.stretch = satellite.stretch();
      state.coefficients =
          filter.coefficients().stream().mapToDouble(Double::doubleValue).toArray();
      state.scale = filter.sigma().factor(satellite.satellite()) * filter.sigma().margin();
    }
    Measurement now = satellite.measurement();
    if (!state.changes.add(now.time(), now.codeMinusCarrierMeters())) {
      state.residualMeters = Float.NaN;
      return;
    }
    double residualMeters = state.changes.residualMeters(state.coefficients);
    double sigmaMeters = state.scale * filter.sigma().rms().metersAt(now.elevationDeg());
    state.residualMeters = (float) residualMeters;
    state.sigmaMeters = (float) sigmaMeters;
    if (state.cusum.add(residualMeters / sigmaMeters) != Cusum.Change.TRIPPED) {
      return;
    }
    if (excludes) {
      epoch.latches().alarm(KIND, now.satellite(), state.cusum.sum(), state.cusum.threshold());
    } else {
      epoch.latches().warn(KIND, now.satellite(), state.cusum.sum(), state.cusum.threshold());
    }
  }

  /** A satellite that this monitor would exclude again at once stays out. */
  boolean allowsClearing(ChannelTrack satellite) {
    return settings.fast() != Response.EXCLUDE || !warnsOf(satellite);
  }

  @Override
  public TestedQuantity quantity() {
    return new TestedQuantity("whitened code minus carrier", TestedQuantity.Symptom.CODE_ERROR);
  }

  @Override
  public double meters(ChannelTrack satellite) {
    return satellite.isTestable() && running(satellite) != null
        ? satellite.stateIn(STATE).residualMeters
        : Double.NaN;
  }

  @Override
  public double sigmaMeters(ChannelTrack satellite) {
    return running(satellite) == null ? Double.NaN : satellite.stateIn(STATE).sigmaMeters;
  }

  @Override
  public double statistic(ChannelTrack satellite) {
    Cusum cusum = running(satellite);
    return cusum == null ? Double.NaN : cusum.sum();
  }

  @Override
  public boolean warnsOf(ChannelTrack satellite) {
    Cusum cusum = running(satellite);
    return cusum != null && cusum.isTripped();
  }

  private @Nullable Cusum running(ChannelTrack satellite) {
    return design == null || satellite.nominal().filter() == null
        ? null
        : satellite.stateIn(STATE).cusum;
  }

  @Override
  public Reading reading() {
    return reading;
  }

  @Override
  public void onModelChanged(List<ChannelTrack> satellites) {
    told = false;
  }
}
