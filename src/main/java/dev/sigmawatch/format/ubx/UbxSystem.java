package dev.sigmawatch.format.ubx;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Signal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How u-blox numbers the systems (gnssId) and their signals (sigId, the place in each row). */
final class UbxSystem {
  /** One more than the highest sigId of any system. */
  static final int SIGNAL_IDS = 13;

  /** freqId is the GLONASS channel plus this. */
  static final int CHANNEL_OFFSET = 7;

  static final int MAX_FREQUENCY_ID = 13;

  private static final List<UbxSystem> ALL =
      List.of(
          new UbxSystem(0, Constellation.GPS, "1C -- -- 2L 2S -- 5I 5Q"),
          new UbxSystem(2, Constellation.GALILEO, "1C 1B -- 5I 5Q 7I 7Q -- 6B 6C 6A"),
          new UbxSystem(3, Constellation.BEIDOU, "2I 2I 7I 7I 6I 1P 1D 5P 5D -- 6I"),
          new UbxSystem(5, Constellation.QZSS, "1C 1Z -- -- 2S 2L -- -- 5I 5Q -- -- 1E"),
          new UbxSystem(6, Constellation.GLONASS, "1C -- 2C"));

  final int gnssId;
  final Constellation constellation;
  private final @Nullable Signal[] signals;

  private UbxSystem(int gnssId, Constellation constellation, String row) {
    this.gnssId = gnssId;
    this.constellation = constellation;
    this.signals = Arrays.stream(row.split(" ")).map(Signal::parse).toArray(Signal[]::new);
  }

  /** Null for SBAS, IMES and NavIC, which are not monitored. */
  static @Nullable UbxSystem of(int gnssId) {
    for (int i = 0; i < ALL.size(); i++) {
      if (ALL.get(i).gnssId == gnssId) {
        return ALL.get(i);
      }
    }
    return null;
  }

  static UbxSystem of(Constellation constellation) {
    int row = 0;
    while (ALL.get(row).constellation != constellation) {
      row++;
    }
    return ALL.get(row);
  }

  /**
   * Null for a system that is not monitored, and for svId 255, a GLONASS satellite that has not
   * named its slot yet.
   */
  static @Nullable Satellite satellite(int gnssId, int svId) {
    UbxSystem system = of(gnssId);
    return system != null && Satellite.isValidNumber(svId)
        ? Satellite.of(system.constellation, svId)
        : null;
  }

  @Nullable Signal signal(int sigId) {
    return sigId < signals.length ? signals[sigId] : null;
  }

  /** The sigId of this signal, else of the first in its band, else -1. */
  int nearestSignalId(Signal wanted) {
    int nearest = -1;
    for (int sigId = 0; sigId < signals.length; sigId++) {
      Signal signal = signals[sigId];
      if (wanted.equals(signal)) {
        return sigId;
      }
      if (nearest < 0 && signal != null && signal.band() == wanted.band()) {
        nearest = sigId;
      }
    }
    return nearest;
  }

  /** Whether it is a signal of a geostationary BeiDou satellite, which carries D2 data. */
  boolean isBeidouD2(int sigId) {
    return constellation == Constellation.BEIDOU && (sigId == 1 || sigId == 3 || sigId == 10);
  }
}
