package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.publish.page.ServedPage;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.testing.Browser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a browser and a scrape show of the simulated daemon, whose clock stands still meanwhile. */
class DaemonPageTest {
  private static Browser browser;

  @TempDir Path folder;
  private SimulatedDaemon daemon;
  private ScriptedLink link;
  private ServedPage served;

  @BeforeAll
  static void startBrowser() {
    browser = new Browser();
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @AfterEach
  void stop() {
    daemon.close();
    if (served != null) {
      served.close();
    }
  }

  @Test
  void anAlarmIsExplainedAfterARestart() throws IOException {
    start("monitor: {station: warn}").run(1800);
    Satellite victim = daemon.raiseAlarm(link);
    SatelliteReport published = satellite(victim);
    daemon.restart(10);
    openPage();

    browser.awaitText("#journal-rows button", "Explain");
    browser.element("#journal-rows button").click();
    browser.awaitText("#evidence-cause", "Likely cause: code noise on one satellite");
    assertThat(browser.texts("#evidence-findings li").get(0))
        .contains(
            Text.format("elevation %.0f", Math.floor(published.angles().elevationDeg())),
            Text.format("azimuth %.0f", Math.floor(published.angles().azimuthDeg())),
            Text.format("C/N0 %.0f", Math.floor(published.noise().firstCn0DbHz())));
    assertThat(browser.texts("#evidence canvas")).hasSize(5);
    browser.screenshot("evidence");
    assertThat(browser.consoleProblems()).allMatch(line -> line.contains("net::ERR_"));
  }

  @Test
  void theVerdictGivesTheFiguresOfWarmUpAlertLimitAndLateness() throws IOException {
    start("integrity: {vertical_alert_limit_m: 1}").run(60);
    openPage();
    browser.awaitText("#causes b", "Too few .* tested yet: about 1[34]\\d s left\\.");

    daemon.runUntil(report -> report.reasons().equals(List.of(Reason.ALERT_LIMIT)));
    browser.awaitText("#causes b", ".*alert limit: VPL \\d+\\.\\d\\d m against 1\\.00 m\\.");

    link.delay(9);
    daemon.run(20);
    browser.awaitText("#causes b", "The observations arrive late: .*9\\.0 s.*");
  }

  @Test
  void withheldAndExcludedSatellitesAreNamed() throws IOException {
    start("").runUntilAvailable();
    List<Satellite> inUse =
        daemon.report().satellites().stream()
            .filter(one -> one.state() == SatelliteState.OK)
            .map(SatelliteReport::satellite)
            .toList();
    Satellite excluded = inUse.get(0);
    Satellite faulty = inUse.get(1);
    openPage();
    daemon.exclude(excluded, null);
    link.simulator()
        .setFaults(
            List.of(Fault.parse(faulty + ":step=200@" + (int) link.simulator().elapsedSeconds())));
    daemon.runUntil(report -> satellite(faulty).state() == SatelliteState.WITHHELD);
    String check = satellite(faulty).withheldBy().wireName();

    browser.awaitText("[data-satellite=" + faulty + "] .signed", "withheld: " + check);
    browser.awaitText("[data-satellite=" + excluded + "] .signed", "excluded");
    browser.awaitText("#causes b", excluded + " is excluded by an operator\\.");
    browser.awaitText("#journal-rows tr", ".*exclude" + excluded + ".*");
    browser.screenshot("withheld");
    assertThat(served.scrape())
        .contains(
            "sigmawatch_satellites_withheld{check=\"" + check + "\",station=\"ref1\"} 1.0",
            "sigmawatch_satellites{state=\"excluded\",station=\"ref1\"} 1.0",
            "sigmawatch_range_check{station=\"ref1\"} 1.0",
            "sigmawatch_delay_seconds{station=\"ref1\"} 0.");
  }

  @Test
  void lostAndOrphanedLatchesAreShownAndAResetAcknowledgesTheLoss() throws IOException {
    start(LiveReceiver.QUICK_MONITOR).runUntilAvailable();
    Satellite latched = daemon.raiseAlarm(link);
    daemon.stop();
    Path stations = daemon.stateDir().resolve("stations");
    Files.move(stations.resolve("ref1"), stations.resolve("old-name"));
    Files.writeString(Files.createDirectory(stations.resolve("ref1")).resolve("state.bin"), "?");
    daemon.start().runUntilAvailable();
    openPage();

    browser.awaitText("[data-cause=latches_lost]", ".*may have been lost.*");
    browser.awaitText("#notices .warn", ".*'old-name' is not configured.*" + latched + ".*");
    browser.screenshot("stored-state");
    assertThat(served.scrape())
        .contains(
            "sigmawatch_latches_lost{station=\"ref1\"} 1.0", "sigmawatch_orphaned_stations 1.0");

    daemon.reset("all");
    browser.awaitText("#journal-rows .signed", "reset");
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> browser.texts("[data-cause=latches_lost]").isEmpty());
  }

  @Test
  void theHistoryPanelGivesTheOutagesOfTheChosenPeriod() throws IOException {
    daemon =
        new SimulatedDaemon(
            folder, "approaches: [{id: rwy27, heading_deg: 270, vertical_alert_limit_m: 16}]");
    link =
        daemon.addStation(
            "ref1",
            30,
            new Scenario().noiseRatio(0.7).satellites(14).systems(List.of(Constellation.BEIDOU)),
            Path.of("src/main/resources/dev/sigmawatch/service/demo-model.yaml"));
    daemon.start().run(600);
    daemon.restart(24 * 3600).run(3 * 3600);
    link.gap(600);
    daemon.run(1200);
    openPage();

    browser.awaitText(
        "[data-service=station] p", "Unavailable for: daemon down 2[01].\\d h .*no data.*");
    browser.element("#outage-periods [value=week]").click();
    browser.awaitText("[data-service=station] p", "Unavailable for: daemon down 24.0 h .*");
    browser.awaitText("[data-service=station] dd", "3, 2 unforeseen");
    browser.awaitText("[data-service=rwy27] p", ".*alert limit.*");
    browser.element("#outage-list summary").click();
    browser.awaitText("#outage-rows tr", "2025-01-06 00:10:00Station24.[01] hdaemon down.*");
    browser.script("document.getElementById('outages').scrollIntoView()");
    browser.screenshot("history");
    browser.resize(390, 800);
    browser.script("document.getElementById('outages').scrollIntoView()");
    browser.screenshot("history-phone");
    browser.resize(1280, 900);
    assertThat(browser.consoleProblems()).allMatch(line -> line.contains("net::ERR_"));
  }

  private SimulatedDaemon start(String yaml) throws IOException {
    daemon = new SimulatedDaemon(folder, yaml);
    link = daemon.addStation("ref1", 1);
    return daemon.start();
  }

  private void openPage() {
    served =
        new ServedPage(
            List.of(daemon.status()), null, daemon.service().storedState(), daemon.clock);
    daemon.observe(served);
    browser.open(served.address());
  }

  private SatelliteReport satellite(Satellite wanted) {
    return daemon.report().satellites().stream()
        .filter(one -> one.satellite().equals(wanted))
        .findFirst()
        .orElseThrow();
  }
}
