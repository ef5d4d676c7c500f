package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Signal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The message numbers and signal IDs that one constellation has in Multiple Signal Messages. */
final class MsmSystem {
  static final int MAX_SIGNALS = 32;

  // Each table starts at signal ID 1. A dash is an ID that is reserved or provisional.
  private static final List<MsmSystem> ALL =
      List.of(
          new MsmSystem(
              Constellation.GPS,
              1070,
              "- 1C 1P 1W - - - 2C 2P 2W - - - - 2S 2L 2X - - - - 5I 5Q 5X - - - - - 1S 1L 1X"),
          new MsmSystem(Constellation.GLONASS, 1080, "- 1C 1P - - - - 2C 2P"),
          new MsmSystem(
              Constellation.GALILEO,
              1090,
              "- 1C 1A 1B 1X 1Z - 6C 6A 6B 6X 6Z - 7I 7Q 7X - 8I 8Q 8X - 5I 5Q 5X"),
          new MsmSystem(
              Constellation.QZSS,
              1110,
              "- 1C 1E - - - - - 6S 6L 6X - - - 2S 2L 2X - - - - 5I 5Q 5X - - - - - 1S 1L 1X"),
          new MsmSystem(
              Constellation.BEIDOU,
              1120,
              "- 2I 2Q 2X - - - 6I 6Q 6X - - - 7I 7Q 7X - - - - - 5D 5P 5X 7D 7P 7Z - - 1D 1P 1X"));

  final Constellation constellation;

  /** The number of message MSMn is this plus n. */
  final int baseType;

  private final @Nullable Signal[] signals = new Signal[MAX_SIGNALS];
  private final byte[] places = new byte[Signal.COUNT];

  private MsmSystem(Constellation constellation, int baseType, String table) {
    this.constellation = constellation;
    this.baseType = baseType;
    Arrays.fill(places, (byte) -1);
    String[] names = table.split(" ", -1);
    for (int place = 0; place < names.length; place++) {
      Signal signal = Signal.parse(names[place]);
      signals[place] = signal;
      if (signal != null) {
        places[signal.index()] = (byte) place;
      }
    }
  }

  static List<MsmSystem> all() {
    return ALL;
  }

  static MsmSystem of(Constellation constellation) {
    return ALL.get(
        switch (constellation) {
          case GPS -> 0;
          case GLONASS -> 1;
          case GALILEO -> 2;
          case QZSS -> 3;
          case BEIDOU -> 4;
        });
  }

  /** Null for SBAS and NavIC. */
  static @Nullable MsmSystem ofType(int type) {
    for (int i = 0; i < ALL.size(); i++) {
      if (ALL.get(i).baseType == type / 10 * 10) {
        return ALL.get(i);
      }
    }
    return null;
  }

  /** The signal at a place in the signal mask, which is its ID minus one. */
  @Nullable Signal signal(int place) {
    return signals[place];
  }

  /** The place of a signal in the signal mask, or -1 if it has none. */
  int place(Signal signal) {
    return places[signal.index()];
  }
}
