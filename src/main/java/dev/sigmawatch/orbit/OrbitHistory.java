package dev.sigmawatch.orbit;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The ephemerides of one satellite and kind of message, in time order. Immutable and never empty.
 */
final class OrbitHistory {
  /** After an upload GPS replaces an ephemeris by one whose toe is a few 16 s steps earlier. */
  private static final int SAME_ISSUE_SECONDS = 120;

  /** An unhealthy ephemeris takes effect this much sooner, in case its broadcast began early. */
  private static final int WARNING_SECONDS = 1800;

  /** The most streamed ephemerides that are kept: more than two days of them. */
  private static final int MAX_STREAMED = 64;

  /**
   * One ephemeris.
   *
   * @param streamed it came while the store was in use, so it is dropped when it expires
   */
  record HeldOrbit(Ephemeris ephemeris, boolean streamed) {
    int flags() {
      return BandHealth.flags(ephemeris);
    }

    /** Negative before the reference time. */
    double ageSeconds(GpsTime time) {
      return time.secondsSince(ephemeris.referenceTime());
    }

    double secondsAfter(HeldOrbit earlier) {
      return earlier.ageSeconds(ephemeris.referenceTime());
    }
  }

  private final HeldOrbit[] entries;
  private final OrbitRules rules;

  /** The entries' reference times in one array, because every epoch searches them. */
  private final long[] referenceNanos;

  OrbitHistory(HeldOrbit first) {
    this(List.of(first));
  }

  private OrbitHistory(List<HeldOrbit> sorted) {
    entries = sorted.toArray(new HeldOrbit[0]);
    rules = OrbitRules.of(entries[0].ephemeris.satellite().constellation());
    referenceNanos = new long[entries.length];
    for (int i = 0; i < entries.length; i++) {
      referenceNanos[i] = entries[i].ephemeris.referenceTime().nanos();
    }
  }

  int size() {
    return entries.length;
  }

  Ephemeris last() {
    return entries[entries.length - 1].ephemeris;
  }

  /**
   * The ephemeris that was being broadcast at that time, else the next one, within the age limit.
   */
  @Nullable Ephemeris at(GpsTime time) {
    int next = countUpTo(time.nanos() + rules.leadSeconds() * GpsTime.NANOS_PER_SECOND);
    HeldOrbit current = usable(next - 1, time);
    HeldOrbit coming = usable(next, time);
    boolean warned =
        coming != null
            && coming.flags() != 0
            && -coming.ageSeconds(time) <= rules.leadSeconds() + WARNING_SECONDS;
    if (current == null) {
      return coming == null ? null : coming.ephemeris;
    }
    return warned && coming != null
        ? BandHealth.stricter(current.ephemeris, coming.ephemeris)
        : current.ephemeris;
  }

  /**
   * Of two ephemerides, the one to use. Messages of one issue can come in any order from several
   * sources, so among them every flag is kept.
   */
  static Ephemeris newer(Ephemeris held, Ephemeris other) {
    double laterSeconds = other.referenceTime().secondsSince(held.referenceTime());
    if (Math.abs(laterSeconds) > SAME_ISSUE_SECONDS) {
      return laterSeconds > 0 ? other : held;
    }
    return BandHealth.stricter(other, held);
  }

  /**
   * This history with one more ephemeris and without those that it makes redundant.
   *
   * @param now the time of the store's last successful look-up, if any
   * @param full whether the history may grow no longer
   */
  @SuppressWarnings("ReferenceEquality")
  OrbitHistory with(HeldOrbit added, @Nullable GpsTime now, boolean full) {
    GpsTime time = added.ephemeris.referenceTime();
    int place = countUpTo(time.nanos() - (SAME_ISSUE_SECONDS * GpsTime.NANOS_PER_SECOND + 1));
    if (place < entries.length && entries[place].secondsAfter(added) <= SAME_ISSUE_SECONDS) {
      return replacing(place, added.ephemeris);
    }
    List<HeldOrbit> kept = new ArrayList<>(List.of(entries));
    kept.add(place, added);
    for (int middle = place + 1; middle >= place - 1; middle--) {
      if (isRedundant(kept, middle)) {
        kept.remove(middle);
      }
    }
    if (now != null) {
      // The new one stays even if it looks expired: the receiver's time may have gone back.
      kept.removeIf(
          entry ->
              entry.streamed && entry != added && entry.ageSeconds(now) > rules.maxAgeSeconds());
    }
    boolean flooded = kept.stream().filter(HeldOrbit::streamed).count() > MAX_STREAMED;
    if (flooded || (full && kept.size() > entries.length)) {
      GpsTime centre = now != null ? now : kept.get(kept.size() / 2).ephemeris.referenceTime();
      kept.stream()
          .filter(entry -> entry != added && (entry.streamed || !flooded))
          .max(Comparator.comparingDouble(entry -> Math.abs(entry.ageSeconds(centre))))
          .ifPresent(kept::remove);
    }
    return new OrbitHistory(kept);
  }

