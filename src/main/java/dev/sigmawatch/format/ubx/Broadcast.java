package dev.sigmawatch.format.ubx;

import dev.sigmawatch.gnss.Constellation;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** A kind of navigation message that carries an ephemeris. */
final class Broadcast {
  /**
   * The week and time of week that a system sends.
   *
   * @param firstWeek the GPS week of its week 0
   * @param weeks after which its week number rolls over
   * @param secondsBehindGps how far its clock is behind GPS time
   */
  record TimeScale(int firstWeek, int weeks, int secondsBehindGps) {
    static final TimeScale GPS = new TimeScale(0, 1024, 0);
    static final TimeScale GALILEO = new TimeScale(1024, 4096, 0);
    static final TimeScale BEIDOU = new TimeScale(1356, 8192, 14);

    static TimeScale of(Constellation constellation) {
      return switch (constellation) {
        case GALILEO -> GALILEO;
        case BEIDOU -> BEIDOU;
        default -> GPS;
      };
    }
  }

  static final Broadcast LNAV = new Broadcast(Layouts.lnav(), CheckBits::lnav, 0, 12);
  static final Broadcast INAV = new Broadcast(Layouts.inav(), CheckBits::inav, 1, 5);
  static final Broadcast FNAV = new Broadcast(Layouts.fnav(), CheckBits::fnav, 3);
  static final Broadcast D1 = new Broadcast(Layouts.d1(), CheckBits::d1, 0, 2, 4);
  static final Broadcast D2 = new Broadcast(Layouts.d2(), CheckBits::d2, 1, 3, 10);
  static final Broadcast GLONASS = new Broadcast(Layouts.glonass(), CheckBits::glonass, 0, 2);

  final PageLayout layout;
  private final Consumer<int[]> checkBits;
  private final int[] signalIds;

  /**
   * Describes one kind.
   *
   * @param signalIds the signals that carry it, the usual one first
   */
  private Broadcast(PageLayout layout, Consumer<int[]> checkBits, int... signalIds) {
    this.layout = layout;
    this.checkBits = checkBits;
    this.signalIds = signalIds;
  }

  static List<Broadcast> of(Constellation constellation) {
    return switch (constellation) {
      case GPS, QZSS -> List.of(LNAV);
      case GALILEO -> List.of(INAV, FNAV);
      case BEIDOU -> List.of(D1, D2);
      case GLONASS -> List.of(GLONASS);
    };
  }

  int usualSignalId() {
    return signalIds[0];
  }

  /** Older firmware writes sigId 0 for every signal. */
  boolean mayComeAs(int sigId) {
    for (int carrier : signalIds) {
      if (carrier == sigId) {
        return true;
      }
    }
    return sigId == 0;
  }

  /** A copy of the page with the right check bits. */
  int[] sealed(int[] page) {
    int[] copy = page.clone();
    checkBits.accept(copy);
    return copy;
  }

  boolean isIntact(int[] page) {
    return Arrays.equals(page, sealed(page));
  }
}
