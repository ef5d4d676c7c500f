package dev.sigmawatch.report;

import dev.sigmawatch.testing.Browser;
import java.util.List;
import java.util.Map;

/** Records the box of every text that the browser draws on a canvas, axes included. */
final class ChartLabels {
  /** A canvas is cleared before each drawing, so only the texts of the last one are kept. */
  private static final String RECORDER =
      """
      const context = CanvasRenderingContext2D.prototype;
      const { fillText, clearRect } = context;
      context.clearRect = function (...area) {
        this.canvas.texts = [];
        clearRect.apply(this, area);
      };
      context.fillText = function (text, x, y) {
        const size = this.measureText(text);
        const corners = [
          { x: x - size.actualBoundingBoxLeft, y: y - size.actualBoundingBoxAscent },
          { x: x + size.actualBoundingBoxRight, y: y + size.actualBoundingBoxDescent },
        ].map((corner) => this.getTransform().transformPoint(corner));
        const [left, right] = corners.map((corner) => corner.x).sort((a, b) => a - b);
        const [top, bottom] = corners.map((corner) => corner.y).sort((a, b) => a - b);
        (this.canvas.texts ??= []).push({ text: String(text), left, right, top, bottom });
        fillText.call(this, text, x, y);
      };
      """;

  private static final String OVERLAPS =
      """
      return [...document.querySelectorAll("canvas")].flatMap(({ texts = [], width, height }) =>
        texts.flatMap((a, i) => [
          ...(a.left < 0 || a.top < 0 || a.right > width || a.bottom > height
            ? [a.text + " is cut off"] : []),
          ...texts.slice(0, i)
            .filter((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
            .map((b) => a.text + " covers " + b.text),
        ]));
      """;

  private final Browser browser;

  /** Call before opening a page. */
  ChartLabels(Browser browser) {
    this.browser = browser;
    browser.devTools(
        "Page.addScriptToEvaluateOnNewDocument", Map.of("source", "{" + RECORDER + "}"));
  }

  List<String> texts() {
    return strings(
        "return [...document.querySelectorAll('canvas')].flatMap(c => c.texts ?? []).map(t => t.text)");
  }

  /** A line for each text that covers another or leaves its canvas. */
  List<String> overlaps() {
    return strings(OVERLAPS);
  }

  private List<String> strings(String script) {
    // Two frames, so that the charts have followed a change of size.
    browser.script(
        "return new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
    return ((List<?>) browser.script(script)).stream().map(String::valueOf).toList();
  }
}
