package dev.sigmawatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Protection;
import dev.sigmawatch.integrity.RangeError;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.replay.Replay;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the epoch checks cost on real, healthy data, against the paper's levels without them. */
class EpochChecksOnHealthyDataTest {
  private static final double ALERT_LIMIT_METERS = 35;

  /** Its range was 40 m off its broadcast orbit that day, at BELE and at DGAR alike. */
  private static final String FAULTY_ON_DAY_10 = "range R11";

  @ParameterizedTest
  @ValueSource(strings = {"NYA1", "ESBC", "BELE", "DGAR", "GARL"})
  void littleIsWithheldAndNoAvailabilityIsLost(String station) {
    Recorded first;
    Recorded rest;
    if (station.equals("NYA1")) {
      first = Recorded.nya1(124);
      rest = Recorded.nya1(127);
    } else {
      Recorded whole = station.equals("GARL") ? Recorded.of("days/garl") : Recorded.named(station);
      first = whole.half(0);
      rest = whole.half(1);
    }
    List<StationReport> reports = new ArrayList<>();
    new Replay(
            MonitorSettings.DEFAULTS,
            IntegritySettings.DEFAULTS,
            first.calibrate().model(),
            null,
            List.of())
        .run(rest, reports::add, notice -> {});

    List<SatelliteReport> measured =
        reports.stream()
            .flatMap(report -> report.satellites().stream())
            .filter(one -> one.noise() != null)
            .toList();
    double withheld =
        measured.stream().filter(one -> one.state() == SatelliteState.WITHHELD).count()
            / (double) measured.size();
    List<Double> levels = sortedLevels(reports, EpochChecksOnHealthyDataTest::levelMeters);
    List<Double> unchecked =
        sortedLevels(reports, EpochChecksOnHealthyDataTest::uncheckedLevelMeters);
    double lostPoints = 100.0 * (unchecked.size() - levels.size()) / reports.size();
    double lostAtLimit = 100.0 * (withinLimit(unchecked) - withinLimit(levels)) / reports.size();
    double rise = Trials.median(levels) / Trials.median(unchecked) - 1;
    List<String> alarms =
        reports.stream()
            .flatMap(report -> report.events().stream())
            .filter(
                event ->
                    event.type() == MonitorEvent.Type.ALARM
                        && event.detector().matches("range|quiet"))
            .map(event -> event.detector() + " " + event.satellite())
            .toList();
    Trials.report(
        "%s: %.3f%% withheld, availability down %.2f points (%.2f at 35 m), median VPL up %.2f%%, alarms %s",
        station, 100 * withheld, lostPoints, lostAtLimit, 100 * rise, alarms);
    assertThat(withheld).isLessThan(0.002);
    assertThat(lostPoints).isLessThan(0.1);

    assertThat(alarms).isSubsetOf(FAULTY_ON_DAY_10);
  }

  private static List<Double> sortedLevels(
      List<StationReport> reports, Function<StationReport, Double> level) {
    return reports.stream().map(level).filter(Double::isFinite).sorted().toList();
  }

  private static long withinLimit(List<Double> levels) {
    return levels.stream().filter(meters -> meters <= ALERT_LIMIT_METERS).count();
  }

  private static double levelMeters(StationReport report) {
    return report.available() ? report.levels().verticalMeters() : Double.POSITIVE_INFINITY;
  }

  /** The paper's level, with every withheld satellite that has a constant put back. */
  private static double uncheckedLevelMeters(StationReport report) {
    Protection protection = new Protection(null, report.facts().integrityCase());
    for (SatelliteReport one : report.satellites()) {
      if (one.state() == SatelliteState.OK
          || (one.state() == SatelliteState.WITHHELD && !Double.isNaN(one.noise().noiseMeters()))) {
        protection.add(
            one.satellite().constellation(),
            one.angles(),
            one.pairFactor(),
            one.forStation().sigmaMeters(),
            new RangeError(0, 0));
      }
    }
    return !protection.solve() || report.stationAlarm()
        ? Double.POSITIVE_INFINITY
        : protection.verticalMeters();
  }
}
