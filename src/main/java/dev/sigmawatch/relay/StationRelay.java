package dev.sigmawatch.relay;

import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.gnss.BySatellite;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.publish.RelayState;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides what of one station is relayed, and encodes it. It does no I/O, and one thread owns it.
 *
 * <p>An epoch that does not pass is left out. An empty MSM would not stop a rover sooner: RTKLIB
 * 2.4.3 decodes it as the last epoch again. Code, phase, strength, half-cycle flags, GLONASS
 * channels, the station id, and the smoothing and clock fields are the input's.
 */
public final class StationRelay {
  private static final byte[] NOTHING = new byte[0];

  /** For the rovers of another caster, which get no greeting. It also keeps idle links open. */
  private static final double STATION_REPEAT_SECONDS = 5;

  private static final double ORBIT_REPEAT_SECONDS = 60;

  private final Requirement requirement;
  private final RtcmEncoder encoder = RtcmEncoder.forRelay();
  private final BySatellite<RelayedSatellite> satellites = new BySatellite<>();
  private RelayState state = RelayState.UNAVAILABLE;

  /** The first report on the latest epoch. */
  private @Nullable StationReport latest;

  private @Nullable GpsTime stationSent;
  private @Nullable GpsTime orbitsSent;

  public StationRelay(Requirement requirement) {
    this.requirement = requirement;
  }

  /**
   * Takes every report of the station, and returns the RTCM3 to send for it. Only the first report
   * on an epoch gives any, so an epoch that was withheld is never sent later.
   *
   * @param wanted false if nobody would get the bytes, which are then not made
   */
  public byte[] next(StationReport report, boolean wanted) {
    GpsTime time = report.time();
    StationReport before = latest;
    RelayState verdict = judge(report);
    if (time == null || (before != null && time.equals(before.time()))) {
      state = verdict == RelayState.SENDING ? state : verdict;
      return NOTHING;
    }
    latest = report;
    StationFacts facts = report.facts();
    if (before != null && facts.epochs() <= before.facts().epochs()) {
      // The monitor was made anew after a failure, and counts the carrier breaks from zero.
      satellites.forEach((satellite, relayed) -> relayed.breakLock());
    }
    encoder.follow(facts.rtcm());
    List<SatelliteObservations> passed = new ArrayList<>();
    for (SatelliteReport one : report.satellites()) {
      RelayedSatellite relayed = of(one.satellite());
      relayed.follow(one, facts.rtcm());
      if (verdict == RelayState.SENDING && passes(one)) {
        passed.add(relayed.pass(one, time));
      }
    }
    state = verdict == RelayState.SENDING && passed.isEmpty() ? RelayState.NO_SATELLITES : verdict;
    if (before == null || !describeAlike(before.facts(), facts)) {
      stationSent = null;
    }
    return wanted ? encode(report, new Epoch(time, passed, false, facts.smoothing())) : NOTHING;
  }

  private RelayState judge(StationReport report) {
    if (!report.available()) {
      return RelayState.UNAVAILABLE;
    }
    if (requirement == Requirement.ASSURED && report.integrity() != Assurance.ASSURED) {
      return RelayState.NOT_ASSURED;
    }
    return report.facts().reference() == null ? RelayState.NO_POSITION : RelayState.SENDING;
  }

  private static boolean passes(SatelliteReport one) {
    if (one.state() != SatelliteState.OK || one.signals() == null) {
      return false;
    }
    for (Reading reading : one.readings()) {
      if (reading.isWarning() && reading.kind().name().equals(DetectorKey.CARRIER)) {
        return false;
      }
    }
    return true;
  }

  private static boolean describeAlike(StationFacts one, StationFacts other) {
    return Objects.equals(one.reference(), other.reference())
        && one.equipment().equals(other.equipment())
        && one.rtcm().stationId() == other.rtcm().stationId()
        && one.rtcm().stationMessages().equals(other.rtcm().stationMessages());
  }

  /** The position goes first, so that no observation is ever used with an earlier one. */
  private byte[] encode(StationReport report, Epoch passed) {
    GpsTime time = passed.time();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(1024);
    if (isDue(stationSent, time, STATION_REPEAT_SECONDS)) {
      stationSent = time;
      bytes.writeBytes(encoder.station(report.facts().reference(), report.facts().equipment()));
    }
    boolean allOrbits = isDue(orbitsSent, time, ORBIT_REPEAT_SECONDS);
    orbitsSent = allOrbits ? time : orbitsSent;
    for (SatelliteReport one : report.satellites()) {
      RelayedSatellite relayed = of(one.satellite());
      if (allOrbits || relayed.hasNewOrbit()) {
        relayed.writeOrbit(bytes, encoder, time);
      }
    }
    if (!passed.satellites().isEmpty()) {
      bytes.writeBytes(encoder.epoch(passed));
    }
    return bytes.toByteArray();
  }

  private static boolean isDue(@Nullable GpsTime last, GpsTime now, double periodSeconds) {
    return last == null || Math.abs(now.secondsSince(last)) >= periodSeconds;
  }

  /** What a new client gets at once: the station messages and the orbits, and no observation. */
  public byte[] greeting() {
    GpsTime time = latest == null ? null : latest.time();
    if (latest == null || time == null) {
      return NOTHING;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(encoder.station(latest.facts().reference(), latest.facts().equipment()));
    for (SatelliteReport one : latest.satellites()) {
      of(one.satellite()).writeOrbit(bytes, encoder, time);
    }
    return bytes.toByteArray();
  }

  public RelayState state() {
    return state;
  }

  /** The report on the latest epoch; null before the first. */
  @Nullable StationReport latest() {
    return latest;
  }

  private RelayedSatellite of(Satellite satellite) {
    return satellites.computeIfAbsent(satellite, RelayedSatellite::new);
  }
}
