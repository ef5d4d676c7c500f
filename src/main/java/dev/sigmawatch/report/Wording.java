package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.DesignStudy;
import dev.sigmawatch.integrity.Risk;
import java.math.BigDecimal;
import java.math.MathContext;

/** How findings write counts, numbers, durations and sentences. */
final class Wording {
  private Wording() {}

  /** As in "1 alarm" and "2 alarms". */
  static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Turns a log message into a sentence. A first word that may be a file's name keeps its case. */
  static String sentence(String clause) {
    String opened =
        clause.matches("(?s)(the|a|an|no|there|with|at|for|files|skipped) .*")
            ? Character.toUpperCase(clause.charAt(0)) + clause.substring(1)
            : clause;
    return opened.endsWith(".") ? opened : opened + ".";
  }

  /** A share as a percentage, rounded down so that 100.0% means all. */
  static String percent(double share) {
    return Text.format("%.1f%%", Math.floor(1000 * share + 1e-9) / 10);
  }

  static String duration(double seconds) {
    if (!Double.isFinite(seconds)) {
      return "-";
    }
    double hours = seconds / Risk.SECONDS_PER_HOUR;
    if (hours < 2) {
      return seconds < 120 ? digits(seconds, 3) + " s" : digits(seconds / 60, 3) + " min";
    }
    if (hours < 1000) {
      return digits(hours, 4) + " h";
    }
    double years = seconds / DesignStudy.SECONDS_PER_YEAR;
    return years < 2 ? digits(hours / 24, 3) + " days" : digits(years, 3) + " years";
  }

  /** To so many significant digits, without an exponent unless it is very large or small. */
  static String digits(double value, int count) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    if (value >= 1e10 || (value > 0 && value < 1e-4)) {
      return Text.format("%.2e", value);
    }
    return new BigDecimal(value, new MathContext(count)).stripTrailingZeros().toPlainString();
  }
}
