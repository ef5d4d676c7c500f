package dev.sigmawatch.publish.page;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.publish.Statuses;
import dev.sigmawatch.store.JournalEntry;
import dev.sigmawatch.testing.Browser;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** One station's page in a real browser. */
class StationBrowserTest {
  private static Browser browser;

  private final Statuses station = new Statuses("ref1");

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

  @Test
  void eightTabsAllLoadTheirChartsAndStayLive() {
    try (ServedPage served = new ServedPage(List.of(station.next()), null);
        Browser own = new Browser()) {
      List<String> tabs = new ArrayList<>();
      for (int i = 0; i < 8; i++) {
        tabs.add(own.openTab(served.address()));
        own.awaitText("#levels .legend button", "VPL");
      }

      served.page().onStatus(station.alarm("G07").next());
      for (String tab : tabs) {
        own.turnTo(tab);
        own.awaitText("#causes li", "G07 is in alarm.*");
      }
    }
  }

  @Test
  void aTokenInTheAddressLoadsTheChartsAndAChangedTokenIsNamed() throws IOException {
    try (ServedPage served = new ServedPage(List.of(station.next()), "first")) {
      browser.open(served.address().replace("//", "//name:first@"));
      browser.awaitText("#headline", "Available, assured");
      browser.awaitText("#levels .legend button", "VPL");

      served.changeToken("second");
      browser.awaitText("#headline", "The daemon refuses the token");
      browser.screenshot("token-changed");
      assertThat(browser.element("#station").getCssValue("filter")).isEqualTo("grayscale(1)");

      browser.open(served.address().replace("//", "//name:second@"));
      browser.awaitText("#headline", "Available, assured");
    }
  }

  @Test
  void theOverviewKeepsItsViewAndLinksWithATokenInTheAddress() {
    try (ServedPage served =
        new ServedPage(List.of(station.next(), new Statuses("ref2").next()), "secret")) {
      browser.open(served.address().replace("//", "//name:secret@"));
      browser.awaitText("#headline", "2 of 2 stations available");
      browser.element("#filter").sendKeys("2");
      assertThat(browser.address()).endsWith("?filter=2");

      browser.element("#overview-rows a").click();
      browser.awaitText("#levels .legend button", "VPL");
    }
  }

  @Test
  void eachDetectorHasItsColumnOrItsFact() {
    try (ServedPage served = new ServedPage(List.of(station.next()), null)) {
      browser.open(served.address());
      browser.awaitText("#headline", "Available, assured");

      assertThat(browser.texts("#satellite-header th"))
          .endsWith("CUSUM, of\u00a030", "Fast, of\u00a045");
      assertThat(browser.texts("[data-satellite=G02] .sum")).containsExactly("1.9", "12.3");
      assertThat(browser.texts("#case-facts > div")).contains("Station monitor2.5 of 46excludes");
    }
  }

  @Test
  void aLatchedStationAlarmAndRepeatedJournalEntriesShowWhileTheLinkIsDown() throws IOException {
    station.stationAlarm().linkDown().lifetime(Duration.ZERO);
    try (ServedPage served = new ServedPage(List.of(station.next()), null)) {
      JournalEntry reset =
          new JournalEntry.Reset(1, Instant.now(), Satellite.parse("G07"), false, "cable", null);
      served.page().restoreJournal("ref1", List.of(reset, reset));

      browser.open(served.address());
      browser.awaitText("#causes", "No observations.*refused.*The station's alarm is latched.*");
      browser.awaitText("#stages .bad", "Monitors.*station alarm.*");
      browser.screenshot("station-alarm-link-down");
      assertThat(browser.texts("#journal-rows tr")).hasSize(2);
    }
  }
}
