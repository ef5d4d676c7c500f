package dev.sigmawatch.format.rinex;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EquipmentMessage;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.format.ReceiverMessage.VirtualStationMessage;
import dev.sigmawatch.format.rinex.RinexReader.Records;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.orbit.KeplerOrbit;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The header records of an observation file. Events within the file can change them. */
final class RinexHeader {
  /** Header positions are approximate, but those of one site agree to this. */
  private static final double SAME_SITE_METERS = 100;

  private final RinexType type;
  private final Lines lines;
  private final ReceiverListener listener;
  private final ObservationTypes types;
  private final Map<Constellation, ObservationTypes.TypeLayout> layouts =
      new EnumMap<>(Constellation.class);
  private final int[] glonassChannels = new int[Satellite.MAX_NUMBER + 1];

  /** The positions read since the last {@link #apply}. */
  private final List<Ecef> positions = new ArrayList<>();

  private String timeSystem;
  private Equipment equipment = Equipment.UNKNOWN;
  private Equipment announced = Equipment.UNKNOWN;

  RinexHeader(RinexType type, Lines lines, ReceiverListener listener) {
    this.type = type;
    this.lines = lines;
    this.listener = listener;
    this.types = new ObservationTypes(type, lines, listener::notice);
    this.timeSystem = type.system() == 'R' ? "GLO" : type.system() == 'C' ? "BDT" : "GPS";
    Arrays.fill(glonassChannels, SatelliteObservations.NO_CHANNEL);
  }

  /** Ends the header and gives the reader of what follows it. */
  Records records() {
    apply();
    RinexEpochBuilder epochs = new RinexEpochBuilder(this, type, lines, listener);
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
          listener.accept(new VirtualStationMessage("its " + label));
        }
      }
      case POSITION -> readPosition(line);
      case TYPES_VERSION_2, TYPES -> types.readTypes(label, line);
      case SCALE_FACTOR_VERSION_2, SCALE_FACTOR -> types.readScaleFactors(label, line);
      case FIRST_OBSERVATION -> readTimeSystem(line.text(44, 14));
      case GLONASS_CHANNELS -> readGlonassChannels(line);
      default -> {}
    }
  }

  /** People type this record by hand, so its columns are not insisted on. */
  private void readPosition(Columns line) throws DamagedRecordException {
    String[] words = line.text(0, 56).replace(',', '.').split(" +|(?<=[0-9])(?=-)", -1);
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
        positions.add(position);
      }
    } catch (NumberFormatException e) {
      throw line.notANumber(0, 42);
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
      ObservationTypes.TypeLayout layout = types.layout(constellation);
      if (layout != null) {
        layouts.put(constellation, layout);
      }
    }
    announcePosition();
    if (!equipment.equals(announced)) {
      announced = equipment;
      listener.accept(new EquipmentMessage(equipment));
    }
  }

  /**
   * Delivers the header's position. If two positions disagree, neither is delivered, and the
   * position is later computed from the pseudoranges.
   */
  private void announcePosition() {
    if (positions.isEmpty()) {
      return;
    }
    Ecef first = positions.get(0);
    double meters = positions.stream().mapToDouble(first::distanceMeters).max().orElse(0);
    positions.clear();
    listener.accept(
        meters <= SAME_SITE_METERS
            ? PositionMessage.approximate(first)
            : NoticeMessage.warning(
                "rinex_two_positions",
                Text.printable(
                    Text.format(
                        "%s: the header has two positions (%s) that are %.1f km apart, so neither is used; delete the wrong one",
                        lines.where(), Label.POSITION, meters / 1000))));
  }

  /** Null for a system whose types the header does not list. */
  ObservationTypes.@Nullable TypeLayout layout(Constellation constellation) {
    return layouts.get(constellation);
  }

  int glonassChannel(Satellite satellite) {
    return satellite.constellation() == Constellation.GLONASS
        ? glonassChannels[satellite.number()]
        : SatelliteObservations.NO_CHANNEL;
  }

  GpsTime toGpsTime(LocalDateTime tag) {
    return switch (timeSystem) {
      case "GLO", "UTC" -> GpsTime.ofUtc(tag.toInstant(ZoneOffset.UTC));
      case "BDT", "BDS" -> GpsTime.ofCalendar(tag).plusSeconds(KeplerOrbit.BEIDOU_LAG_SECONDS);
      default -> GpsTime.ofCalendar(tag);
    };
  }
}
