package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Smoothing;
import java.util.ArrayList;
import java.util.List;

/**
 * Gathers observation messages into epochs. An epoch closes on a message that says it is the last,
 * on a constellation's next time tag, or on {@link #flush}. Sets of constellations are bit masks,
 * as in {@link TagVote}.
 */
final class EpochAssembler {
  /**
   * The constellation with the most reliable time tags first. {@link TagVote} relies on GLONASS
   * being last.
   */
  private static final List<Constellation> ORDER =
      List.of(
          Constellation.GPS,
          Constellation.GALILEO,
          Constellation.QZSS,
          Constellation.BEIDOU,
          Constellation.GLONASS);

  private static final List<Smoothing.Interval> SMOOTHINGS = List.of(Smoothing.Interval.values());

  /** A stream may carry an epoch once in each message family. More copies mean a stopped clock. */
  private static final int MOST_COPIES = 5;

  /**
   * After this many epochs in which a constellation's tags disagree, a warning is given, or its
   * tags are accepted if it comes alone.
   */
  private static final int MOST_DISAGREEING_EPOCHS = 3;

  private final ReceiverListener listener;
  private final StreamDate date;
  private final GlonassClock glonass;
  private final Runnable beforeEpoch;
  private final List<SystemMessages> systems = new ArrayList<>();
  private final TagVote vote;
  private final ClosingFlags flags = new ClosingFlags();
  private final RtcmEpochBuilder builder;
  private final MsmReader msm;
  private final LegacyReader legacy;
  private final Bits.Reader in = new Bits.Reader(new byte[0], 0, 0);

  private int open;
  private boolean restart;

  // The epoch last delivered, and how many copies and out-of-step epochs were dropped since.
  private boolean started;
  private int lastMillis;
  private int lastStepMillis;
  private int lastSet;
  private int copies;
  private int droppedEpochs;

  /** {@code beforeEpoch} runs when the date has moved on and the epoch is about to be delivered. */
  EpochAssembler(
      ReceiverListener listener,
      StreamDate date,
      GlonassClock glonass,
      RtcmEpochBuilder builder,
      Runnable beforeEpoch) {
    this.listener = listener;
    this.date = date;
    this.glonass = glonass;
    this.builder = builder;
    this.beforeEpoch = beforeEpoch;
    for (Constellation constellation : ORDER) {
      systems.add(new SystemMessages(MsmSystem.of(constellation)));
    }
    this.vote = new TagVote(systems, glonass);
    this.msm = new MsmReader(builder, listener::notice);
    this.legacy = new LegacyReader(builder);
  }

  boolean isOpen() {
    return open != 0;
  }

  /** Takes a message that can be decoded. */
  void add(
      MessageHeader header, Constellation constellation, byte[] buffer, int offset, int length) {
    int place = ORDER.indexOf(constellation);
    SystemMessages system = systems.get(place);
    int sameEpoch = vote.agreeing(open, system, header.tagMillis);
    boolean late = started && vote.isAt(system, header.tagMillis, lastMillis);
    if (flags.isWaiting() ? sameEpoch != 0 : late && system.wasMissed(header)) {
      flags.onMoreOfEpoch();
    } else if (!late && (open == 0 || !system.isEmpty())) {
      flags.onEpochOver();
    }
    if (!system.isEmpty() && (sameEpoch >> place & 1) == 0) {
      // The closing message was lost. Others may have reached the new epoch before this one.
      close(open & ~sameEpoch);
    }
    system.add(header, buffer, offset, length);
    open |= 1 << place;
  }

  /**
   * Called for every observation message, decodable or not, whose multiple-message bit says that it
   * is the last of its epoch.
   */
  void endOfEpoch(int type) {
    if (flags.closes(type)) {
      close(open);
    }
  }

  void flush() {
    flags.onEpochOver();
    close(open);
  }

  /** As {@link SystemMessages#expectedStationId}. */
  int expectedStationId(MessageHeader header, Constellation constellation) {
    return systems.get(ORDER.indexOf(constellation)).expectedStationId(header);
  }

