package dev.sigmawatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.monitor.status.TestedSample;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.pipeline.StationFeed;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** GPS and BeiDou, each thinned to its own seconds. */
class MixedRatesTest {
  private final Bench bench = Bench.live(Bench.quiet().intervalSeconds(1), NoiseModel.DEFAULT);
  private final GpsTime start = bench.simulator.time();
  private final List<StationReport> reports = new ArrayList<>();
  private final StationFeed feed = new StationFeed(bench.monitor, reports::add, notice -> {});
  private final Map<GpsTime, List<Satellite>> measured = new HashMap<>();

  /** Three GPS satellites that stay high, which give no position by themselves. */
  private final List<Satellite> three = new ArrayList<>();

  private void run(int seconds, boolean allGps, IntPredicate gpsAt, IntPredicate beidouAt) {
    for (int step = 0; step < seconds; step++) {
      bench
          .simulator
          .ephemerides()
          .forEach(ephemeris -> feed.accept(new EphemerisMessage(ephemeris)));
      Epoch whole = bench.simulator.next();
      if (three.isEmpty()) {
        chooseThree();
      }
      int second = (int) Math.round(whole.time().secondsSince(start));
      List<SatelliteObservations> sent =
          whole.satellites().stream()
              .filter(
                  one ->
                      one.satellite().constellation() == Constellation.GPS
                          ? gpsAt.test(second) && (allGps || three.contains(one.satellite()))
                          : beidouAt.test(second))
              .toList();
      if (!sent.isEmpty()) {
        measured.put(whole.time(), sent.stream().map(SatelliteObservations::satellite).toList());
        feed.accept(new EpochMessage(new Epoch(whole.time(), sent, false, whole.smoothing())));
      }
    }
  }

  private void chooseThree() {
    Bench.live(Bench.quiet(), NoiseModel.DEFAULT).step(epoch -> epoch).satellites().stream()
        .filter(one -> one.satellite().constellation() == Constellation.GPS)
        .filter(one -> one.angles().elevationDeg() > 25)
        .limit(3)
        .forEach(one -> three.add(one.satellite()));
  }

  private List<StationReport> reportsFrom(int second) {
    return reports.stream().filter(report -> report.time().secondsSince(start) >= second).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "false,1,10,0,10",
    "false,5,10,0,10",
    "false,1,30,0,30",
    "true,1,30,0,1",
    "true,2,2,1,1",
    "false,2,2,1,2",
    "true,5,5,1,4",
    "false,5,5,4,5",
    "true,2,3,0,2",
    "false,3,5,0,5",
    "true,20,20,1,19"
  })
  void serviceIsSteadyAndEachSystemIsTested(
      boolean allGps, int gpsSeconds, int beidouSeconds, int beidouOffset, int longestStep) {

    run(800, allGps, at -> at % gpsSeconds == 0, at -> at % beidouSeconds == beidouOffset);

    List<StationReport> warm = reportsFrom(330);
    assertThat(warm).allMatch(StationReport::available);
    for (int i = 1; i < warm.size(); i++) {
      StationReport before = warm.get(i - 1);
      assertThat(warm.get(i).time().secondsSince(before.time()))
          .isLessThanOrEqualTo(longestStep)
          .isLessThan(before.facts().epochLifetimeSeconds());
    }
    for (StationReport report : reports) {
      assertThat(report.satellites())
          .map(SatelliteReport::satellite)
          .isSubsetOf(measured.get(report.time()));
    }
    List<Satellite> tested =
        reports.stream()
            .flatMap(report -> report.samples().stream())
            .map(TestedSample::satellite)
            .toList();
    assertThat(tested).filteredOn(three.get(0)::equals).hasSize(3);
    assertThat(tested)
        .filteredOn(one -> one.constellation() == Constellation.BEIDOU)
        .hasSizeGreaterThan(15);
  }

  @Test
  void aFaultBetweenTwoReportsIsReportedAtItsOwnEpoch() {
    run(403, false, at -> true, at -> at % 10 == 0);
    assertThat(bench.monitor.report().available()).isTrue();
    bench.fault(three.get(0) + ":step=100");
    run(1, false, at -> true, at -> false);

    assertThat(reportsFrom(401)).singleElement().matches(report -> !report.available());
  }

  @Test
  void whenTheSlowSystemStopsTheStationIsUnavailableFromItsFirstMissedTurn() {
    run(401, false, at -> true, at -> at % 10 == 0);
    run(40, false, at -> true, at -> false);

    assertThat(reportsFrom(401)).hasSize(31).noneMatch(StationReport::available);
  }

  @Test
  void aSystemThatBeginsToFailDoesNotLengthenTheLifeOfAReport() {
    run(400, false, at -> true, at -> true);
    run(200, false, at -> true, at -> at % 8 == 0);

    assertThat(reportsFrom(400))
        .hasSize(200)
        .allMatch(report -> report.facts().epochLifetimeSeconds() == 2.5);
  }
}
