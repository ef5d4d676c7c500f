package dev.sigmawatch.format.rinex;

import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.VirtualStation;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The header records of an observation file. Events within the file can change them. */
final class ObservationHeader {
  static final int MAX_TYPES = 250;

  /** GPS time minus BeiDou time. */
  static final int BEIDOU_LAG_SECONDS = 14;

  /** Version 2 has one list of types for all systems. */
  private static final char ALL_SYSTEMS = '*';

  /**
   * The observation types of one system.
   *
   * @param divisors the scale factor of each type
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Layout(int typeCount, List<SignalColumns> signals, double[] divisors) {}

  private final RinexType type;
  private final Lines lines;
  private final ReceiverListener listener;
  private final Map<Character, List<String>> types = new HashMap<>();
  private final Map<Character, Integer> declaredCounts = new HashMap<>();
  private final Map<String, Integer> scaleFactors = new HashMap<>();
  private final Map<Constellation, Layout> layouts = new EnumMap<>(Constellation.class);
  private final int[] glonassChannels = new int[Satellite.MAX_NUMBER + 1];
  private char typesSystem = ALL_SYSTEMS;
  private char scaleSystem;
  private int scaleFactor = 1;
  private String timeSystem;
  private Equipment equipment = Equipment.UNKNOWN;
  private Equipment announced = Equipment.UNKNOWN;

  ObservationHeader(RinexType type, Lines lines, ReceiverListener listener) {
    this.type = type;
    this.lines = lines;
    this.listener = listener;
    this.timeSystem = type.system() == 'R' ? "GLO" : type.system() == 'C' ? "BDT" : "GPS";
    Arrays.fill(glonassChannels, SatelliteObservations.NO_CHANNEL);
  }

  /** Ends the header and gives the reader of what follows it. */
  Records records() {
    apply();
    EpochBuilder epochs = new EpochBuilder(this, type, lines, listener);
    return type.compact()
        ? new CompactRecords(type, lines, this, epochs)
        : new PlainRecords(type, lines, this, epochs);
  }

  void accept(Columns line) throws DamagedRecordException {
    Label label = Label.of(line);
    switch (label) {
      case RECEIVER -> equipment = new Equipment(label.field(line, 20, 20), equipment.antenna());
      case ANTENNA -> equipment = new Equipment(equipment.receiver(), label.field(line, 20, 20));
      case MARKER_TYPE -> {
        if (line.text(0, 20).equals("NON_PHYSICAL")) {
          listener.onNotice(VirtualStation.declaredBy("its " + label));
        }
      }
      case POSITION -> readPosition(line);
      case TYPES_VERSION_2 -> readTypes(line, ALL_SYSTEMS);
      case TYPES -> readTypes(line, line.at(0));
      case SCALE_FACTOR -> readScaleFactors(line);
      case FIRST_OBSERVATION -> readTimeSystem(line.text(44, 14));
      case GLONASS_CHANNELS -> readGlonassChannels(line);
      default -> {}
    }
  }

  /** People type this record by hand, so its columns are not insisted on. */
  private void readPosition(Columns line) throws DamagedRecordException {
    String[] words = line.text(0, 56).split(" +|(?<=[0-9])(?=-)", -1);
    if (words.length < 3) {
      return;
    }
    try {
      Ecef position =
          new Ecef(
              Double.parseDouble(words[0]),
              Double.parseDouble(words[1]),
              Double.parseDouble(words[2]));
      if (position.isOnEarth()) {
        listener.onPosition(position);
      }
    } catch (NumberFormatException e) {
      throw line.notANumber(0, 42);
    }
  }

  private void readTypes(Columns line, char system) throws DamagedRecordException {
    if (!line.isBlank(0, 6)) {
      int count = line.integer(1, 5);
      if (count < 0 || count > MAX_TYPES) {
        throw lines.refusal(count + " observation types are declared; the limit is " + MAX_TYPES);
      }
      typesSystem = system;
      declaredCounts.put(system, count);
      types.put(system, new ArrayList<>());
    }
    List<String> listed = types.get(typesSystem);
    if (listed == null) {
      throw new DamagedRecordException("the observation types lack their count");
    }
    int width = system == ALL_SYSTEMS ? 6 : 4;
    int count = declaredCounts.getOrDefault(typesSystem, 0);
    for (int from = 6; from + width <= Label.COLUMN && listed.size() < count; from += width) {
      if (!line.isBlank(from, width)) {
        listed.add(line.text(from, width));
      }
    }
  }

