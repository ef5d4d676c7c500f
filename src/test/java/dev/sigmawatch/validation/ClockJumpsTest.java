package dev.sigmawatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.noise.NoiseModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Five hours of a u-blox receiver whose clock is stepped by a millisecond 18 times. */
class ClockJumpsTest {
  private final Recorded recorded = Recorded.named("u-blox");
  private final List<Integer> steps = clockSteps(recorded.epochs());

  @Test
  void jumpsInCodeAndPhaseTogetherRaiseNoAlarmAndRestartNoArc() {
    assertThat(steps).filteredOn(step -> step != 0).hasSize(18);
    List<StationReport> reports = replay(recorded);
    assertThat(reports).flatExtracting(StationReport::events).isEmpty();
    for (int i = 1; i < reports.size(); i++) {
      if (steps.get(i) != 0) {
        Map<String, GpsTime> before = arcs(reports.get(i - 1));
        Map<String, GpsTime> after = arcs(reports.get(i));
        after.keySet().retainAll(before.keySet());
        recorded.epochs().get(i).satellites().stream()
            .filter(one -> one.observations().stream().anyMatch(Observation::slip))
            .forEach(flagged -> after.remove(flagged.satellite().toString()));
        assertThat(after).hasSizeGreaterThan(10);
        assertThat(before).containsAllEntriesOf(after);
      }
    }
  }

  @Test
  void jumpsInTheCodeAloneChangeNothing() {
    List<Epoch> copy = new ArrayList<>();
    int milliseconds = 0;
    for (int i = 0; i < steps.size(); i++) {
      milliseconds += steps.get(i);
      copy.add(withPhaseMoved(recorded.epochs().get(i), -milliseconds));
    }
    List<StationReport> reports = replay(new Recorded(recorded.all(), copy));
    assertThat(reports).flatExtracting(StationReport::events).isEmpty();
    assertThat(reports.stream().map(ClockJumpsTest::arcs).toList())
        .isEqualTo(replay(recorded).stream().map(ClockJumpsTest::arcs).toList());
  }

  private static List<StationReport> replay(Recorded data) {
    List<StationReport> reports = new ArrayList<>();
    Recorded.replay(NoiseModel.DEFAULT).run(data, reports::add, notice -> {});
    return reports;
  }

  private static Map<String, GpsTime> arcs(StationReport report) {
    return report.satellites().stream()
        .filter(one -> one.noise() != null)
        .collect(
            Collectors.toMap(
                one -> one.satellite().toString(),
                (SatelliteReport one) -> Objects.requireNonNull(one.noise()).arcStart()));
  }

  /** For each epoch, the whole milliseconds by which the median pseudorange changed. */
  private static List<Integer> clockSteps(List<Epoch> epochs) {
    List<Integer> steps = new ArrayList<>(List.of(0));
    for (int i = 1; i < epochs.size(); i++) {
      List<Double> changes = new ArrayList<>();
      for (SatelliteObservations now : epochs.get(i).satellites()) {
        epochs.get(i - 1).satellites().stream()
            .filter(before -> before.satellite().equals(now.satellite()))
            .forEach(
                before ->
                    changes.add(
                        now.observations().get(0).codeMeters()
                            - before.observations().get(0).codeMeters()));
      }
      changes.removeIf(change -> change.isNaN());
      steps.add((int) Math.round(Trials.median(changes) / Signal.METERS_PER_MILLISECOND));
    }
    return steps;
  }

  private static Epoch withPhaseMoved(Epoch epoch, int milliseconds) {
    double meters = milliseconds * Signal.METERS_PER_MILLISECOND;
    List<SatelliteObservations> moved = new ArrayList<>();
    for (SatelliteObservations one : epoch.satellites()) {
      List<Observation> signals =
          one.observations().stream()
              .map(
                  old ->
                      new Observation(
                          old.signal(),
                          old.codeMeters(),
                          old.phaseCycles() + meters / one.wavelengthMeters(old.signal()),
                          old.cn0DbHz(),
                          old.slip(),
                          old.halfCycleUnresolved()))
              .toList();
      moved.add(new SatelliteObservations(one.satellite(), one.glonassChannel(), signals));
    }
    return new Epoch(epoch.time(), moved, epoch.restart(), epoch.smoothing());
  }
}
