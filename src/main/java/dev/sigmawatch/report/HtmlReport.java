package dev.sigmawatch.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.sigmawatch.assets.Assets;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.diagnostic.Version;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * One HTML file that needs nothing from outside: a verdict, then blocks in the order they are
 * added. Every string is shown as text, whatever it holds.
 */
public final class HtmlReport {
  /** In the order of their imports, so that they can be joined into one module. */
  private static final List<String> MODULES =
      List.of("dom.js", "format.js", "scales.js", "drawing.js", "chart.js", "sky.js", "report.js");

  private static final Pattern NUMERIC_CELL = Pattern.compile("[-+−<>≤≥]? ?\\d.{0,16}|-|any");

  private static final String DOCUMENT =
      """
      <!doctype html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; \
      style-src 'unsafe-inline'; script-src 'sha256-%s' 'sha256-%s'">
      <link rel="icon" href="data:,">
      <title>%s</title>
      <style>%s</style>
      </head>
      <body>
      <main class="report">
      <h1>%3$s</h1>
      %s<footer>Made by sigmawatch %s. Charts by uPlot, © Leon Sorokin, MIT licence.</footer>
      </main>
      <script>%s</script>
      <script type="module">%s</script>
      </body>
      </html>
      """;

  /** The colour and sign of a verdict. */
  public enum Tone {
    GOOD,
    /** Done, with something that the reader should look into. */
    WARN,
    BAD
  }

  private final String title;
  private final Tone tone;
  private final String verdict;
  private final List<String> explanations = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final StringBuilder body = new StringBuilder();

  /** Starts a report with what its reader must see first. */
  public HtmlReport(String title, Tone tone, String verdict, String explanation) {
    this.title = title;
    this.tone = tone;
    this.verdict = verdict;
    explain(explanation);
  }

  /** Adds a paragraph to the verdict, unless it is empty. */
  HtmlReport explain(String text) {
    if (!text.isEmpty()) {
      explanations.add(text);
    }
    return this;
  }

  /**
   * Lists a warning under the verdict, once, whenever it is added. The verdict is then not good.
   */
  public HtmlReport warning(String text) {
    warnings.add(PlainText.sentence(text));
    return this;
  }

  private String verdictSection() {
    Tone shown = tone == Tone.GOOD && !warnings.isEmpty() ? Tone.WARN : tone;
    StringBuilder section = new StringBuilder("<section class=\"verdict ");
    section
        .append(shown.name().toLowerCase(Locale.ROOT))
        .append("\">")
        .append(tagged("h2", verdict));
    if (!warnings.isEmpty()) {
      section.append("<ul class=\"warnings\">");
      warnings.forEach(warning -> section.append(tagged("li", warning)));
      section.append("</ul>\n");
    }
    explanations.forEach(text -> section.append(tagged("p", text)));
    return section.append("</section>\n").toString();
  }

  /** A row of headline figures, given as label, value, label, value and so on. */
  public HtmlReport facts(String... labelsAndValues) {
    body.append("<dl class=\"facts\">");
    for (int i = 0; i < labelsAndValues.length; i += 2) {
      body.append("<div>");
      element("dt", labelsAndValues[i]);
      element("dd", labelsAndValues[i + 1]);
      body.append("</div>");
    }
    body.append("</dl>\n");
    return this;
  }

  public HtmlReport heading(String text) {
    return element("h2", text);
  }

  public HtmlReport paragraph(String text) {
    return element("p", text);
  }

  public HtmlReport bullets(List<String> items) {
    body.append("<ul>");
    items.forEach(item -> element("li", item));
    body.append("</ul>\n");
    return this;
  }

  /** Columns that hold only numbers are set flush right. */
  public HtmlReport table(List<String> header, List<List<String>> rows) {
    String[] attributes = new String[header.size()];
    for (int i = 0; i < attributes.length; i++) {
      int column = i;
      boolean numeric =
          rows.stream().allMatch(row -> NUMERIC_CELL.matcher(row.get(column)).matches());
      attributes[i] = numeric ? " class=\"number\"" : "";
    }
    body.append("<div class=\"card scroll\" tabindex=\"0\"><table><thead>");
    row("th", attributes, header);
    body.append("</thead><tbody>");
    rows.forEach(row -> row("td", attributes, row));
    body.append("</tbody></table></div>\n");
    return this;
  }

  /** Figures side by side, two to a row where there is room. One alone takes the full width. */
  public HtmlReport figures(Figure... figures) {
    body.append("<div class=\"figures\">");
    for (Figure figure : figures) {
      body.append("<figure class=\"card\">");
      element("figcaption", figure.title());
      body.append("<script type=\"application/json\">").append(json(figure));
      body.append("</script></figure>\n");
    }
    body.append("</div>\n");
    return this;
  }

  public String html() {
    String uplot = Assets.read(Assets.UPLOT_SCRIPT);
    StringBuilder joined = new StringBuilder();
    for (String module : MODULES) {
      joined.append(Assets.read(module).replaceAll("(?m)^import [^;]*;\n", ""));
    }
    String script = joined.toString();
    String style =
        Assets.read(Assets.UPLOT_STYLE) + Assets.read("base.css") + Assets.read("report.css");
    return Text.format(
        DOCUMENT,
        scriptHash(uplot),
        scriptHash(script),
        escape(title),
        style,
        verdictSection() + body,
        escape(Version.CURRENT),
        uplot,
        script);
  }

  /** Writes the file, or throws {@link BadInputException}. */
  public void write(Path file) {
    try {
      Files.write(file, html().getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }

  private void row(String tag, String[] attributes, List<String> cells) {
    body.append("<tr>");
    for (int i = 0; i < cells.size(); i++) {
      body.append('<').append(tag).append(attributes[i]).append('>');
      body.append(escape(cells.get(i))).append("</").append(tag).append('>');
    }
    body.append("</tr>\n");
  }

  private HtmlReport element(String tag, String text) {
    body.append(tagged(tag, text));
    return this;
  }

  private static String tagged(String tag, String text) {
    return "<" + tag + ">" + escape(text) + "</" + tag + ">\n";
  }

  private static String escape(String text) {
    return Text.printable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

  private static String json(Figure figure) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      json.writeStartObject();
      figure.writeMembers(json);
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // Otherwise a name could close the script element.
    return text.toString().replace("<", "\\u003c");
  }

  private static String scriptHash(String script) {
    return Base64.getEncoder().encodeToString(sha256(script.getBytes(StandardCharsets.UTF_8)));
  }

  static byte[] sha256(byte[] bytes) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(bytes);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
  }
}
