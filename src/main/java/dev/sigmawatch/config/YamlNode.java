package dev.sigmawatch.config;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.notation.Durations;
import dev.sigmawatch.notation.Numbers;
import dev.sigmawatch.source.SourceUri;
import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A value in a YAML file. Each accessor returns what was asked for or throws a {@link
 * BadInputException} that names file, line and setting. Accessors ending in "Or" take a default.
 */
public final class YamlNode {
  sealed interface Value {}

  record Absent() implements Value {}

  record Null() implements Value {}

  /** Empty for a key with nothing after its colon. */
  record Scalar(String text) implements Value {}

  record Sequence(List<YamlNode> items) implements Value {}

  record Mapping(Map<String, YamlNode> entries) implements Value {}

  private static final int MAX_QUOTED_CHARS = 40;

  private final Path file;
  private final int line;
  private final String name;
  private final Value value;

  YamlNode(Path file, int line, String name, Value value) {
    this.file = file;
    this.line = line;
    this.name = name;
    this.value = value;
  }

  /** The root of a file, which is absent if the file holds only comments. */
  public static YamlNode read(Path file) {
    return YamlTree.parse(file, YamlText.bytes(file));
  }

  public int line() {
    return line;
  }

  /** False for a missing key and for {@code null}. */
  public boolean isPresent() {
    return !(value instanceof Absent) && !isNull();
  }

  /** True only where the file says {@code null} or {@code ~}. */
  public boolean isNull() {
    return value instanceof Null;
  }

  /** The value of a key, or a node that is not present. */
  public YamlNode get(String key) {
    YamlNode child = entries().get(key);
    return child != null ? child : new YamlNode(file, line, childName(name, key), new Absent());
  }

  /** Refuses every key but these, and returns this node. */
  public YamlNode allowKeys(String... keys) {
    List<String> known = List.of(keys);
    for (Map.Entry<String, YamlNode> entry : entries().entrySet()) {
      if (!known.contains(entry.getKey())) {
        String nearest = Spelling.nearest(entry.getKey(), known);
        throw new BadInputException(
            Text.format(
                "%s:%d: unknown key %s%s; %s",
                file,
                entry.getValue().line,
                quote(entry.getKey()),
                name.isEmpty() ? "" : " in " + name,
                nearest != null
                    ? "did you mean '" + nearest + "'?"
                    : "the keys here are " + String.join(", ", known)));
      }
    }
    return this;
  }

  boolean isMapping() {
    return value instanceof Mapping;
  }

  /** The keys and values in file order; none if the node is not present. */
  public Map<String, YamlNode> entries() {
    if (value instanceof Mapping mapping) {
      return Collections.unmodifiableMap(mapping.entries());
    }
    if (isEmpty()) {
      return Map.of();
    }
    throw error("expected 'key: value' lines, with a space after each colon");
  }

  /**
   * The items of a list; none if the node is not present. A single value counts as a list of one.
   */
  public List<YamlNode> items() {
    if (value instanceof Sequence sequence) {
      return Collections.unmodifiableList(sequence.items());
    }
    if (value instanceof Mapping) {
      throw error("expected a list; start each item with '- '");
    }
    return isEmpty() ? List.of() : List.of(this);
  }

  /** A single value as it was typed, never empty. */
  public String text() {
    if (value instanceof Scalar scalar && !scalar.text().isBlank()) {
      return scalar.text().strip();
    }
    if (value instanceof Absent) {
      throw error("this setting is required");
    }
    throw error(
        value instanceof Scalar || isNull()
            ? "the value is missing"
            : "expected a single value, not a list or further keys");
  }

  /** A finite number within the limits, both included. */
  public double number(double min, double max) {
    return within(parse(Numbers::parse), min, max);
  }

  /** A duration such as 200, 90s or 5m, in seconds within the limits. */
  public double seconds(double min, double max) {
    return within(parse(Durations::parseSeconds), min, max);
  }

