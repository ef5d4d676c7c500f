package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.Decoded;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.RtcmDetails;
import org.jspecify.annotations.Nullable;

/** The head of the latest observation message, MSM or legacy. One instance serves a stream. */
final class MessageHeader {
  static final int FIRST_TYPE = 1001;
  static final int LAST_TYPE = 1137;

  /** Messages rank by content: legacy L1 is 1, legacy L1 and L2 is 2, and MSMn is n. */
  static final int LOWEST_MSM_RANK = 4;

  private static final int TAG_BITS = 30;

  int type;
  int stationId;

  /** Null for SBAS and NavIC. */
  @Nullable Constellation constellation;

  /** GPS time of week, but for GLONASS the time of day in Moscow. */
  int tagMillis;

  /** From 0 for Sunday in Moscow; 7 if the message does not say. */
  int weekday;

  /** Whether the message says that it is the last of its epoch. */
  boolean last;

  int rank;

  /** The satellite mask of an MSM. A legacy message sets all bits unless it is empty. */
  long satellites;

  /** DF418, or DF008 and DF037. */
  int smoothingInterval;

  boolean clockUnlocked;

  /** As in {@link RtcmDetails#headerFlags}. */
  int flags;

  static boolean isObservation(int type) {
    return isLegacy(type) || (type > 1070 && type <= LAST_TYPE && (type - 1) % 10 < 7);
  }

  static boolean isLegacy(int type) {
    return (type >= 1001 && type <= 1004) || (type >= 1009 && type <= 1012);
  }

  /**
   * Reads what follows the message number and checks the length of the whole message. {@link #last}
   * is right whatever the result.
   */
  Decoded read(int messageType, Bits.Reader in) {
    type = messageType;
    last = false;
    if (in.remaining() < 12 + TAG_BITS + 1) {
      return Decoded.MALFORMED;
    }
    stationId = in.unsigned(12);
    boolean legacy = isLegacy(type);
    if (legacy) {
      constellation = type <= 1004 ? Constellation.GPS : Constellation.GLONASS;
    } else {
      MsmSystem system = MsmSystem.ofType(type);
      constellation = system == null ? null : system.constellation;
    }
    boolean tagInRange = readTag(in, legacy);
    last = !in.flag();
    if (constellation == null || (legacy ? type % 2 == 1 : type % 10 < LOWEST_MSM_RANK)) {
      return Decoded.UNSUPPORTED;
    }
    boolean whole = legacy ? readLegacy(in) : readMsm(in);
    return whole && tagInRange ? Decoded.USED : Decoded.MALFORMED;
  }

  private boolean readTag(Bits.Reader in, boolean legacy) {
    if (constellation == Constellation.GLONASS) {
      weekday = legacy ? 7 : in.unsigned(3);
      tagMillis = in.unsigned(TimeTags.GLONASS_DAY_BITS);
      return tagMillis < TimeTags.DAY_MILLIS + 1000; // a day may have a leap second
    }
    int sent = in.unsigned(TAG_BITS);
    int lag = constellation == Constellation.BEIDOU ? TimeTags.BEIDOU_LAG_MILLIS : 0;
    // In the first 14 s of a GPS week a PolaRx5 lets its BeiDou tag go negative.
    int gpsMillis = (sent + lag) % (1 << TAG_BITS);
    tagMillis = gpsMillis % TimeTags.WEEK_MILLIS;
    return gpsMillis <= TimeTags.WEEK_MILLIS + lag;
  }

  private boolean readLegacy(Bits.Reader in) {
    if (in.remaining() < 9) {
      return false;
    }
    int count = in.unsigned(5);
    flags = RtcmDetails.UNKNOWN_FLAGS | in.unsigned(1);
    smoothingInterval = in.unsigned(3);
    clockUnlocked = false;
    satellites = count == 0 ? 0 : -1;
    LegacyReader.LegacyLayout layout = LegacyReader.LegacyLayout.of(type);
    rank = layout.dual() ? 2 : 1;
    return in.remaining() >= count * layout.bitsPerSatellite();
  }

  private boolean readMsm(Bits.Reader in) {
    if (in.remaining() < MsmLayout.HEADER_BITS - 55) {
      return false;
    }
    rank = type % 10;
    in.skip(10); // issue of data, reserved
    flags = in.unsigned(5);
    clockUnlocked = (flags >> 1 & 3) == 2;
    smoothingInterval = in.unsigned(3);
    satellites = in.unsignedLong(32) << 32 | in.unsignedLong(32);
    int satelliteCount = Long.bitCount(satellites);
    int maskBits = satelliteCount * Long.bitCount(in.unsignedLong(32));
    if (maskBits > MsmLayout.MAX_CELLS || maskBits > in.remaining()) {
      return false;
    }
    int cells = Long.bitCount(MsmReader.cellMask(in, maskBits));
    MsmLayout layout = MsmLayout.of(rank);
    return in.remaining()
        >= satelliteCount * layout.bitsPerSatellite() + cells * layout.bitsPerCell();
  }
}
