package dev.sigmawatch.format.ubx;

import static dev.sigmawatch.format.ubx.UbxMessage.unsignedByte;

import dev.sigmawatch.format.Crc24q;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.OrbitTerm;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ubx.Broadcast.TimeScale;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LeapSeconds;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.SignalStatus;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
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
    Satellite satellite = UbxSystem.satellite(unsignedByte(payload, 0), unsignedByte(payload, 1));
    if (satellite == null) {
      return true;
    }
    payload.position(firstWord).asIntBuffer().get(page);
    health.readAlert(satellite, page);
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
    if (!terms.isOrbitOf(satellite)) {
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
    // The host's clock gives only an upper limit, since a recording may be of any age.
    return known != null ? known.week() + TimeScale.GPS.weeks() / 2 : options.now().week() + 1;
  }

  /** Collects the pages of one satellite's broadcast until they make an ephemeris. */
  private static final class PageSet {
    /** Issue numbers recur within hours, and an old page would bring an old health word. */
    private static final double MAX_AGE_SECONDS = 600;

    /**
     * GLONASS strings whose superframe the receiver has not numbered must share a frame of 30 s.
     */
    private static final double MAX_UNNUMBERED_AGE_SECONDS = 25;

    final SignalStatus.MessageKind message;

    private final PageLayout layout;
    private final boolean glonass;
    private final boolean mustBeConsecutive;
    private final int[] words;
    private final @Nullable GpsTime[] arrivals;

    /** Bit n is set while page n is held. */
    private int held;

    PageSet(Broadcast broadcast) {
      message =
          broadcast == Broadcast.FNAV
              ? SignalStatus.MessageKind.FNAV
              : SignalStatus.MessageKind.MAIN;
      layout = broadcast.layout;
      glonass = broadcast == Broadcast.GLONASS;
      // BeiDou has no issue number in most of its pages.
      mustBeConsecutive = broadcast == Broadcast.D1 || broadcast == Broadcast.D2;
      words = new int[layout.pages() * layout.wordsPerPage];
      arrivals = new GpsTime[layout.pages()];
    }

    /**
     * Takes an intact page.
     *
     * @param now the receiver's time, if it has given any
     * @return the terms of the set if this page completes it, after which collecting starts anew
     */
    @Nullable Map<OrbitTerm, Double> add(int index, int[] page, @Nullable GpsTime now) {
      System.arraycopy(page, 0, words, index * layout.wordsPerPage, layout.wordsPerPage);
      arrivals[index] = now;
      held |= 1 << index;
      boolean unnumbered = glonass && page[3] >>> 16 == 0;
      double maxAgeSeconds = unnumbered ? MAX_UNNUMBERED_AGE_SECONDS : MAX_AGE_SECONDS;
      for (int other = 0; other < arrivals.length && now != null; other++) {
        GpsTime arrival = arrivals[other];
        if (arrival == null) {
          arrivals[other] = now;
        } else if (Math.abs(now.secondsSince(arrival)) > maxAgeSeconds) {
          held &= ~(1 << other);
        }
      }
      if (Integer.bitCount(held) < layout.pages()
          || (mustBeConsecutive && !layout.isConsecutive(words))) {
        return null;
      }
      Map<OrbitTerm, Double> terms = layout.read(words);
      if (terms != null) {
        held = 0;
      }
      return terms;
    }

    /** The time of week at which the set just completed was sent. */
    double sendSecondsOfWeek() {
      return layout.sendSecondsOfWeek(words);
    }
  }

  /**
   * Adds to the ephemerides the health that comes in other pages: the alert flag of every LNAV
   * subframe, GPS CNAV message 10, the only one that covers L5, and the GLONASS almanac, in which
   * every satellite reports on all the others.
   */
  private static final class HealthPages {
    private static final int CNAV_BITS = 300;
    private static final int PREAMBLE = 0x8B;
    private static final int CNAV_HEALTH_MESSAGE = 10;
    private static final int CNAV_ALERT_BIT = 37;

    /** Bit 18 of the handover word. Each word starts with two spare bits. */
    private static final int LNAV_ALERT_BIT = Integer.SIZE + 2 + 17;

    /** In the fifth frame, string 14 holds time corrections in place of an almanac. */
    private static final int LAST_ALMANAC_STRING = 14;

    private final Consumer<Ephemeris> listener;
    private final Map<Satellite, Ephemeris> orbits = new HashMap<>();
    private final Map<Satellite, SignalStatus> cnav = new HashMap<>();
    private final Set<Satellite> flaggedInAlmanac = new HashSet<>();
    private final Set<Satellite> alerting = new HashSet<>();

    HealthPages(Consumer<Ephemeris> listener) {
      this.listener = listener;
    }

    /** Passes an ephemeris on, with what the other pages have said of its satellite. */
    void deliver(Ephemeris orbit) {
      orbits.put(orbit.satellite(), orbit);
      listener.accept(withFlags(orbit));
      deliverCnav(orbit.satellite());
    }

    private Ephemeris withFlags(Ephemeris orbit) {
      if (orbit instanceof GlonassEphemeris glonass
          && flaggedInAlmanac.contains(orbit.satellite())) {
        return glonass.unhealthy();
      }
      if (orbit instanceof KeplerEphemeris kepler && alerting.contains(orbit.satellite())) {
        return kepler.withSignals(kepler.signals().withFlags(SignalStatus.NO_ACCURACY));
      }
      return orbit;
    }

    /** Takes every page, so that an alert does not wait for the next whole ephemeris. */
    void readAlert(Satellite sender, int[] page) {
      boolean lnav =
          Broadcast.of(sender.constellation()).contains(Broadcast.LNAV)
              && page.length >= Broadcast.LNAV.layout.wordsPerPage
              && bits(page, 2, 8) == PREAMBLE
              && Broadcast.LNAV.isIntact(page);
      if (!lnav) {
        return;
      }
      if (bits(page, LNAV_ALERT_BIT, 1) == 0) {
        alerting.remove(sender);
      } else if (alerting.add(sender) && orbits.containsKey(sender)) {
        deliver(orbits.get(sender));
      }
    }

    /** Takes any page that is no part of an ephemeris. */
    void read(Satellite sender, int[] page) {
      if (sender.constellation() == Constellation.GPS && isCnavHealth(sender, page)) {
        SignalStatus status =
            SignalStatus.ofCnav(bits(page, 51, 3), bits(page, CNAV_ALERT_BIT, 1) == 1);
        if (!status.equals(cnav.put(sender, status))) {
          deliverCnav(sender);
        }
      } else if (sender.constellation() == Constellation.GLONASS && isAlmanac(page)) {
        Satellite subject = Satellite.of(Constellation.GLONASS, bits(page, 8, 5));
        boolean operable = bits(page, 5, 1) == 1; // Cn
        if (operable) {
          flaggedInAlmanac.remove(subject);
        } else if (flaggedInAlmanac.add(subject) && orbits.containsKey(subject)) {
          deliver(orbits.get(subject));
        }
      }
    }

    /**
     * CNAV's own orbit is not decoded, so its health is delivered with a copy of the LNAV orbit.
     */
    private void deliverCnav(Satellite satellite) {
      SignalStatus status = cnav.get(satellite);
      if (status != null && orbits.get(satellite) instanceof KeplerEphemeris lnav) {
        listener.accept(lnav.withSignals(status));
      }
    }

    /** The message starts with preamble, PRN and type, and ends with a CRC-24Q. */
    private static boolean isCnavHealth(Satellite sender, int[] page) {
      if (page.length * Integer.SIZE < CNAV_BITS
          || bits(page, 0, 8) != PREAMBLE
          || bits(page, 8, 6) != sender.number()
          || bits(page, 14, 6) != CNAV_HEALTH_MESSAGE) {
        return false;
      }
      byte[] padded = new byte[CNAV_BITS / 8 + 1];
      padded[0] = (byte) bits(page, 0, 4);
      for (int i = 1; i < padded.length; i++) {
        padded[i] = (byte) bits(page, 8 * i - 4, 8);
      }
      return Crc24q.of(padded, 0, padded.length) == 0;
    }

    /**
     * The first string of a satellite's almanac. The receiver numbers the frame in a fourth word.
     */
    private static boolean isAlmanac(int[] page) {
      if (page.length < Broadcast.GLONASS.layout.wordsPerPage) {
        return false;
      }
      int string = bits(page, 1, 4);
      int frame = page[3] & 0xFF;
      return string >= 6
          && string % 2 == 0
          && (string < LAST_ALMANAC_STRING || (frame >= 1 && frame <= 4))
          && bits(page, 8, 5) > 0
          && Broadcast.GLONASS.isIntact(page);
    }

    private static int bits(int[] page, int from, int count) {
      int value = 0;
      for (int place = from; place < from + count; place++) {
        value = value << 1 | BitField.bit(page, place);
      }
      return value;
    }
  }
}
