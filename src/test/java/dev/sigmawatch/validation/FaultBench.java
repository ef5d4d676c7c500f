package dev.sigmawatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.NoiseReading;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.replay.Replay;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Puts faults into epochs and judges the levels against the true position error. It shares no code
 * with the product's injection, noise or geometry: from the product it takes the satellites and
 * sigmas that each report uses, and the bridged noise of arcs that are too short to have a mean of
 * their own.
 */
final class FaultBench {

  private static final int LEAST_ARC_EPOCHS = 20;

  /** Less than a cycle of either carrier. */
  private static final double GEOMETRY_FREE_STEP_METERS = 0.15;

  private final Recorded data;
  private final Replay plain;

  /** For each epoch, the satellites' code minus carrier about the mean of the whole arc. */
  private final List<Map<Satellite, Double>> noiseMeters = new ArrayList<>();

  private final List<StationReport> clean = new ArrayList<>();
  private final double zRms;

  /** Code minus carrier has one constant within it. */
  private record Arc(Satellite satellite, GpsTime start, long breaks) {}

  /** Changes one satellite's observations at one epoch. */
  interface Edit {
    SatelliteObservations apply(SatelliteObservations observed, int epoch);
  }

  /** The true error over its level, for each assured epoch under a fault. */
  record Ratios(DoubleSummaryStatistics station, DoubleSummaryStatistics approach) {
    Ratios() {
      this(new DoubleSummaryStatistics(), new DoubleSummaryStatistics());
    }

    static Ratios sum(List<Ratios> parts) {
      Ratios sum = new Ratios();
      for (Ratios part : parts) {
        sum.station.combine(part.station);
        sum.approach.combine(part.approach);
      }
      return sum;
    }

    /** NaN if any ratio was, and zero if there was none. */
    double worst() {
      return Math.max(0, Math.max(station.getMax(), approach.getMax()));
    }

    @Override
    public String toString() {
      return Text.format(
          "station: %d assured epochs, error at most %.2f of its level; approach: %d, %.2f",
          station.getCount(),
          Math.max(0, station.getMax()),
          approach.getCount(),
          Math.max(0, approach.getMax()));
    }
  }

  FaultBench(Recorded data, Replay plain) {
    this.data = data;
    this.plain = plain;
    plain.run(data, clean::add, notice -> {});
    measureNoise();
    zRms =
        Math.sqrt(
            clean.stream()
                .flatMap(report -> report.samples().stream())
                .mapToDouble(sample -> sample.z() * sample.z())
                .average()
                .orElseThrow());
  }

  private void measureNoise() {
    Map<Arc, Map<Integer, Double>> bridged = new HashMap<>();
    Map<Arc, Map<Integer, Double>> unbroken = new HashMap<>();
    Map<Satellite, Long> breaks = new HashMap<>();

    for (int epoch = 0; epoch < clean.size(); epoch++) {
      noiseMeters.add(new HashMap<>());
      for (SatelliteReport one : clean.get(epoch).satellites()) {
        NoiseReading reading = one.noise();
        if (reading != null) {
          Satellite satellite = one.satellite();
          long count = breaks.merge(satellite, carrierBreaks(one, epoch) ? 1L : 0L, Long::sum);
          unbroken
              .computeIfAbsent(
                  new Arc(satellite, reading.arcStart(), count), key -> new HashMap<>())
              .put(epoch, ionosphereFree(find(data.epochs().get(epoch), satellite), one, true));
          long steps = Math.round(reading.codeMinusCarrierMeters() / Signal.METERS_PER_MILLISECOND);
          bridged
              .computeIfAbsent(
                  new Arc(satellite, reading.arcStart(), steps), key -> new HashMap<>())
              .put(epoch, reading.codeMinusCarrierMeters());
        }
      }
    }
    unbroken.values().removeIf(byEpoch -> byEpoch.size() < LEAST_ARC_EPOCHS);
    bridged.forEach(this::setNoise);
    unbroken.forEach(this::setNoise);
  }

  private void setNoise(Arc arc, Map<Integer, Double> byEpoch) {
    double mean = byEpoch.values().stream().mapToDouble(meters -> meters).average().orElseThrow();
    byEpoch.forEach((epoch, meters) -> noiseMeters.get(epoch).put(arc.satellite, meters - mean));
  }

