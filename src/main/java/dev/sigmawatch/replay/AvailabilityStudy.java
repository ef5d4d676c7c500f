package dev.sigmawatch.replay;

import dev.sigmawatch.integrity.AirborneNoise;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.Protection;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.integrity.RangeError;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What inflation costs at one site: its availability over a day, by buffer ratio and alert limit.
 */
public final class AvailabilityStudy {
  private static final List<Double> BUFFER_RATIOS =
      List.of(1.0, 1.25, 1.5, 1.75, 2.0, 2.5, 3.0, 4.0);

  /** With the vertical alert limits of Category I (10 to 35 m) and of APV-II and APV-I. */
  private static final List<Double> LIMITS_METERS = List.of(5.0, 7.5, 10.0, 15.0, 20.0, 35.0, 50.0);

  private final ModelledDay day;
  private final IntegrityCase integrityCase;
  private final List<Approach> approaches;
  private final List<Service> services = new ArrayList<>();

  /**
   * One set of levels at each buffer ratio.
   *
   * @param approach null for the station's own levels, on raw code
   * @param configuredAvailability at the configured buffer ratio and alert limits
   */
  public record Service(
      @Nullable Approach approach,
      List<Double> limitsMeters,
      List<Row> rows,
      double configuredAvailability) {}

  /**
   * One buffer ratio.
   *
   * @param verticalMedianMeters infinite if most epochs have no level
   * @param availabilities for each vertical limit, the share of the epochs inside it and inside the
   *     lateral or horizontal limit
   */
  public record Row(double bufferRatio, double verticalMedianMeters, List<Double> availabilities) {}

  /** The approaches are left out if the model serves none. */
  public AvailabilityStudy(
      ModelledDay day, IntegrityCase integrityCase, List<Approach> approaches) {
    this.day = day;
    this.approaches = approaches;
    this.integrityCase = integrityCase;
    if (day.servesApproaches()) {
      approaches.forEach(
          one ->
              services.add(
                  service(one, one.verticalAlertLimitMeters(), one.lateralAlertLimitMeters())));
    }
    Double horizontal = integrityCase.integrity().horizontalAlertLimitMeters();
    services.add(
        service(
            null,
            integrityCase.integrity().verticalAlertLimitMeters(),
            horizontal == null ? Double.MAX_VALUE : horizontal));
  }

  private Service service(
      @Nullable Approach approach, @Nullable Double ownLimit, double sidewaysLimit) {
    List<Double> limits = with(LIMITS_METERS, ownLimit);
    List<Row> rows = new ArrayList<>();
    double configured = 0;
    for (double buffer : with(BUFFER_RATIOS, integrityCase.integrity().bufferRatio())) {
      List<ProtectionLevels> levels =
          day.epochs().stream().map(sky -> levels(approach, sky, buffer)).toList();
      double[] vertical = levels.stream().mapToDouble(ProtectionLevels::verticalMeters).toArray();
      Arrays.sort(vertical);
      if (buffer == integrityCase.integrity().bufferRatio()) {
        configured = share(levels, ownLimit == null ? Double.MAX_VALUE : ownLimit, sidewaysLimit);
      }
      rows.add(
          new Row(
              buffer,
              vertical[vertical.length / 2],
              limits.stream().map(limit -> share(levels, limit, sidewaysLimit)).toList()));
    }
    return new Service(approach, limits, rows, configured);
  }

  private static double share(List<ProtectionLevels> levels, double vertical, double sideways) {
    long inside =
        levels.stream()
            .filter(one -> one.verticalMeters() <= vertical && one.horizontalMeters() <= sideways)
            .count();
    return (double) inside / levels.size();
  }

  private static List<Double> with(List<Double> usual, @Nullable Double own) {
    SortedSet<Double> all = new TreeSet<>(usual);
    if (own != null) {
      all.add(own);
    }
    return List.copyOf(all);
  }

  /** Infinite where the satellites fix no position. For an approach the second level is lateral. */
  private ProtectionLevels levels(
      @Nullable Approach approach, List<ModelledDay.InView> sky, double buffer) {
    Protection protection = new Protection(approach, integrityCase);
    // Protection multiplies every sigma by the configured ratio, so that is divided out first.
    double configured = integrityCase.integrity().bufferRatio();
    List<Approach> onChannel = approach == null ? List.of() : approaches;
    for (ModelledDay.InView one : sky) {
      ModelledDay.Code code = approach == null ? one.forStation() : one.forApproaches();
      if (code != null) {
        double factor =
            AirborneNoise.smoothingFactor(integrityCase.monitor().smoothingSeconds())
                * AirborneNoise.pairFactor(one.pair().constellation(), one.pair().signals());
        double leftOut =
            day.isMeasured()
                ? Protection.varianceLeftOut(onChannel, one.angles().elevationDeg(), factor)
                : 0;
        double restMeters = Math.sqrt(one.restMeters() * one.restMeters() + leftOut);
        protection.add(
            one.pair().constellation(),
            one.angles(),
            factor,
            Math.max(buffer * code.sigmaMeters(), one.predictionMeters()) / configured,
            new RangeError(code.errorMeters(), restMeters / configured));
      }
    }
    return protection.solve()
        ? new ProtectionLevels(protection.verticalMeters(), protection.sidewaysMeters())
        : new ProtectionLevels(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  public ModelledDay day() {
    return day;
  }

  public IntegrityCase integrityCase() {
    return integrityCase;
  }

  /** Whether a buffer ratio meets the integrity budget for a fault on one satellite. */
  public boolean meetsBudget(double bufferRatio) {
    Double least = leastBufferRatio();
    return bufferRatio == integrityCase.integrity().bufferRatio()
        ? integrityCase.feasible()
        : least != null && bufferRatio >= least;
  }

  /**
   * Without a cap, since a station drops a cap that would miss the budget. Null if none meets it.
   */
  public @Nullable Double leastBufferRatio() {
    return Design.evaluate(
            integrityCase.monitor(), integrityCase.integrity(), integrityCase.samplePeriodSeconds())
        .minBufferRatio();
  }

  /** The approaches in their order, then the station. */
  public List<Service> services() {
    return List.copyOf(services);
  }
}
