package dev.sigmawatch.format.ubx;

import static dev.sigmawatch.format.ubx.UbxMessage.unsignedByte;

import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.OrbitTerm;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ubx.Broadcast.TimeScale;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LeapSeconds;
import dev.sigmawatch.gnss.Satellite;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Assembles ephemerides from RXM-SFRBX, and delivers each every time that it is complete.
 *
 * <pre>
 * gnssId | svId | sigId | freqId | word count | channel | version | reserved | 32-bit words
 * </pre>
 */
final class SfrbxReader {
  private record PageSource(Satellite satellite, Broadcast broadcast) {}

  private final HealthPages health;
  private final DecoderOptions options;
  private final Map<PageSource, PageSet> sets = new HashMap<>();

  /** When the last Keplerian set was sent. It stands in for the time in a stream without RAWX. */
  private @Nullable GpsTime lastSent;

  SfrbxReader(ReceiverListener listener, DecoderOptions options) {
    this.health = new HealthPages(ephemeris -> listener.accept(new EphemerisMessage(ephemeris)));
    this.options = options;
  }

  /**
   * False if the message is too short, or a page of an ephemeris fails its parity or CRC.
   *
   * @param now the time of the last RAWX
   */
  boolean read(ByteBuffer payload, @Nullable GpsTime now) {
    int firstWord = UbxMessage.RXM_SFRBX.minimumBytes;
    int[] page = new int[unsignedByte(payload, 4)];
    if (payload.limit() < firstWord + page.length * Integer.BYTES) {
      return false;
    }
    UbxSystem system = UbxSystem.of(unsignedByte(payload, 0));
    Satellite satellite = system == null ? null : system.satellite(unsignedByte(payload, 1));
    if (satellite == null) {
      return true;
    }
    payload.position(firstWord).asIntBuffer().get(page);
    boolean damaged = false;
    boolean taken = false;
    for (Broadcast broadcast : Broadcast.of(satellite.constellation())) {
      boolean fits =
          broadcast.mayComeAs(unsignedByte(payload, 2))
              && page.length >= broadcast.layout.wordsPerPage;
      int index = fits ? broadcast.layout.pageIndex(page) : -1;
      if (index >= 0 && broadcast.isIntact(page)) {
        taken = true;
        PageSet set =
            sets.computeIfAbsent(
                new PageSource(satellite, broadcast), s -> new PageSet(s.broadcast()));
        Map<OrbitTerm, Double> terms = set.add(index, page, now);
        if (terms != null) {
          deliver(satellite, new BroadcastTerms(terms), set, unsignedByte(payload, 3), now);
        }
      } else if (index >= 0) {
        damaged = true;
      }
    }
    if (!taken) {
      health.read(satellite, page);
    }
    return taken || !damaged;
  }

  private void deliver(
      Satellite satellite,
      BroadcastTerms terms,
      PageSet set,
      int frequencyId,
      @Nullable GpsTime now) {
    if (!terms.describe(satellite)) {
      return;
    }
    GpsTime near = now != null ? now : lastSent;
    if (satellite.constellation() != Constellation.GLONASS) {
      TimeScale scale = TimeScale.of(satellite.constellation());
      GpsTime sent = terms.sendTime(scale, set.sendSecondsOfWeek(), latestWeek(near));
      lastSent = sent;
      if (sent.isDated()) {
        health.deliver(terms.toKepler(satellite, sent, set.message));
      }
    } else if (near != null && frequencyId <= UbxSystem.MAX_FREQUENCY_ID) {
      int leapSeconds = Objects.requireNonNullElse(options.leapSeconds(), LeapSeconds.at(near));
      int channel = frequencyId - UbxSystem.CHANNEL_OFFSET;
      health.deliver(terms.toGlonass(satellite, channel, near, leapSeconds));
    }
  }

  /** The latest GPS week in which a set can have been sent, with half a rollover to spare. */
  private int latestWeek(@Nullable GpsTime near) {
    LocalDate date = options.date();
    GpsTime known = near == null && date != null ? GpsTime.ofCalendar(date.atStartOfDay()) : near;
    // The host's clock says only that a recording is not from the future.
    return known != null ? known.week() + TimeScale.GPS.weeks() / 2 : options.now().week() + 1;
  }
}
