package dev.sigmawatch.config;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds the key that a misspelt one was meant to be. */
final class Spelling {
  private static final int MAX_EDITS = 2;
  private static final int MIN_STEM_CHARS = 4;

  private Spelling() {}

  /** The known word within two edits, else one that differs only by an ending such as a unit. */
  static @Nullable String nearest(String typed, List<String> known) {
    String word = typed.toLowerCase(Locale.ROOT).replace('-', '_');
    String best = null;
    int fewest = MAX_EDITS + 1;
    for (String candidate : known) {
      int edits = edits(word, candidate);
      if (edits < fewest && edits < candidate.length()) {
        best = candidate;
        fewest = edits;
      }
    }
    if (best != null || word.length() < MIN_STEM_CHARS) {
      return best;
    }
    return known.stream()
        .filter(candidate -> candidate.startsWith(word) || word.startsWith(candidate))
        .findFirst()
        .orElse(null);
  }

  /** The Levenshtein distance. */
  private static int edits(String from, String to) {
    int[] row = new int[to.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j < row.length; j++) {
        int replace = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
