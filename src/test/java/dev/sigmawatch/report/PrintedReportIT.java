package dev.sigmawatch.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.report.PrintedPdf.Box;
import dev.sigmawatch.testing.Browser;
import dev.sigmawatch.testing.Outcome;
import java.awt.Rectangle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The three reports on A4 paper, from a light and a dark screen, and on a phone. */
class PrintedReportIT {
  /** Of the 34 points that the report asks for, less rounding. */
  private static final int MARGIN_POINTS = 32;

  /** A chart from its title's corner to its canvas's far corner, in points. */
  private record Card(String title, int width, int height, String lastTick) {
    boolean isTitle(Box box) {
      // Poppler keeps ligatures, and a long title takes two lines.
      String line = Normalizer.normalize(box.text(), Normalizer.Form.NFKC).strip();
      return box.bold() && (title.equals(line) || (line.length() > 30 && title.startsWith(line)));
    }

    Box placedAt(Box titleBox) {
      Rectangle place = new Rectangle(titleBox.place().x, titleBox.place().y, width, height);
      return new Box(titleBox.page(), titleBox.paper(), place, true, title);
    }
  }

  @TempDir static Path folder;
  private static Browser browser;

  @BeforeAll
  static void makeReports() {
    Path day = folder.resolve("day.rtcm3");
    Path model = folder.resolve("site.yaml");
    run("simulate", "--systems", "C", "--interval", 30, "--duration", 86_400, "--out", day);
    run("calibrate", day, "--out", model, "--report", report("calibrate"));
    run("replay", day, "--model", model, "--campaign", "--onsets", 1, "--report", report("replay"));
    run("design", "--buffer-ratio", 2, "--report", report("design"));
    browser = new Browser();
  }

  @AfterAll
  static void closeBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  private static void run(Object... arguments) {
    Outcome outcome = Outcome.ofCommand(arguments);
    assertThat(outcome.status()).as(outcome.err()).isZero();
  }

  private static Path report(String command) {
    return folder.resolve(command + ".html");
  }

  private static void open(String command, String scheme, int widthPixels) {
    browser.devTools(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    browser.devTools(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", widthPixels, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    browser.open(report(command).toUri());
    browser.awaitText(".legend button", ".+");
  }

  private static PrintedPdf print(String command, String scheme) throws IOException {
    open(command, scheme, 1280);
    Map<String, Object> printed =
        browser.devTools("Page.printToPDF", Map.of("paperWidth", 8.27, "paperHeight", 11.69));
    Path file = Files.createDirectory(folder.resolve(command + "-" + scheme)).resolve("report.pdf");
    return new PrintedPdf(
        Files.write(file, Base64.getDecoder().decode((String) printed.get("data"))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"replay", "calibrate", "design"})
  void everyChartPrintsWholeUnderItsTitleAndTheSameFromADarkScreen(String command)
      throws IOException, InterruptedException {
    PrintedPdf light = print(command, "light");
    List<Box> boxes = light.boxes().stream().filter(box -> !box.place().isEmpty()).toList();
    for (Box box : boxes) {
      Rectangle printable = new Rectangle(box.paper());
      printable.grow(-MARGIN_POINTS, -MARGIN_POINTS);
      assertThat(printable.contains(box.place())).as("%s", box).isTrue();
    }
    List<Card> cards = cardsOnPaper();
    assertThat(cards).hasSizeGreaterThanOrEqualTo(5);
    int next = 0;
    List<Box> printedCards = new ArrayList<>();
    for (Card card : cards) {
      while (!card.isTitle(boxes.get(next))) {
        next++;
      }
      Box printed = card.placedAt(boxes.get(next++));
      assertThat(printedCards).as("the cards under %s", card).noneMatch(printed::overlaps);
      printedCards.add(printed);
      assertThat(boxes.stream().filter(printed::overlaps).map(Box::text))
          .as("%s", card)
          .contains(card.lastTick());
    }

    List<int[]> lightPages = light.pixels();
    assertThat(print(command, "dark").pixels()).containsExactlyElementsOf(lightPages);
    assertThat(browser.consoleProblems()).isEmpty();
  }

  /**
   * Measures each chart's card as it is laid out for paper, and notes the last tick of its x axis.
   */
  private static List<Card> cardsOnPaper() {
    List<?> cards =
        (List<?>)
            browser.script(
"""
const ticks = new Map();
const fillText = CanvasRenderingContext2D.prototype.fillText;
CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
  if (this.textBaseline === "top" && /^\\d/.test(text)) ticks.set(this.canvas, text);
  fillText.call(this, text, x, y);
};
dispatchEvent(new Event("beforeprint"));
return Promise.resolve().then(() => [...document.querySelectorAll("figure:has(canvas)")].map((figure) => {
  const canvas = figure.querySelector("canvas");
  const title = figure.querySelector("figcaption");
  const [from, to] = [title.getBoundingClientRect(), canvas.getBoundingClientRect()];
  return [title.textContent, to.right - from.left, to.bottom - from.top, ticks.get(canvas)];
}));
""");
    return cards.stream()
        .map(card -> (List<?>) card)
        .map(
            card ->
                new Card(
                    (String) card.get(0),
                    points(card.get(1)),
                    points(card.get(2)),
                    (String) card.get(3)))
        .toList();
  }

  private static int points(Object pixels) {
    return (int) (((Number) pixels).doubleValue() * 72 / 96);
  }

  @ParameterizedTest
  @ValueSource(strings = {"replay", "calibrate", "design"})
  void nothingIsCutOffOnAPhone(String command) {
    open(command, "light", 390);
    assertThat(
            (List<?>)
                browser.script(
                    "return [...document.querySelectorAll('html, .card, td, dd, .chart')]"
                        + ".filter(e => e.scrollWidth > e.clientWidth + 1)"
                        + ".map(e => e.innerText.slice(0, 80))"))
        .isEmpty();
  }
}
