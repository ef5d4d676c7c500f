package dev.sigmawatch.publish.page;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import dev.sigmawatch.testing.Browser;
import dev.sigmawatch.testing.RunningDaemon;
import dev.sigmawatch.testing.ScriptedCaster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

class OperatorPageIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";
  private static final String LOST = "No contact with the daemon";

  private Browser browser;

  @BeforeEach
  void startBrowser() {
    browser = new Browser();
  }

  @AfterEach
  void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void followsTheDemoFromWarmUpThroughAnAlarmToItsEnd() {
    try (RunningDaemon demo = RunningDaemon.start("demo")) {
      browser.open("http://127.0.0.1:" + demo.httpPort());
      browser.script("window.neverReloaded = true");
      browser.awaitText("#headline", "Available.*");
      browser.awaitText("#gauges .value", "\\d+\\.\\d\\d m");

      browser.awaitText("#approach-rows .signed", "available, assured");
      browser.awaitText("#approach-rows b", "\\d+\\.\\d\\d m");

      String satellite = browser.awaitText("#satellite-rows .bad button", "[A-Z]\\d\\d");
      browser.awaitText("#journal-rows tr", ".*alarm" + satellite + ".* over \\d+ Explain");
      browser.element("[data-satellite=" + satellite + "] button").sendKeys(Keys.ENTER);
      browser.awaitText("#satellite-title", "History of " + satellite);
      browser.awaitText("#satellite-note", "\\d+ tested samples");
      assertThat(browser.texts("#satellite canvas, #levels canvas")).hasSize(3);
      assertThat(browser.consoleProblems()).isEmpty();

      demo.terminate();
      assertStale();
      assertThat(browser.script("return window.neverReloaded")).isEqualTo(true);
      // The browser itself logs each connection that breaks or is refused.
      assertThat(browser.consoleProblems()).allMatch(line -> line.contains("net::ERR_"));
    }
  }

  @Test
  void listsStationsShowsMarkupAsTextAndNoticesAFrozenDaemon(@TempDir Path folder)
      throws IOException {
    try (ScriptedCaster receiver = new ScriptedCaster();
        ScriptedCaster silent = new ScriptedCaster();
        RunningDaemon daemon = startTwoStations(folder, receiver, silent)) {
      ScriptedCaster.Client link = receiver.accept();
      SimulatedStream stream =
          new SimulatedStream(new Simulator(new Scenario()), StreamFormat.RTCM3);
      link.send(stream.next()).send(new RtcmEncoder(1, 7).equipment(new Equipment(MARKUP, "<b>")));
      link.send(stream.next()).send(stream.next());

      browser.open("http://127.0.0.1:" + daemon.httpPort());
      browser.awaitText("#headline", "0 of 2 stations available");
      browser.element("#overview-header button").click();
      assertThat(browser.texts("#overview-rows a")).containsExactly("ref9", "ref10");
      browser.element("#overview-header button").click();
      assertThat(browser.texts("#overview-rows a")).containsExactly("ref10", "ref9");
      browser.element("#filter").sendKeys("9");
      assertThat(browser.texts("#overview-rows a")).containsExactly("ref9");

      browser.element("#overview-rows a").click();
      assertThat(browser.awaitText("#equipment", "<img.*")).startsWith(MARKUP + " · <b>");
      assertThat(browser.texts("#equipment *")).isEmpty();
      browser.awaitText("#stages .bad", "Link.*");
      assertThat(browser.texts("#stages .good, #satellite-rows .good")).isEmpty();
      assertThat(browser.consoleProblems()).isEmpty();

      daemon.signal("STOP");
      assertStale();
      daemon.signal("CONT");
      browser.awaitText("#headline", "Unavailable");
    }
  }

  private void assertStale() {
    browser.awaitText("#headline", LOST);
    assertThat(browser.element("#gauges").getCssValue("filter")).isEqualTo("grayscale(1)");
    assertThat(browser.element("#station").getCssValue("filter")).isEqualTo("grayscale(1)");
  }

  private static RunningDaemon startTwoStations(
      Path folder, ScriptedCaster first, ScriptedCaster second) throws IOException {
    String stations =
        """
        stations:
          - {id: ref9, source: "tcp://127.0.0.1:%d"}
          - {id: ref10, source: "tcp://127.0.0.1:%d"}
        """
            .formatted(first.port(), second.port());
    Path config = Files.writeString(folder.resolve("two.yaml"), stations);
    return RunningDaemon.start(
        "run",
        "--config",
        config,
        "--state-dir",
        folder.resolve("state"),
        "--date",
        Scenario.DEFAULT_START.toCalendar().toLocalDate());
  }
}