  /** A factor without a list of types is stored under the system's letter alone. */
  private void readScaleFactors(Columns line) throws DamagedRecordException {
    if (line.at(0) != ' ') {
      scaleSystem = line.at(0);
      scaleFactor = Math.max(1, line.integer(2, 4));
      if (line.integer(8, 2) == 0) {
        scaleFactors.put(String.valueOf(scaleSystem), scaleFactor);
      }
    }
    for (int from = 11; from < 58 && !line.isBlank(from, 3); from += 4) {
      scaleFactors.put(scaleSystem + line.text(from, 3), scaleFactor);
    }
  }

  private void readTimeSystem(String name) throws DamagedRecordException {
    if (List.of("GPS", "GAL", "QZS", "IRN", "GLO", "UTC", "BDT", "BDS").contains(name)) {
      timeSystem = name;
    } else if (!name.isEmpty()) {
      throw new DamagedRecordException("the time system '" + name + "' is unknown");
    }
  }

  private void readGlonassChannels(Columns line) throws DamagedRecordException {
    for (int from = 4; from < Label.COLUMN && line.at(from) == 'R'; from += 7) {
      int number = line.integer(from + 1, 2);
      int channel = line.integer(from + 3, 3);
      boolean valid = !line.isBlank(from + 3, 3) && channel >= -7 && channel <= 6;
      if (valid && Satellite.isValidNumber(number)) {
        glonassChannels[number] = channel;
      }
    }
  }

  /** Puts the records accepted so far into force. */
  void apply() {
    if (types.isEmpty()) {
      throw lines.refusal("the header lists no observation types");
    }
    for (Constellation constellation : Constellation.values()) {
      char system = type.isVersion2() ? ALL_SYSTEMS : constellation.letter();
      List<String> listed = types.get(system);
      if (listed == null) {
        continue;
      }
      int declared = declaredCounts.getOrDefault(system, 0);
      if (listed.size() != declared) {
        throw lines.refusal(
            "the header declares " + declared + " observation types but lists " + listed.size());
      }
      layouts.put(constellation, layoutOf(constellation, listed));
    }
    if (!equipment.equals(announced)) {
      announced = equipment;
      listener.onEquipment(equipment);
    }
  }

  private Layout layoutOf(Constellation constellation, List<String> listed) {
    String letter = String.valueOf(constellation.letter());
    double[] divisors = new double[listed.size()];
    for (int i = 0; i < divisors.length; i++) {
      divisors[i] =
          scaleFactors.getOrDefault(letter + listed.get(i), scaleFactors.getOrDefault(letter, 1));
    }
    return new Layout(
        listed.size(),
        type.isVersion2()
            ? SignalColumns.ofVersion2(constellation, listed)
            : SignalColumns.of(constellation, listed, type),
        divisors);
  }

  /** Null for a system whose types the header does not list. */
  @Nullable Layout layout(Constellation constellation) {
    return layouts.get(constellation);
  }

  /** The number of types that every satellite of a version 2 file has. */
  int version2TypeCount() {
    return declaredCounts.getOrDefault(ALL_SYSTEMS, 0);
  }

  int glonassChannel(Satellite satellite) {
    return satellite.constellation() == Constellation.GLONASS
        ? glonassChannels[satellite.number()]
        : SatelliteObservations.NO_CHANNEL;
  }

  GpsTime toGpsTime(LocalDateTime tag) {
    return switch (timeSystem) {
      case "GLO", "UTC" -> GpsTime.ofUtc(tag.toInstant(ZoneOffset.UTC));
      case "BDT", "BDS" -> GpsTime.ofCalendar(tag).plusSeconds(BEIDOU_LAG_SECONDS);
      default -> GpsTime.ofCalendar(tag);
    };
  }
}
