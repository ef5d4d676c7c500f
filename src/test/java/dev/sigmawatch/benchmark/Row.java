package dev.sigmawatch.benchmark;

import dev.sigmawatch.diagnostic.Text;

/** One line of the table of results. */
record Row(String work, String target, String measured, String verdict) {
  static final String HEADER = "| Work | Target | Measured | Met |\n|---|---|---|---|";

  static Row of(String work, String target, boolean met, String pattern, Object... figures) {
    return new Row(work, target, Text.format(pattern, figures), met ? "yes" : "**no**");
  }

  Row unjudged() {
    return new Row(work, target, measured, "");
  }

  /** The label goes before the work. */
  String markdown(String label) {
    return "| " + label + String.join(" | ", work, target, measured, verdict) + " |";
  }
}
