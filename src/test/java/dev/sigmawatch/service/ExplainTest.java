package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.evidence.Evidence;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Faults of known kinds in the simulated daemon, and what {@code explain} makes of them. */
class ExplainTest {
  @TempDir Path folder;
  private SimulatedDaemon daemon;
  private ScriptedLink link;

  @BeforeEach
  void start() throws IOException {
    daemon = new SimulatedDaemon(folder, "monitor: {station: warn}");
    link = daemon.addStation("ref1", 1);
    daemon.start().run(1800);
  }

  @AfterEach
  void stop() {
    daemon.close();
  }

  private Outcome explain(Object... arguments) {
    daemon.run(1);
    return Outcome.ofCommand(
        Stream.concat(Stream.of("explain", "--state-dir", daemon.stateDir()), Stream.of(arguments))
            .toArray());
  }

  @Test
  void theEvidenceOutlastsARestartAndAgreesWithWhatWasPublished() {
    Satellite victim = daemon.raiseAlarm(link);
    StationReport report = daemon.report();
    SatelliteReport published =
        report.satellites().stream()
            .filter(one -> one.satellite().equals(victim))
            .findFirst()
            .orElseThrow();
    daemon.restart(10);
    Path page = folder.resolve("alarm.html");

    assertThat(explain("--report", page).out())
        .contains(
            "ref1: alarm on " + victim + " at " + report.time(),
            "It is still latched.",
            Text.format(
                "elevation %.1f deg, azimuth %.1f deg, C/N0 %.1f",
                published.angles().elevationDeg(),
                published.angles().azimuthDeg(),
                published.noise().firstCn0DbHz()),
            "Likely cause: code noise on one satellite.");
    assertThat(page)
        .content(StandardCharsets.UTF_8)
        .contains("Likely cause: code noise on one satellite", "Track across the sky");

    Evidence evidence =
        daemon.service().stores().get("ref1").explain(victim, report.time(), null).evidence();
    assertThat(report.time().secondsSince(evidence.rows().get(0).time())).isGreaterThan(1800);
    assertThat(evidence.rows()).extracting(Evidence.Row::time).isSorted().doesNotHaveDuplicates();
    // The simulated noise is 0.7 of nominal until the fault.
    assertThat(evidence.rows().get(20).ratio()).isBetween(0.4, 1.0);
    assertThat(evidence.rows().get(20).othersRatio()).isBetween(0.5, 0.9);
  }

  @Test
  void theCommandInTheLogExplainsThatAlarmAndNamesItsOrigin() {
    Satellite victim = daemon.raiseAlarm(link);
    String modelAndSettings =
        "Model: none in use. Not the default settings: monitor.station is warn";
    daemon.run(1);
    String line =
        daemon.log.stream()
            .filter(one -> one.contains("run: sigmawatch "))
            .findFirst()
            .orElseThrow();

    assertThat(
            Outcome.ofCommand((Object[]) line.split("run: sigmawatch ")[1].split(" "))
                .out()
                .replaceAll("\\s+", " "))
        .contains(
            "alarm on " + victim,
            "station ref1 in the state folder " + daemon.stateDir(),
            modelAndSettings);
    assertThat(explain("--monitor", "range").err()).contains("no alarm by the monitor range");
  }

  @Test
  void noiseOnAllSatellitesIsTheWholeSite() {
    link.simulator().setFaults(List.of(Fault.parse("all:nominal=4@0")));
    daemon.runUntil(report -> !report.alarms().isEmpty());

    assertThat(explain().out()).contains("Likely cause: the whole site.");
  }

  @Test
  void aFallOfSignalStrengthIsAWeakSignal() {
    Satellite victim = link.simulator().highestFor(120).get(0);
    link.editEpochs(
        epoch ->
            new Epoch(
                epoch.time(),
                epoch.satellites().stream()
                    .map(one -> one.satellite().equals(victim) ? weakened(one) : one)
                    .toList(),
                false,
                epoch.smoothing()));
    daemon.raiseAlarm(link);

    assertThat(explain().out())
        .contains("Likely cause: a weak signal.", "The C/N0 of its first signal fell from");
  }

  private static SatelliteObservations weakened(SatelliteObservations satellite) {
    return new SatelliteObservations(
        satellite.satellite(),
        satellite.glonassChannel(),
        satellite.observations().stream()
            .map(
                one ->
                    new Observation(
                        one.signal(),
                        one.codeMeters(),
                        one.phaseCycles(),
                        one.cn0DbHz() - 8,
                        one.slip(),
                        false))
            .toList());
  }

  @Test
  void anEarlierAlarmIsFoundByItsTimeOrItsSatellite() {
    Satellite first = daemon.raiseAlarm(link);
    GpsTime firstTime = daemon.report().time();
    daemon.reset("all");
    Satellite second = link.simulator().highestFor(120).get(1);
    link.simulator().setFaults(List.of(Fault.parse(second + ":nominal=8@0")));
    daemon.runUntil(report -> report.alarms().contains(second));

    assertThat(explain().out()).contains("alarm on " + second);
    assertThat(explain(first).out()).contains("alarm on " + first, "It was reset at", "repaired");
    assertThat(explain("--at", firstTime.plusSeconds(-30).toCalendar()).out())
        .contains("alarm on " + first);
  }

  @Test
  void whatCannotBeExplainedIsSaidPlainly() throws IOException {
    assertThat(explain().err()).contains("no alarm is journalled");
    assertThat(explain("ref1").err()).contains("goes after --station");

    daemon.raiseAlarm(link);
    assertThat(explain("station").err()).contains("no alarm on station is journalled");
    Path file;
    try (Stream<Path> files = Files.list(daemon.stateDir().resolve("stations/ref1/evidence"))) {
      file = files.findFirst().orElseThrow();
    }
    Files.writeString(file, "rubble");
    assertThat(explain().err()).contains("the file is damaged");
    Files.delete(file);
    assertThat(explain().out()).contains("alarm on", "No evidence is kept");
  }
}