  /** Closes the old station's epoch, and marks the next as a restart. */
  void changeStation() {
    flush();
    restart = true;
    lastSet = 0;
    systems.forEach(SystemMessages::forgetStation);
  }

  private void close(int set) {
    if (set == 0) {
      return;
    }
    int winners = vote.winners(set, lastMillis + lastStepMillis);
    int millis = timeOfWeekMillis(vote.first(winners));
    int accepted = winners;
    if (started && TimeTags.same(millis, lastMillis, TimeTags.WEEK_MILLIS)) {
      repeat(winners, millis);
    } else if (isOutOfStep(winners, millis)) {
      accepted = 0;
    } else {
      copies = 0;
      deliver(winners, millis);
    }
    open &= ~set;
    for (int rest = set; rest != 0; rest &= rest - 1) {
      noteAgreement(vote.first(rest), (accepted & Integer.lowestOneBit(rest)) != 0, accepted);
      vote.first(rest).clear();
    }
  }

  private int timeOfWeekMillis(SystemMessages lead) {
    if (!lead.isGlonass()) {
      return lead.tagMillis;
    }
    int ofDay = glonass.gpsMillis(lead.tagMillis);
    long near = date.expectedMillis();
    int step = TimeTags.wrap(ofDay - near, TimeTags.DAY_MILLIS);
    // Some receivers send a wrong weekday, so it is used only if the day is otherwise unknown.
    boolean useWeekday = lead.weekday < 7 && (!started || Math.abs(step) > TimeTags.HOUR_MILLIS);
    long millis = useWeekday ? (long) lead.weekday * TimeTags.DAY_MILLIS + ofDay : near + step;
    return Math.floorMod(millis, TimeTags.WEEK_MILLIS);
  }

  /**
   * Whether constellations that closed an epoch by themselves are out of step with those of the
   * last epoch, which would outvote them. After a few epochs without the others, their time tags
   * are accepted.
   */
  private boolean isOutOfStep(int set, int millis) {
    SystemMessages lead = vote.first(set);
    if (!started) {
      // A connection that starts within an epoch may give only GLONASS, whose weekday is
      // unreliable.
      return lead.isGlonass() && droppedEpochs++ < (lead.weekday < 7 ? 1 : MOST_DISAGREEING_EPOCHS);
    }
    boolean outOfStep =
        (set & lastSet) == 0
            && TagVote.isWeaker(set, lastSet)
            && !isInterleaved(set, millis)
            && !TimeTags.same(millis, (long) lastMillis + lastStepMillis, TimeTags.WEEK_MILLIS);
    if (!outOfStep && !(lead.isGlonass() && glonass.isUnconfirmed())) {
      return false;
    }
    droppedEpochs += lead.advanced ? 1 : 0;
    return droppedEpochs <= MOST_DISAGREEING_EPOCHS;
  }

  /**
   * Whether these constellations fall between two epochs of the previous ones, as on a link that
   * sends them on alternate seconds. At intervals over 14 s, BeiDou or GLONASS tags on the wrong
   * time scale would look the same, so either of them alone does not count.
   */
  private boolean isInterleaved(int set, int millis) {
    int intervalMillis = lastSet == 0 ? 0 : vote.first(lastSet).intervalMillis();
    int laterMillis = TimeTags.wrap((long) millis - lastMillis, TimeTags.WEEK_MILLIS);
    boolean ownScale =
        Integer.bitCount(set) == 1 && set >= 1 << ORDER.indexOf(Constellation.BEIDOU);
    return laterMillis > 0
        && laterMillis < intervalMillis
        && !(ownScale && intervalMillis > TimeTags.BEIDOU_LAG_MILLIS);
  }

  private void repeat(int set, int millis) {
    if ((set & Integer.lowestOneBit(lastSet)) == 0 || ++copies <= MOST_COPIES) {
      return;
    }
    if (copies == MOST_COPIES + 1) {
      listener.accept(
          NoticeMessage.warning(
              "rtcm.tags_stopped",
              "The stream's time tags have stopped, so its data cannot be tested. Restart the"
                  + " receiver or the relay."));
    }
    restart = true; // ends every arc, so that the copies are never tested
    deliver(set, millis);
  }

