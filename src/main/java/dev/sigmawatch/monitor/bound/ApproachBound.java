package dev.sigmawatch.monitor.bound;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.Protection;
import dev.sigmawatch.monitor.detect.Channel;
import dev.sigmawatch.monitor.status.ApproachLevels;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.monitor.track.DataRate;
import dev.sigmawatch.monitor.track.Site;
import dev.sigmawatch.monitor.track.Track;
import dev.sigmawatch.orbit.OrbitStore;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Gives one approach its levels, now and ahead, or the reasons why it has none. */
public final class ApproachBound {
  private static final List<Reason> OVER_LIMIT = List.of(Reason.ALERT_LIMIT);

  private final Approach approach;
  private final Channel channel;
  private final Protection protection;
  private final LookAhead ahead;
  private final List<ChannelTrack> usable = new ArrayList<>();

  /** {@code channel} is the one that the approaches fly on. */
  public ApproachBound(Approach approach, Channel channel, OrbitStore orbits) {
    this.approach = approach;
    this.channel = channel;
    IntegrityCase integrityCase = channel.terms().integrityCase();
    protection = new Protection(approach, integrityCase);
    ahead =
        new LookAhead(
            approach.lookAheadSeconds(),
            integrityCase.monitor().elevationMaskDeg(),
            orbits,
            protection);
  }

  /** What stops every approach on a channel at the latest epoch. */
  public static List<Reason> objections(Channel channel) {
    Set<Reason> reasons = EnumSet.noneOf(Reason.class);
    if (channel.latches().isStationLatched()) {
      reasons.add(Reason.STATION_ALARM);
    }
    channel.addObjections(reasons);
    return List.copyOf(reasons);
  }

  /** {@code against} are the station's reasons, or else the channel's {@link #objections}. */
  public ApproachReport judge(List<Track> tracks, List<Reason> against, DataRate rate, Site site) {
    if (!against.isEmpty()) {
      return ApproachReport.unavailable(approach, against);
    }
    protection.clear();
    usable.clear();
    for (Track track : tracks) {
      ChannelTrack code = channel.of(track);
      if (track.state() == SatelliteState.OK && code.state() == SatelliteState.OK) {
        usable.add(code);
        protection.add(
            track.constellation(),
            code.measurement().angles(),
            track.pairFactor(),
            code.levelSigmaMeters(),
            code.error());
      }
    }
    if (!protection.solve()) {
      return ApproachReport.unavailable(approach, List.of(shortage(tracks)));
    }
    double vertical = protection.verticalMeters();
    double lateral = protection.sidewaysMeters();
    if (!protection.isWithinLimits()) {
      return new ApproachReport(
          approach,
          OVER_LIMIT,
          new ApproachLevels(vertical, lateral, Double.NaN, Double.NaN),
          List.of());
    }
    List<Satellite> ids = usable.stream().map(ChannelTrack::satellite).toList();
    ahead.update(
        Objects.requireNonNull(rate.time()),
        rate.reportIntervalSeconds(),
        site.position(),
        usable,
        ids);
    ApproachLevels levels =
        new ApproachLevels(
            vertical,
            lateral,
            Math.max(vertical, ahead.verticalMeters()),
            Math.max(lateral, ahead.lateralMeters()));
    return new ApproachReport(approach, List.of(), levels, ids);
  }

  /** Why satellites that give the station its levels give this approach none. */
  private Reason shortage(List<Track> tracks) {
    boolean warming = false;
    for (Track track : tracks) {
      SatelliteState state = channel.of(track).state();
      if (track.state() != SatelliteState.OK) {
        warming |= approach.spareSatellites() > 0 && track.state() == SatelliteState.WARMING;
      } else if (state == SatelliteState.UNCALIBRATED) {
        return Reason.NO_SMOOTHED_SIGMA;
      } else {
        warming |= state == SatelliteState.WARMING;
      }
    }
    return warming ? Reason.WARMING_UP : Reason.TOO_FEW_SATELLITES;
  }

  /** Makes the next epoch forecast afresh, as after a change of model. */
  public void forgetForecast() {
    ahead.forget();
  }
}
