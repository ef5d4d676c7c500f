package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.format.Bits;
import dev.sigmawatch.gnss.Constellation;
import java.util.Arrays;

/**
 * One constellation's messages in the open epoch. They stay undecoded until it closes, so that a
 * message that is dropped does not change the remembered lock times.
 */
final class SystemMessages {
  /**
   * Enough messages for every signal of 64 satellites. At 1,023 bytes each, their offsets fit in a
   * char.
   */
  private static final int MAX_MESSAGES = 32;

  /**
   * The message family (legacy or MSM) in use changes after the other has had the higher rank for
   * this many consecutive epochs.
   */
  private static final int EPOCHS_TO_CHANGE_FAMILY = 3;

  private static final int LEGACY = 1;
  private static final int MSM = 2;

  final MsmSystem system;

  /** The time tag and weekday of the epoch's first message, as in {@link MessageHeader}. */
  int tagMillis;

  int weekday;

  /** Whether {@link #tagMillis} differs from that of the epoch before. */
  boolean advanced;

  /** Whether its tags agreed with another constellation's, and have not been outvoted since. */
  boolean confirmed;

  /** The epochs in a row in which it was left out for its tag. */
  int leftOut;

  /** The longest smoothing interval that the last decoded messages declare. */
  int smoothingInterval;

  private byte[] bytes = new byte[0];
  private final char[] ends = new char[MAX_MESSAGES + 1];
  private final byte[] ranks = new byte[MAX_MESSAGES];
  private final byte[] smoothingIntervals = new byte[MAX_MESSAGES];
  private int count;
  private long satellites;

  // Negative until a message of that family has come from the present station.
  private int legacyStationId = -1;
  private int msmStationId = -1;

  /**
   * The time of week of the last epoch with this constellation, negative before the first; then the
   * last two steps between such epochs.
   */
  private int epochMillis = -1;

  private int stepMillis;
  private int earlierStepMillis;

  private int family;
  private int familiesSeen;
  private int epochsOfOtherFamily;
  private int decodedRank;
  private long decodedSatellites;

  SystemMessages(MsmSystem system) {
    this.system = system;
  }

  boolean isGlonass() {
    return system.constellation == Constellation.GLONASS;
  }

  boolean isEmpty() {
    return count == 0;
  }

  boolean hasSatellites() {
    return satellites != 0;
  }

  void add(MessageHeader header, byte[] buffer, int offset, int length) {
    if (count == 0) {
      advanced = header.tagMillis != tagMillis;
      tagMillis = header.tagMillis;
      weekday = header.weekday;
    }
    if (familyOf(header.rank) == MSM) {
      msmStationId = header.stationId;
    } else {
      legacyStationId = header.stationId;
    }
    if (count == MAX_MESSAGES) {
      return;
    }
    if (ends[count] + length > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (ends[count] + length));
    }
    System.arraycopy(buffer, offset, bytes, ends[count], length);
    ranks[count] = (byte) header.rank;
    smoothingIntervals[count] = (byte) header.smoothingInterval;
    satellites |= header.satellites;
    count++;
    ends[count] = (char) (ends[count - 1] + length);
  }

  /**
   * The station ID that a message should have, or a negative number if any will do. Two families
   * that share an epoch come from one receiver, even if a converter gave one of them another ID.
   */
  int expectedStationId(MessageHeader header) {
    boolean msm = familyOf(header.rank) == MSM;
    int own = msm ? msmStationId : legacyStationId;
    int other = msm ? legacyStationId : msmStationId;
    return own >= 0 || header.tagMillis == tagMillis ? own : other;
  }

  /** Takes the GPS time of week of an epoch that is delivered with it. */
  void noteEpoch(int millis) {
    earlierStepMillis = stepMillis;
    stepMillis =
        epochMillis < 0 ? 0 : TimeTags.wrap((long) millis - epochMillis, TimeTags.WEEK_MILLIS);
    epochMillis = millis;
  }

  /** The shorter of its last two steps, so that one outage does not count. 0 while unknown. */
  int intervalMillis() {
    return earlierStepMillis > 0 ? Math.min(stepMillis, earlierStepMillis) : stepMillis;
  }

  /**
   * Whether this message has a higher rank than the epoch last delivered, or satellites that it
   * lacked.
   */
  boolean wasMissed(MessageHeader header) {
    return header.rank > decodedRank
        || (header.rank == decodedRank && (header.satellites & ~decodedSatellites) != 0);
  }

  /** The rank of the messages to decode, or 0 if the family in use is not among them. */
  int chooseRank() {
    int best = bestRank(LEGACY | MSM);
    int leading = familyOf(best);
    // A change of family breaks every arc, so one lost message must not cause it.
    epochsOfOtherFamily = leading == family ? 0 : epochsOfOtherFamily + 1;
    if (family == 0
        || (familiesSeen & leading) == 0
        || epochsOfOtherFamily >= EPOCHS_TO_CHANGE_FAMILY) {
      family = leading;
      epochsOfOtherFamily = 0;
    }
    return bestRank(family);
  }

  /** Decodes the messages of one rank, which for rank 0 are none. */
  void decode(int rank, Bits.Reader in, MsmReader msm, LegacyReader legacy) {
    decodedRank = rank;
    decodedSatellites = satellites;
    smoothingInterval = 0;
    for (int i = 0; i < count; i++) {
      if (ranks[i] != rank) {
        continue;
      }
      smoothingInterval = Math.max(smoothingInterval, smoothingIntervals[i]);
      in.reset(bytes, ends[i], ends[i + 1] - ends[i]);
      if (familyOf(rank) == MSM) {
        msm.read(system, MsmLayout.of(rank), in);
      } else {
        legacy.read(system, in);
      }
    }
  }

  void clear() {
    for (int i = 0; i < count; i++) {
      familiesSeen |= familyOf(ranks[i]);
    }
    count = 0;
    satellites = 0;
  }

  void forgetStation() {
    legacyStationId = -1;
    msmStationId = -1;
    family = 0;
    familiesSeen = 0;
    confirmed = false;
  }

  private int bestRank(int families) {
    int best = 0;
    for (int i = 0; i < count; i++) {
      if ((familyOf(ranks[i]) & families) != 0) {
        best = Math.max(best, ranks[i]);
      }
    }
    return best;
  }

  private static int familyOf(int rank) {
    return rank >= MessageHeader.LOWEST_MSM_RANK ? MSM : LEGACY;
  }
}
