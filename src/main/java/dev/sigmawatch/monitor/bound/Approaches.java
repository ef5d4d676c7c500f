package dev.sigmawatch.monitor.bound;

import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.Protection.PositionError;
import dev.sigmawatch.monitor.detect.Channel;
import dev.sigmawatch.monitor.status.ApproachReport;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.track.DataRate;
import dev.sigmawatch.monitor.track.Site;
import dev.sigmawatch.monitor.track.Track;
import dev.sigmawatch.orbit.OrbitStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** A station's approaches: their reports in the order of the configuration, and the corrections. */
public final class Approaches {
  private final Channel channel;
  private final Corrections corrections;
  private final List<ApproachBound> bounds = new ArrayList<>();
  private final List<Member> members = new ArrayList<>();
  private boolean opposed;

  /** An approach with its place among those that share its solution. */
  private record Member(Approach approach, ApproachBound bound, int index) {}

  /** {@code channel} is the one that the approaches fly on. */
  public Approaches(List<Approach> approaches, Channel channel, OrbitStore orbits) {
    this.channel = channel;
    corrections = new Corrections(channel);
    for (Approach approach : approaches) {
      List<Member> earlier =
          members.stream().filter(member -> member.approach.sharesSolutionWith(approach)).toList();
      if (earlier.isEmpty()) {
        bounds.add(
            new ApproachBound(
                approaches.stream().filter(approach::sharesSolutionWith).toList(),
                channel,
                orbits));
      }
      ApproachBound bound =
          earlier.isEmpty() ? bounds.get(bounds.size() - 1) : earlier.get(0).bound;
      members.add(new Member(approach, bound, earlier.size()));
    }
  }

  /** {@code stationReasons} is empty if the station itself is available. */
  public List<ApproachReport> judge(
      List<Track> tracks, List<Reason> stationReasons, DataRate rate, Site site) {
    if (members.isEmpty()) {
      return List.of();
    }
    List<Reason> objections = objections();
    opposed = !objections.isEmpty();
    List<Reason> against = stationReasons.isEmpty() ? objections : stationReasons;
    corrections.assign(tracks, site, against.isEmpty());
    if (against.isEmpty()) {
      bounds.forEach(bound -> bound.take(tracks));
    }
    List<ApproachReport> reports = new ArrayList<>(members.size());
    for (Member member : members) {
      reports.add(
          against.isEmpty()
              ? member.bound.judge(member.index, tracks, rate, site)
              : ApproachReport.unavailable(member.approach, against));
    }
    return Collections.unmodifiableList(reports);
  }

  /** What the channel's own detectors hold against every approach. */
  private List<Reason> objections() {
    Set<Reason> reasons = EnumSet.noneOf(Reason.class);
    if (channel.latches().isStationLatched()) {
      reasons.add(Reason.STATION_ALARM);
    }
    channel.addObjections(reasons);
    return reasons.isEmpty() ? List.of() : List.copyOf(reasons);
  }

  /** Whether they held anything at the latest epoch, so that no satellite is ok in that channel. */
  public boolean isOpposed() {
    return opposed;
  }

  /**
   * What the noise about the arcs' constants does to the position of the approach at an index. It
   * must be available.
   */
  public PositionError noiseError(int index) {
    Member member = members.get(index);
    return member.bound.noiseError(member.index);
  }

  /** Makes the next epoch forecast afresh, as after a change of model. */
  public void forgetForecasts() {
    bounds.forEach(ApproachBound::forgetForecast);
  }
}