  /**
   * By a gap, a flag, or a step in the geometry-free phase. At GRAS both carriers of a setting
   * satellite also step by a millisecond, which is no error of the code.
   */
  private boolean carrierBreaks(SatelliteReport one, int epoch) {
    SatelliteObservations now = find(data.epochs().get(epoch), one.satellite());
    SatelliteObservations before =
        epoch == 0 ? null : find(data.epochs().get(epoch - 1), one.satellite());
    double geometryFreeMeters = 0;
    for (Signal signal : List.of(one.signals().first(), one.signals().second())) {
      Observation was = before == null ? null : before.find(signal);
      Observation is = now.find(signal);
      if (was == null || !was.isComplete() || is.slip() || is.halfCycleUnresolved()) {
        return true;
      }
      geometryFreeMeters =
          (is.phaseCycles() - was.phaseCycles()) * now.wavelengthMeters(signal)
              - geometryFreeMeters;
    }
    double limitMeters = Signal.METERS_PER_MILLISECOND / 2;
    return Math.abs(geometryFreeMeters) > GEOMETRY_FREE_STEP_METERS
        || (Math.abs(ionosphereFree(now, one, true) - ionosphereFree(before, one, true))
                > limitMeters
            && Math.abs(ionosphereFree(now, one, false) - ionosphereFree(before, one, false))
                < limitMeters);
  }

  int epochs() {
    return clean.size();
  }

  /** The satellites in use at an epoch of the clean run, highest first. */
  List<Satellite> inUse(int epoch) {
    return used(clean.get(epoch)).stream()
        .sorted(Comparator.comparingDouble(one -> -one.angles().elevationDeg()))
        .map(SatelliteReport::satellite)
        .toList();
  }

  /** The same, starting with those whose bias moves the height most, and in the same direction. */
  List<Satellite> byVerticalGain(int epoch) {
    List<SatelliteReport> used = used(clean.get(epoch));
    Map<Satellite, Double> gains = new HashMap<>();
    for (SatelliteReport biased : used) {
      gains.put(
          biased.satellite(), positionErrorMeters(used, one -> one.equals(biased) ? 1 : 0)[2]);
    }
    double sign =
        Math.signum(Collections.max(gains.values(), Comparator.comparingDouble(Math::abs)));
    return inUse(epoch).stream()
        .sorted(Comparator.comparingDouble(one -> -sign * gains.get(one)))
        .toList();
  }

  /** The recording's own noise, scaled so that z has an RMS of {@code ratio}. */
  Edit noise(double ratio) {
    return (observed, epoch) ->
        shifted(
            observed,
            (ratio / zRms - 1) * noiseMeters.get(epoch).getOrDefault(observed.satellite(), 0.0),
            false);
  }

  /**
   * The slow multipath alone times {@code ratio}: the noise's mean over nine epochs around each.
   */
  Edit slow(double ratio) {
    return (observed, epoch) -> {
      double sum = 0;
      for (int near = Math.max(0, epoch - 4); near < Math.min(epochs(), epoch + 5); near++) {
        sum += noiseMeters.get(near).getOrDefault(observed.satellite(), 0.0);
      }
      return shifted(observed, (ratio - 1) * sum / 9, false);
    };
  }

  /** The measurements of one epoch, over and over. */
  Edit frozenAt(int onset) {
    return (observed, epoch) -> {
      SatelliteObservations then = find(data.epochs().get(onset - 1), observed.satellite());
      return then == null ? new SatelliteObservations(observed.satellite(), 0, List.of()) : then;
    };
  }

  static SatelliteObservations shifted(
      SatelliteObservations observed, double meters, boolean slip) {
    return new SatelliteObservations(
        observed.satellite(),
        observed.glonassChannel(),
        observed.observations().stream()
            .map(
                one ->
                    new Observation(
                        one.signal(),
                        one.codeMeters() + meters,
                        one.phaseCycles(),
                        one.cn0DbHz(),
                        one.slip() || slip,
                        one.halfCycleUnresolved()))
            .toList());
  }

