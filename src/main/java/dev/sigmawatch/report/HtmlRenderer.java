package dev.sigmawatch.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.sigmawatch.assets.Assets;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.diagnostic.Version;
import dev.sigmawatch.report.Section.Table;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Lays a document out as one HTML file that needs nothing from outside. */
final class HtmlRenderer {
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

  private final StringBuilder body = new StringBuilder();

  private HtmlRenderer() {}

  static String render(Document document) {
    HtmlRenderer renderer = new HtmlRenderer();
    renderer.verdict(document);
    renderer.section(document.body());
    return renderer.page(document.title());
  }

  private void verdict(Document document) {
    String tone = document.tone().name().toLowerCase(Locale.ROOT);
    body.append("<section class=\"verdict ").append(tone).append("\">");
    element("h2", document.verdict());
    if (!document.warnings().isEmpty()) {
      list("<ul class=\"warnings\">", document.warnings());
    }
    section(document.explanation());
    document.advice().forEach(advice -> element("p", advice));
    body.append("</section>\n");
  }

  private void section(Section section) {
    for (Section.Block block : section.blocks()) {
      if (block instanceof Section.Heading heading) {
        element("h2", heading.text());
      } else if (block instanceof Section.Paragraph paragraph) {
        element("p", paragraph.text());
      } else if (block instanceof Section.Bullets bullets) {
        list("<ul>", bullets.items());
      } else if (block instanceof Section.Facts facts) {
        facts(facts.rows());
      } else if (block instanceof Table table) {
        table(table.header(), table.rows());
      } else if (block instanceof Section.Figures figures) {
        figures(figures.figures());
      } else if (block instanceof Section.PageOnly pageOnly) {
        Section content = new Section();
        pageOnly.content().accept(content);
        section(content);
      }
    }
  }

  private void facts(List<List<String>> labelsAndValues) {
    body.append("<dl class=\"facts\">");
    for (List<String> fact : labelsAndValues) {
      body.append("<div>");
      element("dt", fact.get(0));
      element("dd", fact.get(1));
      body.append("</div>");
    }
    body.append("</dl>\n");
  }

  private void list(String openingTag, List<String> items) {
    body.append(openingTag);
    items.forEach(item -> element("li", item));
    body.append("</ul>\n");
  }

  /** Columns that hold only numbers are set flush right. */
  private void table(List<String> header, List<List<String>> rows) {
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
  }

  private void figures(List<Figure> figures) {
    body.append("<div class=\"figures\">");
    for (Figure figure : figures) {
      body.append("<figure class=\"card\">");
      element("figcaption", figure.title());
      body.append("<script type=\"application/json\">").append(json(figure));
      body.append("</script></figure>\n");
    }
    body.append("</div>\n");
  }

  private String page(String title) {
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
        body,
        escape(Version.CURRENT),
        uplot,
        script);
  }

  private void row(String tag, String[] attributes, List<String> cells) {
    body.append("<tr>");
    for (int i = 0; i < cells.size(); i++) {
      body.append('<').append(tag).append(attributes[i]).append('>');
      body.append(escape(cells.get(i))).append("</").append(tag).append('>');
    }
    body.append("</tr>\n");
  }

  private void element(String tag, String text) {
    body.append("<" + tag + ">" + escape(text) + "</" + tag + ">\n");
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
    return Base64.getEncoder()
        .encodeToString(sha256().digest(script.getBytes(StandardCharsets.UTF_8)));
  }

  static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
  }
}
