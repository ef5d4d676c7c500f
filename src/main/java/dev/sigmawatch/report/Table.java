package dev.sigmawatch.report;

import java.util.List;

/** Rows of text under a header, for a terminal or for HTML. */
record Table(List<String> header, List<List<String>> rows) {
  /** Adds the table under a heading, unless it is empty. */
  void addTo(HtmlReport report, String heading) {
    if (!rows.isEmpty()) {
      report.heading(heading).table(header, rows);
    }
  }
}
