package dev.sigmawatch.monitor.track;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Compares the rate of each signal's carrier with the rate of its code, and takes the phase of a
 * signal out of the epochs while the two differ. A wrong sign gives a ratio of -1, and cycles of
 * another band give the ratio of the two frequencies.
 *
 * <p>The ratio is the slope across a constellation's satellites, so a step or a drift of the
 * receiver's clock does not enter. It needs no orbits.
 */
final class PhaseRates {
  /** Over this time the ranges of two satellites change by kilometres against each other. */
  private static final double SPAN_SECONDS = 4;

  /** The pause between comparisons while the station is available and all signals fit. */
  private static final double REST_SECONDS = 300;

  /** An unavailable station pauses too after so many comparisons that found nothing. */
  private static final int CLEAN_COMPARISONS = 20;

  /** The closest two bands, B1I and B1C, are 0.9% apart. */
  private static final double TOLERANCE = 0.005;

  /** A phase that hardly moves is frozen, which another check finds. */
  private static final double LEAST_RATIO = 0.05;

  /** Two ranges must change by this much against each other to give a slope. */
  private static final double LEVER_METERS = 500;

  private static final double EARLY_LEVER_METERS = 20;
  private static final double EARLY_TOLERANCE = 0.1;

  /** Room for the noise of a code's change. */
  private static final double NOISE_METERS = 10;

  /** Room for the ionosphere between the changes of two phases. */
  private static final double IONOSPHERE_METERS = 1;

  private static final int MIN_SATELLITES = 3;

  /** So many do not line up by chance, so that one comparison is enough. */
  private static final int SURE_SATELLITES = 5;

  /** One signal of one constellation. */
  record Source(Constellation system, Signal signal) {}

  /** {@code confirmed} says that the phase of another band has changed by as much. */
  private record Change(double codeMeters, double phaseMeters, boolean confirmed) {}

  /** The ratios that differed from 1 at their last comparison. */
  private final Map<Source, Double> suspects = new HashMap<>();

  /** Those that did so on many satellites, or twice in a row and by as much. */
  private final Map<Source, Double> misfits =
      new TreeMap<>(Comparator.comparing(Source::system).thenComparing(Source::signal));

  /** By constellation, since each may have its own epochs. */
  private final Map<Constellation, Epoch> earlier = new EnumMap<>(Constellation.class);

  private final Set<Constellation> judged = EnumSet.noneOf(Constellation.class);
  private final ToIntFunction<Satellite> knownChannel;
  private @Nullable GpsTime restingSince;
  private int cleanWhileUnavailable;

  PhaseRates(ToIntFunction<Satellite> knownChannel) {
    this.knownChannel = knownChannel;
  }

  /** The signals whose phase is taken out, in order, each with its rate over that of its code. */
  Map<Source, Double> misfits() {
    return misfits;
  }

  /** Returns the epoch without the phases that do not fit. */
  Epoch screen(Epoch epoch, boolean available) {
    GpsTime now = epoch.time();
    if (available || epoch.restart() || !suspects.isEmpty()) {
      cleanWhileUnavailable = 0;
    }
    boolean mayRest = available || cleanWhileUnavailable >= CLEAN_COMPARISONS;
    if (mayRest
        && restingSince != null
        && Math.abs(now.secondsSince(restingSince)) < REST_SECONDS) {
      return epoch;
    }
    restingSince = null;
    if (epoch.restart()) {
      earlier.clear();
    }
    boolean compared = false;
    Set<Constellation> systems = EnumSet.noneOf(Constellation.class);
    epoch.satellites().forEach(observed -> systems.add(observed.satellite().constellation()));
    for (Constellation system : systems) {
      Epoch before = earlier.putIfAbsent(system, epoch);
      if (before != null && Math.abs(now.secondsSince(before.time())) >= SPAN_SECONDS) {
        changes(system, before, epoch).forEach(this::judge);
        earlier.put(system, epoch);
        judged.add(system);
        compared = true;
      } else if (before != null && !judged.contains(system)) {
        changes(system, before, epoch).forEach(this::judgeEarly);
      }
    }
    cleanWhileUnavailable += compared ? 1 : 0;
    if (compared && mayRest && suspects.isEmpty()) {
      restingSince = now;
      earlier.clear();
    }
    return misfits.isEmpty()
        ? epoch
        : epoch.withSatellites(epoch.satellites().stream().map(this::withoutMisfits).toList());
  }

