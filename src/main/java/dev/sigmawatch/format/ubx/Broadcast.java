package dev.sigmawatch.format.ubx;

import dev.sigmawatch.format.Crc24q;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.orbit.KeplerOrbit;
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
    static final TimeScale BEIDOU = new TimeScale(1356, 8192, KeplerOrbit.BEIDOU_LAG_SECONDS);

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
  int[] withCheckBits(int[] page) {
    int[] copy = page.clone();
    checkBits.accept(copy);
    return copy;
  }

  boolean isIntact(int[] page) {
    return Arrays.equals(page, withCheckBits(page));
  }

  /** Computes the parity or CRC of a navigation page in place, as u-blox receivers lay it out. */
  private static final class CheckBits {
    /** IS-GPS-200 table 20-XIV: which of D29*, D30* and the 24 data bits make up D25 to D30. */
    private static final int[] LNAV_SUMS = {
      0x2EC7CD2, 0x1763E69, 0x2BB1F34, 0x15D8F9A, 0x1AEC7CD, 0x22DEA27
    };

    /** BeiDou's BCH(15,11) code: x^4 + x + 1. */
    private static final int BCH_POLYNOMIAL = 0b10011;

    private static final int GLONASS_STRING_BITS = 85;

    private CheckBits() {}

    /** The receiver undoes the inversion that D30* asks for, on the parity bits as well. */
    static void lnav(int[] page) {
      int previous = 0;
      for (int word = 0; word < page.length; word++) {
        int bits = previous << 24 | (page[word] >>> 6 & 0xFFFFFF);
        int parity = 0;
        for (int sum : LNAV_SUMS) {
          parity = parity << 1 | (Integer.bitCount(bits & sum) & 1);
        }
        page[word] = (page[word] & ~0x3F) | ((previous & 1) == 0 ? parity : parity ^ 0x3F);
        previous = parity & 3;
      }
    }

    static void inav(int[] page) {
      crc(page, 114, 82);
    }

    static void fnav(int[] page) {
      crc(page, 128, 86);
    }

    /** The CRC covers the start of words 0 to 3 and the start of words 4 to 7, and follows that. */
    private static void crc(int[] page, int firstBits, int secondBits) {
      byte[] covered = new byte[(firstBits + secondBits + 7) / 8];
      int padding = covered.length * 8 - firstBits - secondBits;
      for (int i = 0; i < firstBits + secondBits; i++) {
        int bit = BitField.bit(page, i < firstBits ? i : 128 + i - firstBits);
        int at = (padding + i) / 8;
        covered[at] = (byte) (covered[at] << 1 | bit);
      }
      int crc = Crc24q.of(covered, 0, covered.length);
      for (int i = 0; i < 24; i++) {
        BitField.setBit(page, 128 + secondBits + i, crc >> (23 - i));
      }
    }

    static void d1(int[] page) {
      bch(page, 10);
    }

    /** The last five words of these pages are reserved. */
    static void d2(int[] page) {
      bch(page, 5);
    }

    /** The receiver undoes the interleaving: 22 data bits, then the parity of each half. */
    private static void bch(int[] page, int words) {
      page[0] = (page[0] & ~0xF) | bchParity(page[0] >>> 4);
      for (int word = 1; word < words; word++) {
        int bits = page[word];
        page[word] = (bits & ~0xFF) | bchParity(bits >>> 19) << 4 | bchParity(bits >>> 8);
      }
    }

    private static int bchParity(int lowElevenBits) {
      int remainder = (lowElevenBits & 0x7FF) << 4;
      for (int shift = 10; shift >= 0; shift--) {
        remainder ^= (remainder >> (shift + 4) & 1) * (BCH_POLYNOMIAL << shift);
      }
      return remainder;
    }

    /**
     * A Hamming code. Bits are numbered from the end of the string: 9 to 85 are data, 1 to 7 are
     * their checks, and 8 makes the whole string even.
     */
    static void glonass(int[] page) {
      int checks = 0;
      int ones = 0;
      int codePosition = 2;
      for (int number = 9; number <= GLONASS_STRING_BITS; number++) {
        // The positions that are powers of two belong to the checks.
        codePosition += Integer.bitCount(codePosition + 1) == 1 ? 2 : 1;
        int bit = BitField.bit(page, GLONASS_STRING_BITS - number);
        checks ^= bit * codePosition;
        ones += bit;
      }
      checks |= (ones + Integer.bitCount(checks)) << 7;
      for (int number = 1; number <= 8; number++) {
        BitField.setBit(page, GLONASS_STRING_BITS - number, checks >> (number - 1));
      }
    }
  }
}
