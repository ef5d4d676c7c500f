package dev.sigmawatch.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Browser;
import dev.sigmawatch.testing.Outcome;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HtmlReportIT {
  private static final String MARKUP = "</script><img src=x onerror=alert(1)>&amp;<!--";

  @TempDir Path folder;

  @Test
  void reportsDrawFromOneFileAndShowMarkupAsText() {
    Path design = folder.resolve("design.html");
    assertThat(Outcome.ofJar("design", "--report", design).status()).isZero();
    Path awkward = folder.resolve("awkward.html");
    awkwardReport().writeHtml(awkward, new Provenance(List.of()));

    Path crowded = folder.resolve("crowded.html");
    crowdedReport().writeHtml(crowded, new Provenance(List.of()));
    try (Browser browser = new Browser()) {
      ChartLabels labels = new ChartLabels(browser);
      browser.open(design.toUri());
      browser.awaitText("figure:last-child .legend", ".*CUSUM monitor");
      assertThat(browser.texts("h2").get(0)).isEqualTo("The integrity budget is met");
      assertThat(browser.texts("canvas")).hasSize(5);
      assertThat(browser.texts("figcaption"))
          .filteredOn(text -> text.startsWith("Figure"))
          .hasSize(3);

      browser.open(awkward.toUri());
      browser.awaitText(".legend", ".*or more");
      assertThat(browser.texts("h1, h2, p:not(.empty), dt, dd, li, th, td, figcaption"))
          .filteredOn(text -> text.contains("script"))
          .hasSize(14)
          .containsOnly(MARKUP, MARKUP + ".");
      assertThat(browser.texts(".legend button")).contains(MARKUP);
      assertThat(browser.texts("canvas")).hasSize(1);
      assertThat(browser.texts(".empty")).containsExactly("Nothing to draw.");
      assertThat(browser.texts(".sky > path")).containsExactly("2.00 from 3 samples");
      assertThat(browser.consoleProblems()).isEmpty();

      for (int width : List.of(1280, 360)) {
        browser.resize(width, 900);
        browser.open(design.toUri());
        assertThat(labels.overlaps()).isEmpty();
        browser.open(crowded.toUri());
        assertThat(labels.overlaps()).isEmpty();
        assertThat(labels.texts())
            .anyMatch(text -> text.endsWith(" 45.0"))
            .filteredOn(text -> text.matches("(Limit|Fault) number ."))
            .hasSize(8);
      }
    }
  }

  /** Close rules in both directions, marks along them, and axes with long ticks. */
  private static Document crowdedReport() {
    Chart chart =
        new Chart("Crowded", Axis.linear("x").from(0).to(100), Axis.linear("y").from(0).to(50));
    for (int i = 0; i < 4; i++) {
      chart.horizontal("Limit number " + i, 47 + i).vertical("Fault number " + i, 90 + i);
    }
    chart.marks(
        "Alarm",
        IntStream.range(0, 20).mapToDouble(i -> 5 * i).toArray(),
        IntStream.range(0, 20).mapToDouble(i -> 40 - i % 3).toArray(),
        IntStream.range(0, 20).mapToObj(i -> "G%02d 45.0".formatted(i)).toList());
    double[] wide = {1e-14, 1e-7};
    Document document = new Document("Crowded", Document.Tone.GOOD, "Crowded");
    document
        .body()
        .figures(
            chart,
            new Chart("Ticks", Axis.log("x"), Axis.linear("Long ticks"))
                .line("a", wide, new double[] {-0.00125, 0.00125}));
    return document;
  }

  /** Markup in every string, a chart without data, and values that cannot be drawn. */
  private static Document awkwardReport() {
    double[] wild = {Double.NaN, 0, 1, Double.POSITIVE_INFINITY, -1, 1e30};
    SkyMap sky = new SkyMap(MARKUP, MARKUP);
    List.of(2, -2, 2).forEach(value -> sky.add(-1, 90, value));
    Document document = new Document(MARKUP, Document.Tone.BAD, MARKUP);
    document.explanation().paragraph(MARKUP);
    document.warn(MARKUP + ".");
    document
        .body()
        .facts(List.of(List.of(MARKUP, MARKUP)))
        .heading(MARKUP)
        .paragraph(MARKUP)
        .bullets(List.of(MARKUP))
        .table(new Section.Table(List.of(MARKUP), List.of(List.of(MARKUP))))
        .figures(
            new Chart(MARKUP, Axis.time(), Axis.log(MARKUP)),
            new Chart(MARKUP, Axis.linear(MARKUP), Axis.log(MARKUP))
                .line(MARKUP, wild, wild)
                .marks("other", wild, wild)
                .horizontal(MARKUP, Double.NaN),
            sky);
    return document;
  }
}