  private Map<Source, List<Change>> changes(Constellation system, Epoch before, Epoch after) {
    BySatellite<SatelliteObservations> then = new BySatellite<>();
    before.satellites().forEach(observed -> then.put(observed.satellite(), observed));
    Map<Source, List<Change>> changes = new HashMap<>();
    for (SatelliteObservations observed : after.satellites()) {
      SatelliteObservations old = then.get(observed.satellite());
      if (old == null || observed.satellite().constellation() != system) {
        continue;
      }
      int channel =
          system == Constellation.GLONASS
                  && observed.glonassChannel() == SatelliteObservations.NO_CHANNEL
              ? knownChannel.applyAsInt(observed.satellite())
              : observed.glonassChannel();
      Map<Signal, Double> phaseChanges = phaseChanges(old, observed, channel);
      phaseChanges.forEach(
          (signal, meters) -> {
            double codeMeters =
                Objects.requireNonNull(observed.find(signal)).codeMeters()
                    - Objects.requireNonNull(old.find(signal)).codeMeters();
            boolean confirmed =
                phaseChanges.entrySet().stream()
                    .anyMatch(
                        other ->
                            other.getKey().band() != signal.band()
                                && Math.abs(other.getValue() - meters) <= IONOSPHERE_METERS);
            changes
                .computeIfAbsent(new Source(system, signal), unused -> new ArrayList<>())
                .add(new Change(codeMeters, meters, confirmed));
          });
    }
    return changes;
  }

  /** In metres, of the signals that have code and phase at both epochs. */
  private static Map<Signal, Double> phaseChanges(
      SatelliteObservations before, SatelliteObservations after, int channel) {
    Map<Signal, Double> changes = new HashMap<>();
    for (Observation to : after.observations()) {
      Observation from = before.find(to.signal());
      double wavelength = to.signal().wavelengthMeters(after.satellite().constellation(), channel);
      if (from != null && from.isComplete() && to.isComplete() && Double.isFinite(wavelength)) {
        changes.put(to.signal(), (to.phaseCycles() - from.phaseCycles()) * wavelength);
      }
    }
    return changes;
  }

  private void judge(Source source, List<Change> changes) {
    double ratio = ratio(changes, LEVER_METERS);
    // Two phases that agree have the right wavelengths. Else a noisy code could hide its own fault.
    boolean confirmed =
        ratio > 0 && 2 * changes.stream().filter(Change::confirmed).count() > changes.size();
    if (confirmed || Math.abs(ratio - 1) <= TOLERANCE) {
      suspects.remove(source);
      misfits.remove(source);
    } else if (Math.abs(ratio) >= LEAST_RATIO) {
      Double last = suspects.put(source, ratio);
      if (changes.size() >= SURE_SATELLITES
          || (last != null && Math.abs(last - ratio) <= TOLERANCE)) {
        misfits.putIfAbsent(source, ratio);
      }
    } else if (!misfits.containsKey(source)) {
      suspects.remove(source);
    }
  }

  /** A wrong sign would raise alarms before the first span is over, and shows on a short lever. */
  private void judgeEarly(Source source, List<Change> changes) {
    if (Math.abs(ratio(changes, EARLY_LEVER_METERS) + 1) <= EARLY_TOLERANCE) {
      suspects.put(source, -1.0);
      misfits.put(source, -1.0);
    }
  }

  /** The median slope between two satellites; NaN unless most satellites lie on that line. */
  private static double ratio(List<Change> changes, double leastLeverMeters) {
    double[] slopes = new double[changes.size() * changes.size()];
    int count = 0;
    for (Change one : changes) {
      for (Change other : changes) {
        double leverMeters = one.codeMeters - other.codeMeters;
        if (leverMeters >= leastLeverMeters) {
          slopes[count++] = (one.phaseMeters - other.phaseMeters) / leverMeters;
        }
      }
    }
    if (count < 2) {
      return Double.NaN;
    }
    double slope = median(slopes, count);
    double[] rests = new double[changes.size()];
    Arrays.setAll(rests, i -> changes.get(i).phaseMeters - slope * changes.get(i).codeMeters);
    double clockMeters = median(rests, rests.length);
    int fitting = 0;
    for (double meters : rests) {
      fitting += Math.abs(meters - clockMeters) <= NOISE_METERS ? 1 : 0;
    }
    return fitting >= MIN_SATELLITES && 3 * fitting > 2 * rests.length ? slope : Double.NaN;
  }

  private static double median(double[] values, int count) {
    Arrays.sort(values, 0, count);
    return values[count / 2];
  }

  private SatelliteObservations withoutMisfits(SatelliteObservations observed) {
    Constellation system = observed.satellite().constellation();
    return new SatelliteObservations(
        observed.satellite(),
        observed.glonassChannel(),
        observed.observations().stream()
            .map(
                one ->
                    misfits.containsKey(new Source(system, one.signal()))
                        ? one.withoutPhase()
                        : one)
            .toList());
  }
}