  private void deliver(int set, int millis) {
    long ranks = 0;
    for (int rest = set; rest != 0; rest &= rest - 1) {
      vote.first(rest).noteEpoch(millis);
      ranks |= (long) vote.first(rest).chooseRank() << (8 * Integer.numberOfTrailingZeros(rest));
    }
    if (ranks == 0) {
      return;
    }
    int step = started ? TimeTags.wrap((long) millis - lastMillis, TimeTags.WEEK_MILLIS) : 0;
    GpsTime time = date.advance(millis);
    beforeEpoch.run();
    builder.begin(step, restart);
    Smoothing smoothing = Smoothing.NONE;
    for (int place = 0; place < systems.size(); place++) {
      SystemMessages system = systems.get(place);
      system.decode((int) (ranks >> (8 * place)) & 0xFF, in, msm, legacy);
      smoothing = smoothing.with(ORDER.get(place), SMOOTHINGS.get(system.smoothingInterval));
    }
    Epoch epoch = new Epoch(time, builder.finish(), restart, smoothing);
    restart = false;
    started = true;
    lastMillis = millis;
    lastStepMillis = step;
    lastSet = set;
    droppedEpochs = 0;
    listener.accept(new EpochMessage(epoch));
  }

  /**
   * Records whether a constellation agreed with the epoch's time, and warns if it keeps failing.
   */
  private void noteAgreement(SystemMessages system, boolean agreed, int accepted) {
    system.confirmed = agreed && (system.confirmed || Integer.bitCount(accepted) > 1);
    boolean exempt = !system.hasSatellites() || (system.isGlonass() && glonass.isUnconfirmed());
    system.leftOut = agreed || exempt ? 0 : system.leftOut + 1;
    if (system.leftOut == MOST_DISAGREEING_EPOCHS + 1) {
      Constellation constellation = system.system.constellation;
      listener.accept(
          NoticeMessage.warning(
              "rtcm.bad_tags." + constellation.letter(),
              constellation.label()
                  + " is left out because its time tags disagree with the other systems'. Update"
                  + " the firmware of the receiver or the relay."));
    }
  }

  /**
   * Learns which message types wrongly claim to be the last of their epoch. Some relays clear the
   * multiple-message bit in every constellation's message, which would cut each epoch to one
   * constellation.
   */
  private static final class ClosingFlags {
    /** The epochs that a type must really have closed before it is believed again. */
    private static final byte EPOCHS_TO_TRUST_AGAIN = 30;

    private static final int NONE = 0;

    private final byte[] epochsUntilTrusted =
        new byte[MessageHeader.LAST_TYPE - MessageHeader.FIRST_TYPE + 2];

    /** The place in {@link #epochsUntilTrusted} of the type that last claimed to close an epoch. */
    private int lastCloser = NONE;

    private boolean believed;

    /** Whether to believe a message of this type that says it is the last. */
    boolean closes(int type) {
      lastCloser = type - MessageHeader.FIRST_TYPE + 1;
      believed = epochsUntilTrusted[lastCloser] == 0;
      return believed;
    }

    /** Whether the last closing flag was not believed, so that its epoch is still open. */
    boolean isWaiting() {
      return lastCloser != NONE && !believed;
    }

    /** More of the same epoch has come, so the last closing flag was wrong. */
    void onMoreOfEpoch() {
      if (lastCloser != NONE) {
        epochsUntilTrusted[lastCloser] = EPOCHS_TO_TRUST_AGAIN;
      }
      lastCloser = NONE;
    }

    /** The epoch is certainly over, so the last closing flag was right. */
    void onEpochOver() {
      if (isWaiting()) {
        epochsUntilTrusted[lastCloser]--;
      }
      lastCloser = NONE;
    }
  }
}