  /**
   * Runs from epoch {@code from} up to {@code to}, with some satellites edited from the onset on.
   * The station serves one approach only, since the airborne term of a second would widen its
   * level.
   */
  Ratios run(
      Approach approach, int from, int onset, int to, Predicate<Satellite> faulty, Edit edit) {
    List<Epoch> epochs = faulted(from, onset, to, faulty, edit);
    Ratios ratios = new Ratios();
    SmoothedErrors smoothed = new SmoothedErrors();
    PrimitiveIterator.OfInt indexes = IntStream.range(from, to).iterator();
    Consumer<StationReport> judge =
        report -> {
          int index = indexes.nextInt();
          ToDoubleFunction<SatelliteReport> truth =
              one -> errorMeters(one, epochs.get(index - from), index);
          smoothed.add(report, truth);
          if (index >= onset && report.available() && report.integrity() == Assurance.ASSURED) {
            ratios.station.accept(errorOverLevel(report, truth));
            ApproachReport served = report.approaches().get(0);
            if (served.available()) {
              ratios.approach.accept(smoothed.ratio(report, served));
            }
          }
        };
    serving(approach).run(new Recorded(data.all(), epochs), judge, notice -> {});
    assertThat(indexes).as("every epoch has a report").isExhausted();
    return ratios;
  }

  /** The reports of the same run, from the onset on. */
  List<StationReport> reports(int from, int onset, int to, Predicate<Satellite> faulty, Edit edit) {
    List<StationReport> reports = new ArrayList<>();
    serving(SmoothedErrors.BARE)
        .run(
            new Recorded(data.all(), faulted(from, onset, to, faulty, edit)),
            reports::add,
            notice -> {});
    return reports.subList(onset - from, to - from);
  }

  private Replay serving(Approach approach) {
    return new Replay(
        plain.settings(), plain.integrity(), plain.model(), plain.position(), List.of(approach));
  }

  private List<Epoch> faulted(int from, int onset, int to, Predicate<Satellite> faulty, Edit edit) {
    List<Epoch> epochs = new ArrayList<>();
    for (int index = from; index < to; index++) {
      int at = index;
      Epoch epoch = data.epochs().get(at);
      List<SatelliteObservations> satellites =
          epoch.satellites().stream()
              .map(one -> at >= onset && faulty.test(one.satellite()) ? edit.apply(one, at) : one)
              .toList();
      epochs.add(new Epoch(epoch.time(), satellites, epoch.restart(), epoch.smoothing()));
    }
    return epochs;
  }

  /** The recording's noise plus what was put in. */
  private double errorMeters(SatelliteReport one, Epoch faulted, int index) {
    SatelliteObservations sent = find(faulted, one.satellite());
    SatelliteObservations real = find(data.epochs().get(index), one.satellite());
    double injected = ionosphereFree(sent, one, false) - ionosphereFree(real, one, false);
    return noiseMeters.get(index).getOrDefault(one.satellite(), 0.0) + injected;
  }

  private static List<SatelliteReport> used(StationReport report) {
    return report.satellites().stream().filter(one -> one.state() == SatelliteState.OK).toList();
  }

  /** North, east and up. */
  private static double[] positionErrorMeters(
      List<SatelliteReport> used, ToDoubleFunction<SatelliteReport> rangeErrorMeters) {
    return LeastSquares.errorMeters(
        used, 0, SatelliteReport::sigmaInflatedMeters, rangeErrorMeters);
  }

  private static double errorOverLevel(
      StationReport report, ToDoubleFunction<SatelliteReport> rangeErrorMeters) {
    double[] error = positionErrorMeters(used(report), rangeErrorMeters);
    return Math.max(
        Math.abs(error[2]) / report.levels().verticalMeters(),
        Math.hypot(error[0], error[1]) / report.levels().horizontalMeters());
  }

  private static double ionosphereFree(
      SatelliteObservations observed, SatelliteReport report, boolean lessCarrier) {
    double sum = 0;
    double weights = 0;
    int sign = 1;
    for (Signal signal : List.of(report.signals().first(), report.signals().second())) {
      Observation one = observed.find(signal);
      double wavelength = observed.wavelengthMeters(signal);
      double weight = sign / (wavelength * wavelength);
      sum += weight * (one.codeMeters() - (lessCarrier ? one.phaseCycles() * wavelength : 0));
      weights += weight;
      sign = -1;
    }
    return sum / weights;
  }

  private static SatelliteObservations find(Epoch epoch, Satellite satellite) {
    for (SatelliteObservations one : epoch.satellites()) {
      if (one.satellite().equals(satellite)) {
        return one;
      }
    }
    return null;
  }
}
