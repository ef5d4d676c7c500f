package dev.sigmawatch.simulation;

import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The combined effect of several faults on one stream of epochs, simulated or recorded. All times
 * count from the first epoch.
 */
public final class FaultEffects {
  private final List<Fault> faults;
  private final boolean changesEpochs;
  private final long[] slipsFlagged = new long[Satellite.COUNT];
  private final Map<Satellite, SatelliteObservations> frozen = new TreeMap<>();
  private @Nullable Epoch previous;

  public FaultEffects(List<Fault> faults) {
    this.faults = List.copyOf(faults);
    changesEpochs =
        faults.stream()
            .anyMatch(
                f ->
                    f.kind() == Fault.Kind.FREEZE
                        || f.kind() == Fault.Kind.CARRIER
                        || f.slipsDue(f.startSeconds()) > 0);
  }

  /**
   * The multiple of the healthy noise that the satellite has now.
   *
   * @param healthyRatio the healthy noise over the nominal sigma
   */
  public double noiseFactor(Satellite satellite, double seconds, double healthyRatio) {
    double ratio = ratioToNominal(satellite, seconds, Double.NaN);
    return (Double.isNaN(ratio) ? 1 : ratio / healthyRatio) * scale(satellite, seconds);
  }

  /** The size of the last fault that sets the noise now, if there is one. */
  double ratioToNominal(Satellite satellite, double seconds, double otherwise) {
    double ratio = otherwise;
    for (Fault fault : faults) {
      if (fault.affects(satellite, seconds) && fault.setsNoise(seconds)) {
        ratio = fault.size();
      }
    }
    return ratio;
  }

  double scale(Satellite satellite, double seconds) {
    return product(Fault.Kind.SCALE, satellite, seconds);
  }

  /** The multiple of its healthy slow multipath that the satellite has now. */
  public double slowFactor(Satellite satellite, double seconds) {
    return product(Fault.Kind.SLOW, satellite, seconds);
  }

  private double product(Fault.Kind kind, Satellite satellite, double seconds) {
    double scale = 1;
    for (Fault fault : faults) {
      if (fault.kind() == kind && fault.affects(satellite, seconds)) {
        scale *= fault.size();
      }
    }
    return scale;
  }

  public double biasMeters(Satellite satellite, double seconds) {
    double meters = 0;
    for (Fault fault : faults) {
      if (fault.affects(satellite, seconds)) {
        meters += fault.biasMeters(seconds);
      }
    }
    return meters;
  }

  /** Takes every epoch in turn, and returns it with carrier noise, slip flags and frozen data. */
  public Epoch applyTo(Epoch epoch, double seconds) {
    if (!changesEpochs) {
      return epoch;
    }
    frozen.keySet().removeIf(satellite -> !isFrozen(satellite, seconds));
    Epoch before = previous == null ? epoch : previous;
    boolean whole = isReceiverFrozen(seconds);
    List<SatelliteObservations> satellites = new ArrayList<>();
    // A frozen receiver neither gains satellites nor loses them.
    for (SatelliteObservations observed : (whole ? before : epoch).satellites()) {
      Satellite satellite = observed.satellite();
      SatelliteObservations sent =
          isFrozen(satellite, seconds)
              ? frozen.computeIfAbsent(satellite, unused -> withSlip(find(before, observed), false))
              : withCarrierNoise(observed, seconds);
      satellites.add(takeSlip(satellite, seconds) ? withSlip(sent, true) : sent);
    }
    Epoch result =
        new Epoch(epoch.time(), satellites, epoch.restart() && !whole, epoch.smoothing());
    previous = result;
    return result;
  }

  /**
   * Adds the same error in metres to every phase. The ionosphere-free carrier then has that error,
   * and the geometry-free phase has none. The draw is seeded by satellite and time, so it is the
   * same in every run.
   */
  private SatelliteObservations withCarrierNoise(SatelliteObservations observed, double seconds) {
    Satellite satellite = observed.satellite();
    double sigmaMeters = 0;
    for (Fault fault : faults) {
      if (fault.kind() == Fault.Kind.CARRIER && fault.affects(satellite, seconds)) {
        sigmaMeters = Math.hypot(sigmaMeters, fault.size());
      }
    }
    if (sigmaMeters == 0) {
      return observed;
    }
    long seed = Math.round(seconds * 1000) * Satellite.COUNT + satellite.index();
    double meters = sigmaMeters * new SplittableRandom(seed).nextGaussian();
    // GLONASS wavelengths are within 0.3% of those of channel 0.
    int channel =
        observed.glonassChannel() == SatelliteObservations.NO_CHANNEL
            ? 0
            : observed.glonassChannel();
    List<Observation> signals = new ArrayList<>(observed.observations().size());
    for (Observation one : observed.observations()) {
      double cycles = meters / one.signal().wavelengthMeters(satellite.constellation(), channel);
      signals.add(one.withPhase(one.phaseCycles() + cycles));
    }
    return new SatelliteObservations(satellite, observed.glonassChannel(), signals);
  }

  private boolean isFrozen(Satellite satellite, double seconds) {
    for (Fault fault : faults) {
      if (fault.kind() == Fault.Kind.FREEZE && fault.affects(satellite, seconds)) {
        return true;
      }
    }
    return false;
  }

  private boolean isReceiverFrozen(double seconds) {
    for (Fault fault : faults) {
      if (fault.kind() == Fault.Kind.FREEZE && fault.target().isAll() && fault.isActive(seconds)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a slip has fallen due since the satellite was last seen. */
  private boolean takeSlip(Satellite satellite, double seconds) {
    long due = 0;
    for (Fault fault : faults) {
      due += fault.target().contains(satellite) ? fault.slipsDue(seconds) : 0;
    }
    boolean slips = due != slipsFlagged[satellite.index()];
    slipsFlagged[satellite.index()] = due;
    return slips;
  }

  /** The same satellite's observations in that epoch, or {@code wanted} if it has none there. */
  private static SatelliteObservations find(Epoch epoch, SatelliteObservations wanted) {
    for (SatelliteObservations observed : epoch.satellites()) {
      if (observed.satellite().equals(wanted.satellite())) {
        return observed;
      }
    }
    return wanted;
  }

  private static SatelliteObservations withSlip(SatelliteObservations observed, boolean slip) {
    List<Observation> signals = new ArrayList<>(observed.observations().size());
    for (Observation one : observed.observations()) {
      signals.add(
          new Observation(
              one.signal(),
              one.codeMeters(),
              one.phaseCycles(),
              one.cn0DbHz(),
              slip,
              one.halfCycleUnresolved()));
    }
    return new SatelliteObservations(observed.satellite(), observed.glonassChannel(), signals);
  }
}
