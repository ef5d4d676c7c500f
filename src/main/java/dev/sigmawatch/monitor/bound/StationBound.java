package dev.sigmawatch.monitor.bound;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.Protection;
import dev.sigmawatch.integrity.Protection.PositionError;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.monitor.detect.Channel;
import dev.sigmawatch.monitor.detect.RawChannel;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.monitor.track.DataRate;
import dev.sigmawatch.monitor.track.Diagnosis;
import dev.sigmawatch.monitor.track.Site;
import dev.sigmawatch.monitor.track.Track;
import dev.sigmawatch.orbit.OrbitStore;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Says from what the channels found which satellites count, and gives the station's levels or the
 * reasons why it has none.
 */
public final class StationBound {
  private final RawChannel rawCode;
  private final List<Channel> channels;
  private final DataRate rate;
  private final Site site;
  private final OrbitStore orbits;
  private final Diagnosis diagnosis;
  private final RangeErrors errors;
  private final Protection protection;
  private double[] noiseMeters = new double[0];

  /**
   * The station at one epoch.
   *
   * @param reasons empty when it is available
   * @param levels also where they break an alert limit; null if the satellites fix no position
   * @param opposed whether a detector objects to the whole epoch, so that no satellite is ok
   */
  public record Result(
      List<Reason> reasons,
      @Nullable ProtectionLevels levels,
      boolean opposed,
      double warmUpLeftSeconds) {}

  /** {@code channels} are those that run, with that of {@code rawCode} first. */
  public StationBound(
      RawChannel rawCode,
      List<Channel> channels,
      List<Approach> approaches,
      DataRate rate,
      Site site,
      OrbitStore orbits,
      Diagnosis diagnosis) {
    this.diagnosis = diagnosis;
    this.rawCode = rawCode;
    this.channels = channels;
    this.rate = rate;
    this.site = site;
    this.orbits = orbits;
    errors = new RangeErrors(site, approaches, integrityCase().integrity().bufferRatio());
    protection = new Protection(null, integrityCase());
  }

  private IntegrityCase integrityCase() {
    return channels.get(0).terms().integrityCase();
  }

  /**
   * Whether the latest epoch has the measured level, or before the first, whether the model allows
   * it.
   */
  public boolean isMeasured() {
    return rate.time() == null
        ? channels.get(0).terms().model().predictsRanges()
        : rawCode.range().predictsMost();
  }

  /** The measured level holds at any fault rate, so the paper's budget does not bind it. */
  public boolean meetsBudget() {
    return isMeasured() || integrityCase().feasible();
  }

  /** Of the latest epoch. */
  public Result judge(List<Track> tracks) {
    boolean measured = rawCode.range().predictsMost();
    if (measured) {
      errors.share(tracks);
    }
    for (Track track : tracks) {
      for (Channel channel : channels) {
        if (channel.hasLevels()) {
          errors.assign(channel.of(track), measured, channel.servesApproaches());
        }
      }
      track.setState(state(track, measured));
    }
    Set<Reason> reasons = EnumSet.noneOf(Reason.class);
    ProtectionLevels levels = solve(tracks);
    if (levels == null) {
      explainWantOfLevels(tracks, reasons);
    } else if (!protection.isWithinLimits()) {
      reasons.add(Reason.ALERT_LIMIT);
    }
    if (!meetsBudget() && !integrityCase().integrity().acceptUnmetBudget()) {
      reasons.add(Reason.BUDGET_NOT_MET);
    }
    if (rate.isTooSlow()) {
      reasons.add(Reason.LOW_RATE);
    }
    boolean opposed = false;
    for (Channel channel : channels) {
      if (!channel.servesApproaches()) {
        opposed |= channel.addObjections(reasons);
        if (channel.latches().isStationLatched()) {
          reasons.add(Reason.STATION_ALARM);
        }
      }
    }
    double warmUpLeftSeconds =
        reasons.contains(Reason.WARMING_UP) ? SkyCensus.warmUpLeftSeconds(tracks) : Double.NaN;
    return new Result(List.copyOf(reasons), levels, opposed, warmUpLeftSeconds);
  }

  private SatelliteState state(Track track, boolean measured) {
    for (Channel channel : channels) {
      if (!channel.servesApproaches() && channel.of(track).state() == SatelliteState.ALARM) {
        return SatelliteState.ALARM;
      }
    }
    if (track.isExcluded()) {
      return SatelliteState.EXCLUDED;
    }
    SatelliteState state = track.rawCode().state();
    if (state == SatelliteState.OK && measured && !track.range().isPredicted()) {
      return track.range().isCurrent() ? SatelliteState.UNCALIBRATED : SatelliteState.NO_ORBIT;
    }
    return state;
  }

  private @Nullable ProtectionLevels solve(List<Track> tracks) {
    protection.clear();
    if (noiseMeters.length < tracks.size()) {
      noiseMeters = new double[tracks.size()];
    }
    int used = 0;
    for (Track track : tracks) {
      if (track.state() == SatelliteState.OK) {
        ChannelTrack code = track.rawCode();
        protection.add(
            track.constellation(),
            code.measurement().angles(),
            track.pairFactor(),
            code.levelSigmaMeters(),
            code.error());
        noiseMeters[used++] = code.sampler().noiseMeters();
      }
    }
    return protection.solve()
        ? new ProtectionLevels(protection.verticalMeters(), protection.sidewaysMeters())
        : null;
  }

  private void explainWantOfLevels(List<Track> tracks, Set<Reason> reasons) {
    GpsTime now = rate.time();
    Reason deadData = rawCode.quiet().reasonForMost();
    if (now == null) {
      reasons.add(Reason.NO_DATA);
    } else if (diagnosis.explains(Reason.TIME_OFFSET)) {
      reasons.add(Reason.TIME_OFFSET);
    } else if (deadData != null) {
      reasons.add(deadData);
    } else {
      SkyCensus.explain(
          tracks,
          site.position() != null,
          diagnosis.explains(Reason.TOO_FEW_SATELLITES),
          track -> orbits.find(track.satellite(), now) != null,
          reasons);
    }
  }

  /**
   * What the code noise about the arcs' constants does to the position that the last levels were
   * given for.
   */
  public PositionError noiseError() {
    return protection.error(noiseMeters);
  }
}
