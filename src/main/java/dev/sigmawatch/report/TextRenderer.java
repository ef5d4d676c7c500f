package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.report.Section.Table;
import java.util.ArrayList;
import java.util.List;

/**
 * Lays a document out for a terminal, with a blank line between blocks. Warnings and advice come
 * last, where they stay on the screen.
 */
final class TextRenderer {
  private final StringBuilder text = new StringBuilder();

  private TextRenderer() {}

  static String render(Document document) {
    TextRenderer renderer = new TextRenderer();
    renderer.line(document.verdict() + ".");
    document.explanation().blocks().forEach(renderer::block);
    document.body().blocks().forEach(renderer::block);
    renderer.lines(document.warnings());
    renderer.lines(document.advice());
    return renderer.text.toString();
  }

  private void block(Section.Block block) {
    if (block instanceof Section.Heading heading) {
      lines(List.of("== " + heading.text()));
    } else if (block instanceof Section.Paragraph paragraph) {
      lines(wrapped(paragraph.text()));
    } else if (block instanceof Section.Bullets bullets) {
      lines(bullets.items());
    } else if (block instanceof Section.Facts facts) {
      columns(facts.rows());
    } else if (block instanceof Table table) {
      table(table);
    }
  }

  /** Made printable first, so that a line break in the text cannot start a line. */
  private static List<String> wrapped(String paragraph) {
    return Text.printable(paragraph).replaceAll("(.{1,100})( |$)", "$1\n").lines().toList();
  }

  private void table(Table table) {
    int shown = Math.min(table.terminalRows(), table.rows().size());
    List<List<String>> rows = new ArrayList<>(table.rows().subList(0, shown));
    rows.add(0, table.header());
    columns(rows);
    if (table.rows().size() > shown) {
      line("and " + (table.rows().size() - shown) + " more, which --report lists");
    }
  }

  private void lines(List<String> lines) {
    if (!lines.isEmpty()) {
      line("");
      lines.forEach(this::line);
    }
  }

  private void columns(List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int column = 0; column < widths.length; column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    line("");
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        line.append(row.get(column))
            .append(" ".repeat(widths[column] - row.get(column).length() + 2));
      }
      line(line.toString().stripTrailing());
    }
  }

  private void line(String line) {
    text.append(Text.printable(line)).append('\n');
  }
}
