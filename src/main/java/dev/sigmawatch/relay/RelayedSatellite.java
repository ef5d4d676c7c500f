package dev.sigmawatch.relay;

import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.RtcmDetails;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the relay remembers of a satellite: since when its phase is continuous, and its orbit. */
final class RelayedSatellite {
  private static final long NEVER = Long.MIN_VALUE;

  /**
   * The monitor counts the start of the first arc as a break, which the receiver's lock time shows.
   */
  private int breaks = 1;

  /** Whether the phase has had a break since the satellite was last relayed. */
  private boolean broken;

  /** The first epoch that was relayed after the last break. */
  private long lockedSinceNanos = NEVER;

  private @Nullable Ephemeris orbit;
  private Map<Integer, byte[]> orbitMessages = Map.of();

  /** Whether the stream has sent a new ephemeris since the monitor last changed its orbit. */
  private boolean streamedSince;

  /** Whether the stream's messages are current, so that no ephemeris has to be encoded. */
  private boolean fromStream;

  private boolean newOrbit;

  /** Takes each epoch at which the satellite is in view, relayed or not. */
  @SuppressWarnings("ReferenceEquality") // Messages that have not changed are the same object.
  void follow(SatelliteReport report, RtcmDetails stream) {
    if (report.carrierBreaks() > 0) {
      broken |= report.carrierBreaks() != breaks;
      breaks = report.carrierBreaks();
    }
    Map<Integer, byte[]> messages =
        stream.orbitMessages().getOrDefault(report.satellite(), orbitMessages);
    newOrbit = messages != orbitMessages;
    orbitMessages = messages;
    streamedSince |= newOrbit;
    fromStream |= newOrbit;
    Ephemeris inUse = report.orbit();
    if (inUse != null && !inUse.equals(orbit)) {
      orbit = inUse;
      fromStream = streamedSince;
      streamedSince = false;
      newOrbit |= !fromStream;
    }
  }

  void breakLock() {
    broken = true;
  }

  /**
   * The two monitored signals. After a break their lock time starts from zero at the next epoch
   * that is relayed, so that a rover sees it fall however long the satellite was left out.
   */
  SatelliteObservations pass(SatelliteReport report, GpsTime time) {
    SignalPair pair = Objects.requireNonNull(report.signals());
    SatelliteObservations observed = report.observed();
    Observation first = Objects.requireNonNull(observed.find(pair.first()));
    Observation second = Objects.requireNonNull(observed.find(pair.second()));
    boolean hasLockTimes = !Double.isNaN(first.lockSeconds() + second.lockSeconds());
    if (broken || (lockedSinceNanos == NEVER && !hasLockTimes)) {
      broken = false;
      lockedSinceNanos = time.nanos();
    }
    int channel =
        report.orbit() instanceof GlonassEphemeris glonass
                && observed.glonassChannel() == SatelliteObservations.NO_CHANNEL
            ? glonass.channel()
            : observed.glonassChannel();
    return new SatelliteObservations(
        observed.satellite(), channel, List.of(withLock(first, time), withLock(second, time)));
  }

  private Observation withLock(Observation one, GpsTime time) {
    return new Observation(
        one.signal(),
        one.codeMeters(),
        one.phaseCycles(),
        one.cn0DbHz(),
        false,
        one.halfCycleUnresolved(),
        lockedSinceNanos == NEVER
            ? one.lockSeconds()
            : Math.max(0, GpsTime.seconds(time.nanos() - lockedSinceNanos)));
  }

  /** Whether its ephemeris changed at the latest epoch. */
  boolean hasNewOrbit() {
    return newOrbit;
  }

  /** Writes the stream's own messages, or else the orbit that the monitor has from elsewhere. */
  void writeOrbit(ByteArrayOutputStream bytes, RtcmEncoder encoder, GpsTime time) {
    if (fromStream) {
      orbitMessages.values().forEach(payload -> bytes.writeBytes(RtcmEncoder.frame(payload)));
    } else if (orbit != null) {
      bytes.writeBytes(encoder.ephemeris(orbit, time));
    }
  }
}
