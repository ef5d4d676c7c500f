package dev.sigmawatch.format.rinex;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Constellation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The observation types of each system and their scale factors. People edit these records, so they
 * are read as words, whatever their columns.
 */
final class ObservationTypes {
  static final int MAX_TYPES = 250;

  /** Version 2 has one list of types for all systems. */
  private static final char ALL_SYSTEMS = '*';

  /** The system's letter, if the version has one, and the count. */
  private static final Pattern LIST_START =
      Pattern.compile("(?:([A-Z])(?= |[0-9]+ ))? *([0-9]{0,6})");

  /** The factor and the count. */
  private static final Pattern FACTOR_START = Pattern.compile("([0-9]{1,6})(?: +[0-9]+)?");

  /**
   * The observation types of one system.
   *
   * @param divisors the scale factor of each type
   */
  @SuppressWarnings("ArrayRecordComponent")
  record TypeLayout(int typeCount, List<SignalColumns> signals, double[] divisors) {}

  /** A list, with its count and the place of that. */
  private record Listing(String where, int declared, List<String> types) {}

  private final RinexType file;
  private final Lines lines;
  private final Consumer<Notice> notices;
  private final Map<Character, Listing> listings = new HashMap<>();

  /** By system and type. A factor for all types is stored under the system alone. */
  private final Map<String, Integer> scaleFactors = new HashMap<>();

  private @Nullable Listing open;
  private char scaleSystem = ALL_SYSTEMS;
  private int scaleFactor = 1;

  ObservationTypes(RinexType file, Lines lines, Consumer<Notice> notices) {
    this.file = file;
    this.lines = lines;
    this.notices = notices;
  }

  void readTypes(Label label, Columns line) throws DamagedRecordException {
    String text = label.textBefore(line);
    Matcher start = LIST_START.matcher(text);
    boolean lettered = label == Label.TYPES;
    if (start.lookingAt()
        && (lettered
            ? start.group(1) != null && !line.isBlank(0, 4)
            : start.group(1) == null && start.end() > 0)) {
      int count = start.group(2).isEmpty() ? 0 : Integer.parseInt(start.group(2));
      if (count > MAX_TYPES) {
        throw lines.refusal(count + " observation types are declared; the limit is " + MAX_TYPES);
      }
      open = new Listing(lines.where(), count, new ArrayList<>());
      listings.put(lettered ? text.charAt(0) : ALL_SYSTEMS, open);
      text = text.substring(start.end());
    }
    if (open == null) {
      throw new DamagedRecordException("the observation types lack their count");
    }
    open.types.addAll(words(text));
    if (open.types.size() > MAX_TYPES) {
      throw lines.refusal("more than " + MAX_TYPES + " observation types are listed");
    }
  }

  void readScaleFactors(Label label, Columns line) {
    String text = label.textBefore(line);
    if (label == Label.SCALE_FACTOR && line.at(0) != ' ') {
      scaleSystem = line.at(0);
      text = text.isEmpty() ? text : text.substring(1).strip();
    }
    Matcher start = FACTOR_START.matcher(text);
    boolean starts = start.lookingAt();
    if (starts) {
      scaleFactor = Math.max(1, Integer.parseInt(start.group(1)));
    }
    List<String> types = words(starts ? text.substring(start.end()) : text);
    if (starts && types.isEmpty()) {
      scaleFactors.put(String.valueOf(scaleSystem), scaleFactor);
    }
    types.stream()
        .filter(type -> type.length() <= 3 && scaleFactors.size() < 10 * MAX_TYPES)
        .forEach(type -> scaleFactors.put(scaleSystem + type, scaleFactor));
  }

  private static List<String> words(String text) {
    return text.isBlank() ? List.of() : List.of(text.strip().split("\\s+", -1));
  }

  boolean isEmpty() {
    return listings.isEmpty();
  }

  /** Null for a system whose types are not listed. */
  @Nullable TypeLayout layout(Constellation constellation) {
    char system = file.isVersion2() ? ALL_SYSTEMS : constellation.letter();
    Listing listing = listings.get(system);
    if (listing == null) {
      return null;
    }
    List<String> types = listing.types;
    if (types.size() != listing.declared) {
      types = mended(listing);
      listings.put(system, new Listing(listing.where, types.size(), new ArrayList<>(types)));
    }
    double[] divisors = new double[types.size()];
    int common = scaleFactors.getOrDefault(String.valueOf(system), 1);
    for (int i = 0; i < divisors.length; i++) {
      divisors[i] = scaleFactors.getOrDefault(system + types.get(i), common);
    }
    return new TypeLayout(
        types.size(),
        file.isVersion2()
            ? SignalColumns.ofVersion2(constellation, types)
            : SignalColumns.of(constellation, types, file),
        divisors);
  }

  /**
   * A count that is too low is harmless, unless it changes how many lines a satellite has. With one
   * that is too high, nothing tells which type is missing from the list.
   */
  private List<String> mended(Listing listing) {
    int listed = listing.types.size();
    String cause =
        Text.format(
            "%s: the header declares %d observation types but lists %d",
            listing.where, listing.declared, listed);
    boolean otherLineCount =
        file.isVersion2()
            && !file.compact()
            && PlainRecords.version2Lines(listed) != PlainRecords.version2Lines(listing.declared);
    if (listed < listing.declared || otherLineCount) {
      throw new BadInputException(cause + "; mend the count");
    }
    // The compressor went by the count.
    List<String> used = file.compact() ? listing.types.subList(0, listing.declared) : listing.types;
    notices.accept(
        Notice.warning(
            "rinex_type_count", Text.printable(cause + "; " + used.size() + " are read")));
    return used;
  }
}
