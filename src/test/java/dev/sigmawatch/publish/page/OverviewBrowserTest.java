package dev.sigmawatch.publish.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.Statuses;
import dev.sigmawatch.testing.Browser;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Forty stations, of which the 30th has a latched alarm and the 35th has never sent a byte. */
class OverviewBrowserTest {
  private static final String HEADLINE = "39 of 40 stations available, 1 with an alarm";

  private static Browser browser;
  private static ServedPage served;

  @BeforeAll
  static void start() {
    browser = new Browser();
    served =
        new ServedPage(
            IntStream.rangeClosed(1, 40).mapToObj(OverviewBrowserTest::station).toList(), null);
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
      served.close();
    }
  }

  private static StationStatus station(int number) {
    Statuses station = new Statuses("north-airfield-" + number).mode(Mode.SIMULATED);
    return switch (number) {
      case 1 -> station.verticalLevel(9.9678).next();
      case 30 -> station.alarm("G07").next();
      case 35 -> station.linkDown().beforeData();
      default -> station.next();
    };
  }

  @ParameterizedTest
  @ValueSource(ints = {1280, 390})
  void theAlarmIsNamedMarkedAndOnTheFirstScreen(int width) throws IOException {
    open(width);
    browser.screenshot("overview-" + width);

    assertThat(browser.texts("#explanation").get(0))
        .startsWith("In alarm: north-airfield-30 (alarm: G07). Unavailable: north-airfield-35.");
    assertThat(names()).startsWith("north-airfield-35", "north-airfield-30", "north-airfield-1");
    assertThat(browser.texts(".alarmed:not(.good) .flag")).containsExactly("alarm: G07");
    assertThat(measure(".alarmed .flag", "getBoundingClientRect().bottom")).isLessThan(700);
    assertThat(browser.texts("#mode")).containsExactly("Simulated data, not for flight");
    assertThat(browser.texts("#overview-rows tr.bad").get(0)).doesNotContain("assured");
    assertThat(browser.texts("#overview-rows .good").get(0)).contains("9.97 m");

    assertThat(measure(".alarmed a", "offsetHeight")).as("a name on one line").isLessThan(30);
    assertThat(measure("html", "scrollWidth")).isLessThanOrEqualTo(width);
    assertThat(measure("#overview .scroll", "scrollWidth"))
        .isEqualTo(measure("#overview .scroll", "clientWidth"));
    assertThat(browser.consoleProblems()).isEmpty();

    browser.element("#explanation a").click();
    browser.awaitText("#station-name", "north-airfield-30");
  }

  @Test
  void sortFilterAndScrollOutliveReloadBackAndTheLinkToAllStations() {
    open(390);
    browser.element("#overview-header button").click();
    browser.element("#overview-header button").click();
    browser.element("#filter").sendKeys("field");
    browser.script("scrollTo(0, 400)");
    await().atMost(Duration.ofSeconds(30)).until(() -> browser.address().contains("scroll=400"));

    browser.reload();
    assertViewIsKept();
    browser.element("#overview-rows tr:nth-child(20) a").click();
    browser.awaitText("#station-name", "north-airfield-21");
    browser.back();
    assertViewIsKept();
    browser.element("#overview-rows tr:nth-child(20) a").click();
    browser.awaitText("#all-stations", "All stations");
    browser.element("#all-stations").click();
    assertViewIsKept();
  }

  @Test
  void aFilterThatMatchesNothingSaysSoAsText() {
    open(1280);
    browser.element("#filter").sendKeys("<b>south");

    assertThat(names()).isEmpty();
    assertThat(browser.texts("#no-stations"))
        .containsExactly("No station's name contains “<b>south”.");
  }

  private static void open(int width) {
    browser.resize(width, 700);
    browser.open(served.address());
    browser.awaitText("#headline", HEADLINE);
  }

  private static void assertViewIsKept() {
    browser.awaitText("#headline", HEADLINE);
    assertThat(names()).startsWith("north-airfield-40", "north-airfield-39");
    assertThat(browser.element("#filter").getDomProperty("value")).isEqualTo("field");
    assertThat(measure("html", "scrollTop")).isEqualTo(400);
  }

  private static List<String> names() {
    return browser.texts("#overview-rows a");
  }

  private static int measure(String selector, String property) {
    Object pixels =
        browser.script("return document.querySelector(arguments[0])." + property, selector);
    return ((Number) pixels).intValue();
  }
}
