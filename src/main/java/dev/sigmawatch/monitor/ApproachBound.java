package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.ApproachBudget;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.orbit.OrbitStore;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The bounding step of one approach: its levels, now and ahead, against its alert limits. */
final class ApproachBound {
  private static final List<Reason> OVER_LIMIT = List.of(Reason.ALERT_LIMIT);

  private final Approach approach;
  private final ApproachBudget budget;
  private final LookAhead ahead;

  ApproachBound(Approach approach, IntegrityCase integrityCase, OrbitStore orbits) {
    this.approach = approach;
    this.budget = new ApproachBudget(approach, integrityCase);
    this.ahead =
        new LookAhead(
            approach.lookAheadSeconds(),
            integrityCase.monitor().elevationMaskDeg(),
            orbits,
            budget);
  }

  Approach approach() {
    return approach;
  }

  /** At an epoch at which the station is available. Null if the satellites give no levels. */
  @Nullable ApproachReport report(List<UsableSatellite> usable, StationReport station) {
    budget.clear();
    for (UsableSatellite satellite : usable) {
      SmoothedReading code = satellite.code();
      budget.add(
          satellite.id().constellation(),
          satellite.angles(),
          code.airborneFactor(),
          code.sigmaMeters(),
          code.error());
    }
    if (!budget.solve()) {
      return null;
    }
    double vertical = budget.verticalMeters();
    double lateral = budget.lateralMeters();
    if (!approach.admits(vertical, lateral)) {
      ApproachLevels exceeded = new ApproachLevels(vertical, lateral, Double.NaN, Double.NaN);
      return new ApproachReport(approach, OVER_LIMIT, exceeded, List.of());
    }
    Satellite[] array = new Satellite[usable.size()];
    Arrays.setAll(array, index -> usable.get(index).id());
    List<Satellite> ids = List.of(array);
    GpsTime time = Objects.requireNonNull(station.time());
    ahead.update(time, station.facts().intervalSeconds(), station.facts().position(), usable, ids);
    ApproachLevels levels =
        new ApproachLevels(
            vertical,
            lateral,
            Math.max(vertical, ahead.verticalMeters()),
            Math.max(lateral, ahead.lateralMeters()));
    return new ApproachReport(approach, List.of(), levels, ids);
  }

  void forgetForecast() {
    ahead.forget();
  }
}
