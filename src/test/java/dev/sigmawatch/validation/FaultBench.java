package dev.sigmawatch.validation;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.monitor.Assurance;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.SatelliteState;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.noise.NoiseModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;

/**
 * Puts faults into epochs and judges the levels against the true position error. It shares no code
 * with the product's injection, noise or geometry: from the product it takes only where arcs begin,
 * and the satellites and sigmas that each report uses.
 */
final class FaultBench {
  private final Recorded data;
  private final NoiseModel model;

  /** For each epoch, the satellites' code minus carrier about the mean of the whole arc. */
  private final List<Map<Satellite, Double>> noiseMeters = new ArrayList<>();

  private final List<StationReport> clean = new ArrayList<>();
  private final double zRms;

  /** Changes one satellite's observations at one epoch. */
  interface Edit {
    SatelliteObservations apply(SatelliteObservations observed, int epoch);
  }

  /** What the assured epochs of a run showed. */
  record Result(
      int assured,
      int exceedances,
      double worstRatio,
      List<StationReport> reports,
      SmoothedErrors approach) {}

  FaultBench(Recorded data, NoiseModel model) {
    this.data = data;
    this.model = model;
    Recorded.replay(model).run(data, clean::add, notice -> {});
    Map<String, DoubleSummaryStatistics> arcs = new HashMap<>();
    for (int pass = 0; pass < 2; pass++) {
      for (int epoch = 0; epoch < clean.size(); epoch++) {
        Map<Satellite, Double> noises = new HashMap<>();
        for (SatelliteReport one : clean.get(epoch).satellites()) {
          if (one.noise() != null) {
            double meters = ionosphereFree(data.epochs().get(epoch), one, true);
            String arc = one.satellite() + " " + one.noise().arcStart().nanos();
            if (pass == 0) {
              arcs.computeIfAbsent(arc, key -> new DoubleSummaryStatistics()).accept(meters);
            }
            noises.put(one.satellite(), meters - arcs.get(arc).getAverage());
          }
        }
        if (pass == 1) {
          noiseMeters.add(noises);
        }
      }
    }
    zRms =
        Math.sqrt(
            clean.stream()
                .flatMap(report -> report.samples().stream())
                .mapToDouble(sample -> sample.z() * sample.z())
                .average()
                .orElseThrow());
  }

  int epochs() {
    return clean.size();
  }

  /** The satellites in use at an epoch of the clean run, highest first. */
  List<Satellite> inUse(int epoch) {
    return clean.get(epoch).satellites().stream()
        .filter(one -> one.state() == SatelliteState.OK)
        .sorted(Comparator.comparingDouble(one -> -one.angles().elevationDeg()))
        .map(SatelliteReport::satellite)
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
   */
  Result run(int from, int onset, int to, Predicate<Satellite> faulty, Edit edit) {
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
    List<StationReport> reports = new ArrayList<>();
    SmoothedErrors.serving(Recorded.replay(model))
        .run(new Recorded(data.all(), epochs), reports::add, notice -> {});
    SmoothedErrors approach = new SmoothedErrors();
    for (int index = from; index < to; index++) {
      int at = index;
      approach.add(
          reports.get(at - from), at >= onset, one -> errorMeters(one, epochs.get(at - from), at));
    }
    int assured = 0;
    int exceedances = 0;
    double worst = 0;
    for (int index = onset; index < to; index++) {
      StationReport report = reports.get(index - from);
      if (report.available() && report.integrity() == Assurance.ASSURED) {
        double ratio = errorOverLevel(report, epochs.get(index - from), index);
        assured++;
        exceedances += ratio <= 1 ? 0 : 1;
        worst = Math.max(worst, ratio);
      }
    }
    return new Result(
        assured, exceedances, worst, reports.subList(onset - from, to - from), approach);
  }

  /** The recording's noise plus what was put in. */
  private double errorMeters(SatelliteReport one, Epoch faulted, int index) {
    double injected =
        ionosphereFree(faulted, one, false) - ionosphereFree(data.epochs().get(index), one, false);
    return noiseMeters.get(index).getOrDefault(one.satellite(), 0.0) + injected;
  }

  /** Least squares in the textbook form, with a column for each clock. */
  private double errorOverLevel(StationReport report, Epoch faulted, int index) {
    List<SatelliteReport> used =
        report.satellites().stream().filter(one -> one.state() == SatelliteState.OK).toList();
    List<Constellation> clocks =
        used.stream().map(one -> one.satellite().constellation()).distinct().toList();
    double[][] rows = new double[used.size()][3 + clocks.size()];
    double[] errors = new double[used.size()];
    for (int i = 0; i < rows.length; i++) {
      SatelliteReport one = used.get(i);
      double weight = 1 / one.sigmaInflatedMeters();
      double level = Math.cos(one.angles().elevationRad());
      rows[i][0] = weight * level * Math.sin(one.angles().azimuthRad());
      rows[i][1] = weight * level * Math.cos(one.angles().azimuthRad());
      rows[i][2] = weight * Math.sin(one.angles().elevationRad());
      rows[i][3 + clocks.indexOf(one.satellite().constellation())] = weight;
      errors[i] = weight * errorMeters(one, faulted, index);
    }
    double[] error =
        new QRDecomposition(MatrixUtils.createRealMatrix(rows))
            .getSolver()
            .solve(MatrixUtils.createRealVector(errors))
            .toArray();
    return Math.max(
        Math.abs(error[2]) / report.levels().verticalMeters(),
        Math.hypot(error[0], error[1]) / report.levels().horizontalMeters());
  }

  private static double ionosphereFree(Epoch epoch, SatelliteReport report, boolean lessCarrier) {
    SatelliteObservations observed = find(epoch, report.satellite());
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
