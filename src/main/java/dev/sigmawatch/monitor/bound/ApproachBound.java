package dev.sigmawatch.monitor.bound;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.Protection;
import dev.sigmawatch.integrity.Protection.PositionError;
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
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Gives approaches that share one solution their levels, now and ahead, or the reasons why they
 * have none.
 */
final class ApproachBound {
  private static final List<Reason> OVER_LIMIT = List.of(Reason.ALERT_LIMIT);

  private final List<Approach> approaches;
  private final Channel channel;

  /** One for each approach. The satellites are added to the first. */
  private final List<Protection> protections;

  private final LookAhead ahead;
  private final List<ChannelTrack> usable = new ArrayList<>();
  private List<Satellite> ids = List.of();

  /** {@code channel} is the one that the approaches fly on. */
  ApproachBound(List<Approach> approaches, Channel channel, OrbitStore orbits) {
    this.approaches = approaches;
    this.channel = channel;
    IntegrityCase integrityCase = channel.terms().integrityCase();
    protections = protections(approaches, integrityCase);
    ahead =
        new LookAhead(
            approaches.get(0).lookAheadSeconds(),
            integrityCase.monitor().elevationMaskDeg(),
            orbits,
            protections(approaches, integrityCase));
  }

  private static List<Protection> protections(List<Approach> alike, IntegrityCase integrityCase) {
    Protection shared = new Protection(alike.get(0), integrityCase);
    return alike.stream().map(shared::alongside).toList();
  }

  /** Takes the satellites of an epoch at which nothing stops all approaches. */
  void take(List<Track> tracks) {
    Protection shared = protections.get(0);
    shared.clear();
    usable.clear();
    boolean same = true;
    for (Track track : tracks) {
      ChannelTrack code = channel.of(track);
      if (track.state() == SatelliteState.OK && code.state() == SatelliteState.OK) {
        same &= usable.size() < ids.size() && ids.get(usable.size()).equals(track.satellite());
        usable.add(code);
        shared.add(
            track.constellation(),
            code.measurement().angles(),
            track.pairFactor(),
            code.levelSigmaMeters(),
            code.error());
      }
    }
    if (!same || usable.size() != ids.size()) {
      ids = usable.stream().map(ChannelTrack::satellite).toList();
    }
  }

  /** The report on the approach at an index, for the satellites that were taken last. */
  ApproachReport judge(int index, List<Track> tracks, DataRate rate, Site site) {
    Approach approach = approaches.get(index);
    Protection protection = protections.get(index);
    if (!protection.solve()) {
      return ApproachReport.unavailable(approach, List.of(shortage(approach, tracks)));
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
            Math.max(vertical, ahead.verticalMeters(index)),
            Math.max(lateral, ahead.lateralMeters(index)));
    return new ApproachReport(approach, List.of(), levels, ids);
  }

  /** Why satellites that give the station its levels give this approach none. */
  private Reason shortage(Approach approach, List<Track> tracks) {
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

  /** What the noise about the arcs' constants does to the position of an available approach. */
  PositionError noiseError(int index) {
    double[] noiseMeters = new double[usable.size()];
    Arrays.setAll(noiseMeters, used -> usable.get(used).sampler().noiseMeters());
    return protections.get(index).error(noiseMeters);
  }

  /** Makes the next epoch forecast afresh, as after a change of model. */
  void forgetForecast() {
    ahead.forget();
  }
}