  public double secondsOr(double fallback, double min, double max) {
    return isPresent() ? seconds(min, max) : fallback;
  }

  /** The number that this value stands for, if it is finite and within the limits. */
  double within(double number, double min, double max) {
    if (!(number >= min && number <= max) || Double.isInfinite(number)) {
      throw error(quote(text()) + " is out of range; use " + plain(min) + " to " + plain(max));
    }
    return number;
  }

  public double numberOr(double fallback, double min, double max) {
    return isPresent() ? number(min, max) : fallback;
  }

  public int integer(int min, int max) {
    double number = number(min, max);
    if (number != Math.rint(number)) {
      throw error(quote(text()) + " is not a whole number");
    }
    return (int) number;
  }

  public int integerOr(int fallback, int min, int max) {
    return isPresent() ? integer(min, max) : fallback;
  }

  public boolean flagOr(boolean fallback) {
    if (!isPresent()) {
      return fallback;
    }
    return switch (text().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw error(quote(text()) + " is neither true nor false");
    };
  }

  /** The constant of the default's enum that the value names, in any case. */
  public <E extends Enum<E>> E choiceOr(E fallback) {
    if (!isPresent()) {
      return fallback;
    }
    E[] choices = fallback.getDeclaringClass().getEnumConstants();
    for (E choice : choices) {
      if (choice.name().equalsIgnoreCase(text())) {
        return choice;
      }
    }
    String names = Arrays.toString(choices).toLowerCase(Locale.ROOT);
    throw error(quote(text()) + " is not one of " + names.substring(1, names.length() - 1));
  }

  /** The folder that relative paths start from. */
  Path folder() {
    return file.toAbsolutePath().normalize().resolveSibling("");
  }

  /** A path, relative to the file's folder unless it starts with / or ~/. */
  public Path path() {
    String text = text();
    if (!text.startsWith("~/") && SourceUri.isUri(text, folder())) {
      throw error("expected the name of a file or folder, not a URI or a login");
    }
    try {
      return text.startsWith("~/")
          ? Path.of(System.getProperty("user.home"), text.substring(2))
          : folder().resolve(text).normalize();
    } catch (InvalidPathException e) {
      throw error("not a usable path (" + e.getReason() + "); is the locale set to UTF-8?");
    }
  }

  public @Nullable Path pathOrNull() {
    return isPresent() ? path() : null;
  }

  /** Applies a parser to the text, and adds file and line to its error. */
  public <T> T parse(Function<String, T> parser) {
    String text = text();
    try {
      return parser.apply(text);
    } catch (BadInputException e) {
      throw error(Text.cause(e));
    }
  }

  /** An error about this value, for the caller to throw. */
  public BadInputException error(String problem) {
    return new BadInputException(
        file + ":" + line + ": " + (name.isEmpty() ? "" : name + ": ") + problem);
  }

  /** Text from the file for a message, unless it may hold a password. */
  public static String quote(String text) {
    return mayHoldPassword(text) ? "(not shown)" : Text.quote(text);
  }

  static String childName(String parent, String key) {
    String shown =
        mayHoldPassword(key) || key.length() > MAX_QUOTED_CHARS ? "..." : Text.printable(key);
    return parent.isEmpty() ? shown : parent + "." + shown;
  }

  private static boolean mayHoldPassword(String text) {
    return text.indexOf('@') >= 0 || text.indexOf(':') >= 0 || text.indexOf('=') >= 0;
  }

  private boolean isEmpty() {
    return !isPresent() || (value instanceof Scalar scalar && scalar.text().isEmpty());
  }

  private static String plain(double limit) {
    if (Double.isInfinite(limit)) {
      return String.valueOf(limit);
    }
    BigDecimal exact = BigDecimal.valueOf(limit).stripTrailingZeros();
    return Math.abs(exact.scale()) > 8
        ? exact.toString().toLowerCase(Locale.ROOT)
        : exact.toPlainString();
  }

  /** Finds the key that a misspelt one was meant to be. */
  private static final class Spelling {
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
}
