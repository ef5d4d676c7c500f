package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import java.util.ArrayList;
import java.util.List;

/** Lays findings out for a terminal: a verdict, then blocks with a blank line between them. */
final class PlainText {
  private final StringBuilder text = new StringBuilder();

  PlainText(String verdict) {
    line(verdict);
  }

  /** As in "1 alarm" and "2 alarms". */
  static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** A log's clause as a sentence. A first word that may be a file's name keeps its case. */
  static String sentence(String clause) {
    String opened =
        clause.matches("(?s)(the|a|an|no|there|with|at|files|skipped) .*")
            ? Character.toUpperCase(clause.charAt(0)) + clause.substring(1)
            : clause;
    return opened.endsWith(".") ? opened : opened + ".";
  }

  /** Nothing for a table without rows. */
  void table(Table table, int maxRows) {
    if (table.rows().isEmpty()) {
      return;
    }
    List<List<String>> rows =
        new ArrayList<>(table.rows().subList(0, Math.min(maxRows, table.rows().size())));
    rows.add(0, table.header());
    columns(rows);
    if (table.rows().size() > maxRows) {
      line("and " + (table.rows().size() - maxRows) + " more, which --report lists");
    }
  }

  void lines(List<String> lines) {
    if (!lines.isEmpty()) {
      line("");
      lines.forEach(this::line);
    }
  }

  void columns(List<List<String>> rows) {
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

  @Override
  public String toString() {
    return text.toString();
  }
}
