package dev.sigmawatch.format.rinex;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Signal;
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

  /** The types listed for one system, their declared count, and the file and line of that count. */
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
      types = resolveWrongCount(listing);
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
   * The types to use when the declared count differs from the list. A count that is too low is
   * harmless, unless it changes how many lines a satellite has. One that is too high is refused,
   * because the missing type is unknown.
   */
  private List<String> resolveWrongCount(Listing listing) {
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
      throw new BadInputException(cause + "; correct the count");
    }
    // The Hatanaka compressor wrote as many fields as the count declares.
    List<String> used = file.compact() ? listing.types.subList(0, listing.declared) : listing.types;
    notices.accept(
        Notice.warning(
            "rinex_type_count", Text.printable(cause + "; " + used.size() + " are read")));
    return used;
  }

  /**
   * Where the values of one signal are among a satellite's observation types; {@link #ABSENT} for
   * one that the file lacks. In version 2 a band has one phase, which its signals share.
   */
  record SignalColumns(Signal signal, int code, int phase, int strength) {
    static final int ABSENT = -1;

    /**
     * Version 2 code types and their signals, best first within a band. Version 2 does not say how
     * a signal was tracked, so the letters are the usual ones. Version 2.12 gives the civil signals
     * a letter in place of the band, and a phase of their own.
     */
    private static String version2Codes(Constellation constellation) {
      return switch (constellation) {
        case GPS -> "CA=1C C1=1C P1=1W CB=1X P2=2W CC=2X C2=2X C5=5X";
        case GLONASS -> "CA=1C C1=1C P1=1P P2=2P CD=2C C2=2C";
        case GALILEO -> "C1=1X C5=5X C7=7X C8=8X C6=6X";
        case BEIDOU -> "C2=2I C7=7I C6=6I";
        case QZSS -> "CA=1C C1=1C CB=1X CC=2X C2=2X C5=5X C6=6X";
      };
    }

    static List<SignalColumns> ofVersion2(Constellation constellation, List<String> types) {
      List<SignalColumns> found = new ArrayList<>();
      for (String entry : version2Codes(constellation).split(" ", -1)) {
        int code = types.indexOf(entry.substring(0, 2));
        Signal signal = Signal.of(entry.substring(3));
        // A letter code whose own phase is not listed shares that of its band.
        char suffix = types.contains("L" + entry.charAt(1)) ? entry.charAt(1) : entry.charAt(3);
        if (code != ABSENT && found.stream().noneMatch(other -> other.signal.equals(signal))) {
          found.add(
              new SignalColumns(
                  signal, code, types.indexOf("L" + suffix), types.indexOf("S" + suffix)));
        }
      }
      return found;
    }

    static List<SignalColumns> of(Constellation constellation, List<String> types, RinexType file) {
      List<SignalColumns> found = new ArrayList<>();
      List<Signal> seen = new ArrayList<>();
      // Writers that kept an old version number call B1C 1X too, but then list B1I beside it.
      boolean oldBand1 =
          file.hundredths() < 304 && types.stream().noneMatch(type -> type.matches("C(2.|1[IQ])"));
      for (String type : types) {
        String name = type.isEmpty() ? "" : type.substring(1);
        Signal signal = signal(constellation, name, oldBand1);
        if (signal != null && "CL".indexOf(type.charAt(0)) >= 0 && !seen.contains(signal)) {
          seen.add(signal);
          found.add(
              new SignalColumns(
                  signal,
                  types.indexOf("C" + name),
                  types.indexOf("L" + name),
                  types.indexOf("S" + name)));
        }
      }
      return found;
    }

    /** BeiDou B1I was band 1 in version 3.02. Band 1 has been B1C, 14 MHz away, since 3.04. */
    private static @Nullable Signal signal(
        Constellation constellation, String name, boolean oldBand1) {
      boolean b1i =
          constellation == Constellation.BEIDOU
              && (name.equals("1I") || name.equals("1Q") || (name.equals("1X") && oldBand1));
      return Signal.parse(b1i ? "2" + name.charAt(1) : name);
    }
  }
}
