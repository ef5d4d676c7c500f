package dev.sigmawatch.format.rtcm;

import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.Decoded;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.KeplerEphemeris;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.Set;

/** Decodes the RTCM3 messages of one stream. No payload makes it throw. */
public final class RtcmDecoder {
  private final ReceiverListener listener;
  private final Bits.Reader in = new Bits.Reader(new byte[0], 0, 0);
  private final MessageHeader header = new MessageHeader();
  private final StreamDate date;
  private final EphemerisDates ephemerides;
  private final RtcmEpochBuilder builder;
  private final EpochAssembler epochs;
  private final StationMessages station;
  private final DetailsCollector details;

  /**
   * The constellations that have come in a usable message, or for which the lack of one has been
   * reported.
   */
  private final Set<Constellation> accountedFor = EnumSet.noneOf(Constellation.class);

  private final BitSet unusableTypesSeen = new BitSet();
  private boolean clockUnlocked;

  public RtcmDecoder(ReceiverListener listener, DecoderOptions options) {
    this.listener = listener;
    this.date = new StreamDate(options, listener::notice);
    GlonassClock glonass = new GlonassClock(options.leapSeconds(), date, listener::notice);
    this.ephemerides =
        new EphemerisDates(
            options, date, glonass, ephemeris -> listener.accept(new EphemerisMessage(ephemeris)));
    this.builder = new RtcmEpochBuilder(options.glonassChannels());
    this.details = new DetailsCollector(listener);
    this.epochs = new EpochAssembler(details, date, glonass, builder, ephemerides::release);
    this.station = new StationMessages(listener, builder::nowMillis, this::changeStation);
  }

  /** Takes the payload, of two bytes or more, of a frame whose CRC is right. */
  public Decoded decode(byte[] buffer, int payloadOffset, int payloadLength) {
    int type = in.reset(buffer, payloadOffset, payloadLength).unsigned(12);
    if (MessageHeader.isObservation(type)) {
      return observations(type, buffer, payloadOffset, payloadLength);
    }
    byte[] payload = Arrays.copyOfRange(buffer, payloadOffset, payloadOffset + payloadLength);
    return switch (type) {
      case 1005, 1006 -> keep(station.readPosition(type, in), type, payload);
      case 1007, 1008, 1033 -> keep(station.readEquipment(type, in), type, payload);
      case 1032 -> station.readPhysicalStation(in);
      // The GLONASS code-phase biases are constant over an arc, so they are only kept for a relay.
      case 1230 -> keep(payloadLength < 4 ? Decoded.MALFORMED : Decoded.UNSUPPORTED, type, payload);
      case GlonassMessage.TYPE -> glonassEphemeris(payload);
      default -> keplerEphemeris(type, payload);
    };
  }

  private Decoded keep(Decoded result, int type, byte[] payload) {
    if (result != Decoded.MALFORMED) {
      details.onStationMessage(type, payload);
    }
    return result;
  }

  /** Takes the time of an epoch that the same receiver sent with its week. */
  public void dateFrom(GpsTime time) {
    date.set(time);
    ephemerides.release();
  }

  /** Whether observations are waiting for the message that closes their epoch. */
  public boolean hasPendingEpoch() {
    return epochs.isOpen();
  }

  /** Delivers the pending epoch as it is. */
  public void flush() {
    epochs.flush();
  }

  /** Delivers all that is waiting. More may be decoded afterwards. */
  public void endOfStream() {
    epochs.flush();
    ephemerides.releaseOnBestGuess();
  }

  private Decoded observations(int type, byte[] buffer, int offset, int length) {
    Decoded result = header.read(type, in);
    Constellation constellation = header.constellation;
    if (constellation != null && result == Decoded.USED) {
      int previousId = epochs.expectedStationId(header, constellation);
      if (previousId >= 0 && previousId != header.stationId) {
        changeStation();
        listener.accept(
            StationMessages.otherStation(
                "its ID changed from " + previousId + " to " + header.stationId));
      }
      accountedFor.add(constellation);
      warnOfUnlockedClock();
      details.onHeader(header, constellation);
      epochs.add(header, constellation, buffer, offset, length);
    } else if (constellation != null && result == Decoded.UNSUPPORTED) {
      explainUnusable(type, constellation);
    }
    if (header.last) {
      epochs.endOfEpoch(type);
    }
    return result;
  }

  private void changeStation() {
    epochs.changeStation();
    station.forget();
    details.forgetStation();
  }

  /**
   * Warns of a constellation that comes only in an unusable message type. It waits for the second
   * such message, in case a usable one follows the first.
   */
  private void explainUnusable(int type, Constellation constellation) {
    if (unusableTypesSeen.get(type) && accountedFor.add(constellation)) {
      int base = MsmSystem.of(constellation).baseType;
      listener.accept(
          NoticeMessage.warning(
              "rtcm.unsupported." + type,
              constellation.label()
                  + " comes only as message "
                  + type
                  + ", which lacks the whole milliseconds of the range. Set the receiver to send"
                  + (" MSM4 (" + (base + 4) + ") or MSM7 (" + (base + 7) + ").")));
    }
    unusableTypesSeen.set(type);
  }

  private void warnOfUnlockedClock() {
    if (header.clockUnlocked && !clockUnlocked) {
      clockUnlocked = true;
      listener.accept(
          NoticeMessage.warning(
              "rtcm.clock_unlocked",
              "The receiver says that it is not locked to its external clock, so its data may be"
                  + " unreliable. Check the frequency reference."));
    }
  }

  private Decoded glonassEphemeris(byte[] payload) {
    GlonassEphemeris read = GlonassMessage.read(in);
    if (read == null) {
      return Decoded.MALFORMED;
    }
    builder.learnChannel(read.satellite(), read.channel());
    details.onOrbitMessage(read.satellite(), GlonassMessage.TYPE, payload);
    ephemerides.add(read);
    return Decoded.USED;
  }

  private Decoded keplerEphemeris(int type, byte[] payload) {
    KeplerMessage message = KeplerMessage.ofType(type);
    if (message == null) {
      return Decoded.UNSUPPORTED;
    }
    KeplerEphemeris read = message.read(in);
    if (read == null) {
      return Decoded.MALFORMED;
    }
    details.onOrbitMessage(read.satellite(), type, payload);
    ephemerides.add(read);
    return Decoded.USED;
  }
}
