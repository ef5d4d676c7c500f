package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.CusumDesign;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Thresholds;
import dev.sigmawatch.monitor.Reading.Verdict;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The paper's monitor: for each satellite, a CUSUM of z² over its independent samples. */
final class VarianceDetector implements Detector {
  static final DetectorKind KIND =
      new DetectorKind(
          "variance", DetectorKind.Scope.SATELLITE, "cusum", null, true, "the variance monitor");

  private final DetectorKind kind;
  private final MonitorSettings settings;
  private CusumDesign design;
  private Reading station;

  /** Each satellite's sum as its reading, which so is made only when the sum changes. */
  private final BySatellite<Reading> readings = new BySatellite<>();

  VarianceDetector(DetectorKind kind, MonitorSettings settings) {
    this.kind = kind;
    this.design = Thresholds.variance(settings);
    this.settings = settings;
    this.station = new Reading(kind, Double.NaN, design.threshold(), Verdict.PASS);
  }

  CusumDesign design() {
    return design;
  }

  /** Changes the most that one sample's z² weighs, and with it the threshold. The sums stay. */
  void setCap(double cap) {
    if (cap != design.cap()) {
      design = Thresholds.variance(settings, cap);
      station = new Reading(kind, Double.NaN, design.threshold(), Verdict.PASS);
      readings.forEach(
          (satellite, reading) -> {
            if (reading.verdict() == Verdict.PASS) {
              set(satellite, Math.min(reading.statistic(), design.threshold()));
            }
          });
    }
  }

  private double start() {
    return settings.headStart() * design.threshold();
  }

  @Override
  public DetectorKind kind() {
    return kind;
  }

  /** Under a latch the sum rests as it was, and the samples go to the mirror test. */
  @Override
  public void test(MonitoredSatellite monitored, LatchKeeper latches) {
    Satellite satellite = monitored.satellite();
    if (latches.isLatched(satellite)) {
      return;
    }
    double sum = design.next(reading(monitored).statistic(), monitored.innovation());
    set(satellite, sum);
    if (sum > design.threshold()) {
      latches.alarm(kind, satellite, sum, design.threshold());
    }
  }

  @Override
  public Reading reading() {
    return station;
  }

  @Override
  public Reading reading(MonitoredSatellite monitored) {
    Reading reading = readings.get(monitored.satellite());
    return reading == null ? set(monitored.satellite(), start()) : reading;
  }

  @Override
  public void onReadmitted(Satellite satellite) {
    set(satellite, design.threshold() / 2);
  }

  @Override
  public void onReset(@Nullable Satellite satellite) {
    if (satellite != null) {
      set(satellite, start());
    }
  }

  @Override
  public void save(Map<DetectorKey, Double> sums) {
    readings.forEach(
        (satellite, one) -> sums.put(new DetectorKey(kind.name(), satellite), one.statistic()));
  }

  @Override
  public void restore(MonitorState state) {
    state.satelliteSums(kind.name()).forEach(this::set);
  }

  private Reading set(Satellite satellite, double sum) {
    Verdict verdict = sum > design.threshold() ? Verdict.ALARM : Verdict.PASS;
    Reading reading = new Reading(kind, sum, design.threshold(), verdict);
    readings.put(satellite, reading);
    return reading;
  }
}