  /**
   * Replaces an entry by a message of the same issue. An exact repeat keeps the held object, so
   * that values cached for it stay valid.
   */
  private OrbitHistory replacing(int place, Ephemeris other) {
    HeldOrbit held = entries[place];
    Ephemeris preferred = newer(held.ephemeris, other);
    if (Repeats.isSame(preferred, held.ephemeris)) {
      return this;
    }
    List<HeldOrbit> kept = Arrays.asList(entries.clone());
    kept.set(place, new HeldOrbit(preferred, held.streamed));
    return new OrbitHistory(kept);
  }

  /** Whether its neighbours say the same of the satellite's health and lie close together. */
  private boolean isRedundant(List<HeldOrbit> sorted, int middle) {
    if (middle < 1 || middle + 1 >= sorted.size()) {
      return false;
    }
    HeldOrbit before = sorted.get(middle - 1);
    HeldOrbit after = sorted.get(middle + 1);
    int flags = sorted.get(middle).flags();
    return before.flags() == flags
        && after.flags() == flags
        && after.secondsAfter(before) <= rules.spacingSeconds();
  }

  private @Nullable HeldOrbit usable(int index, GpsTime time) {
    boolean usable =
        index >= 0
            && index < entries.length
            && Math.abs(time.nanos() - referenceNanos[index])
                <= rules.maxAgeSeconds() * GpsTime.NANOS_PER_SECOND;
    return usable ? entries[index] : null;
  }

  private int countUpTo(long nanos) {
    int low = 0;
    int high = entries.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (referenceNanos[middle] <= nanos) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /**
   * How long the orbits of one constellation may be used.
   *
   * <p>An orbit would give look angles for days. What ages is the health that came with it, so the
   * limits allow for a few missed messages and no more.
   *
   * @param maxAgeSeconds how far from its reference time an ephemeris is used
   * @param leadSeconds how long before its reference time an ephemeris is first broadcast
   * @param spacingSeconds ephemerides of equal health need be no denser than this
   */
  private record OrbitRules(int maxAgeSeconds, int leadSeconds, int spacingSeconds) {
    private static final int MINUTE = 60;
    private static final int HOUR = 3600;

    private static final OrbitRules GPS = new OrbitRules(4 * HOUR, 121 * MINUTE, 2 * HOUR);
    private static final OrbitRules QZSS = new OrbitRules(4 * HOUR, 61 * MINUTE, 2 * HOUR);
    private static final OrbitRules GLONASS = new OrbitRules(2 * HOUR, 16 * MINUTE, HOUR);
    private static final OrbitRules GALILEO_AND_BEIDOU = new OrbitRules(6 * HOUR, MINUTE, 2 * HOUR);

    static OrbitRules of(Constellation constellation) {
      return switch (constellation) {
        case GPS -> GPS;
        case QZSS -> QZSS;
        case GLONASS -> GLONASS;
        case GALILEO, BEIDOU -> GALILEO_AND_BEIDOU;
      };
    }
  }

  /**
   * Recognises a message that only repeats an ephemeris. A record's own {@code equals} would too,
   * but the JVM takes longer to build those than a day's replay spends on its orbits.
   */
  static final class Repeats {
    private Repeats() {}

    /** Compares two broadcast orbits of one satellite and kind of message. */
    static boolean isSame(Ephemeris one, Ephemeris other) {
      return one.referenceTime().equals(other.referenceTime())
          && one.health() == other.health()
          && Arrays.equals(terms(one), terms(other));
    }

    private static double[] terms(Ephemeris orbit) {
      return orbit instanceof KeplerEphemeris kepler
          ? keplerTerms(kepler)
          : glonassTerms((GlonassEphemeris) orbit);
    }

    private static double[] keplerTerms(KeplerEphemeris orbit) {
      KeplerEphemeris.Elements elements = orbit.elements();
      KeplerEphemeris.Harmonics harmonics = orbit.harmonics();
      KeplerEphemeris.Clock clock = orbit.clock();
      return new double[] {
        orbit.issue(),
        elements.sqrtSemiMajorAxis(),
        elements.eccentricity(),
        elements.meanAnomalyRad(),
        elements.meanMotionCorrectionRadPerSecond(),
        elements.ascendingNodeRad(),
        elements.ascendingNodeRateRadPerSecond(),
        elements.inclinationRad(),
        elements.inclinationRateRadPerSecond(),
        elements.perigeeRad(),
        harmonics.cucRad(),
        harmonics.cusRad(),
        harmonics.crcMeters(),
        harmonics.crsMeters(),
        harmonics.cicRad(),
        harmonics.cisRad(),
        clock.referenceTime().secondsSince(orbit.referenceTime()),
        clock.biasSeconds(),
        clock.drift(),
        clock.driftRatePerSecond(),
        orbit.signals().flags(),
        orbit.signals().firstDelaySeconds(),
        orbit.signals().secondDelaySeconds()
      };
    }

    private static double[] glonassTerms(GlonassEphemeris orbit) {
      Ecef position = orbit.position();
      return new double[] {
        orbit.channel(),
        position.xMeters(),
        position.yMeters(),
        position.zMeters(),
        orbit.velocity().x(),
        orbit.velocity().y(),
        orbit.velocity().z(),
        orbit.acceleration().x(),
        orbit.acceleration().y(),
        orbit.acceleration().z(),
        orbit.clockBiasSeconds(),
        orbit.clockDrift()
      };
    }
  }
}
