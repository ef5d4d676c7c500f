package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.monitor.detect.Channel;
import dev.sigmawatch.monitor.status.Finding;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.track.DataRate;
import dev.sigmawatch.monitor.track.Track;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.PairKey;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the operator, once each, of circumstances that a status alone does not explain. */
final class Advisor {
  /**
   * Time tags that move by whole weeks, to within this, have only learned their week from the
   * orbits.
   */
  private static final double REDATING_SECONDS = 120;

  /** A receiver that has just started lacks phases and half cycles for some seconds. */
  private static final double STANDING_SECONDS = 30;

  private final Consumer<Notice> notices;
  private final Set<Object> told = new HashSet<>();
  private boolean toldOfL5;

  /** Since when each of the standing findings has stood, by its key. */
  private Map<String, GpsTime> standing = Map.of();

  Advisor(Consumer<Notice> notices) {
    this.notices = notices;
  }

  /** Lets everything be said again, about a new model. */
  void forget() {
    told.clear();
  }

  /** Passes a notice on, unless one with its key was given under this model. */
  void tell(@Nullable Notice notice) {
    if (notice != null && told.add(notice.key())) {
      notices.accept(notice);
    }
  }

  /** Looks at an epoch that the channels have tested. The raw code's is the first. */
  void review(StationReport report, List<Track> tracks, List<Channel> channels, DataRate rate) {
    boolean hasCurves = report.facts().modelCalibrated();
    for (Track track : tracks) {
      if (track.hasPair()) {
        reviewL5(track);
        if (hasCurves) {
          reviewCurves(track, channels);
        }
      }
    }
    reviewFindings(report);
    String aged = report.claim().modelAged();
    if (aged != null && told.add(aged)) {
      warn("model aged", "the model has aged: " + aged + "; calibrate again");
    }
    if (rate.station().isSettled()) {
      channels.forEach(channel -> channel.terms().notices().forEach(this::tell));
      reviewBudget(report);
      reviewSmoothing(report.facts().smoothing());
    }
  }

  private void reviewFindings(StationReport report) {
    GpsTime now = report.time();
    List<Finding> findings = report.facts().findings();
    if (now == null || findings.isEmpty()) {
      standing = Map.of();
      return;
    }
    Map<String, GpsTime> next = new HashMap<>();
    for (Finding finding : findings) {
      GpsTime since = standing.getOrDefault(finding.key(), now);
      next.put(finding.key(), since);
      if (now.secondsSince(since) >= STANDING_SECONDS) {
        tell(finding.notice());
      }
    }
    standing = next;
  }

  private void reviewBudget(StationReport report) {
    IntegrityCase integrityCase = report.facts().integrityCase();
    if (!integrityCase.feasible()
        && !report.claim().measured()
        && told.add(integrityCase.samplePeriodSeconds())) {
      warn("budget", Design.shortfall(integrityCase));
    }
  }

  private void reviewSmoothing(Smoothing declared) {
    if (!declared.equals(Smoothing.NONE)
        && told.addAll(Map.copyOf(declared.intervals()).entrySet())) {
      String text = "the stream declares carrier smoothing of the code: " + declared.label();
      boolean hidesNoise = declared.exceedsOneMinute();
      notices.accept(
          new Notice(
              hidesNoise,
              "smoothing " + declared.label(),
              hidesNoise ? text + ". " + Reason.SMOOTHED_CODE.remedy() : text));
    }
  }

  /** Names the sampled pairs that a calibrated model has no curve for. */
  private void reviewCurves(Track track, List<Channel> channels) {
    PairKey pair = track.arc().key();
    if (!track.rawCode().nominal().calibrated() && track.arc().isPinned() && told.add(pair)) {
      notices.accept(
          Notice.info(
              "uncalibrated " + pair,
              "the model has no curve for "
                  + pair
                  + ", so it is monitored on the default curve; calibrate on data that holds it"));
    }
    for (Channel channel : channels) {
      if (channel.servesApproaches()
          && track.state() == SatelliteState.OK
          && channel.of(track).state() == SatelliteState.UNCALIBRATED
          && told.add(Map.entry(channel, pair))) {
        warn(
            "no smoothed sigma " + pair,
            "the model has no sigma for the smoothed code of "
                + pair
                + ", so no approach uses it; calibrate again");
      }
    }
  }

  /**
   * Warns of GPS L5 in a pair, since most streams do not carry the unhealthy flag that is set on
   * it.
   */
  private void reviewL5(Track track) {
    if (toldOfL5 || track.constellation() != Constellation.GPS) {
      return;
    }
    Arc arc = track.arc();
    SignalPair pair = arc.key().signals();
    // A satellite may pass through L5 for some seconds, until the receiver has found L2.
    toldOfL5 =
        (pair.first().band() == 5 || pair.second().band() == 5)
            && (arc.isPinned() || track.obstacle() == SatelliteState.UNHEALTHY);
    if (toldOfL5) {
      warn(
          "gps l5",
          arc.key()
              + " uses L5, which GPS has been broadcasting as unhealthy. Such a satellite is left out where the data shows the flag (CNAV, in UBX or RINEX 4), and used elsewhere; prefer a pair with L2");
    }
  }

  void onTimeJump(GpsTime from, GpsTime to) {
    double seconds = to.secondsSince(from);
    if (Math.abs(seconds) > GpsTime.SECONDS_PER_WEEK / 2.0
        && Math.abs(from.nearestWithSecondsOfWeek(to.secondsOfWeek()).secondsSince(from))
            < REDATING_SECONDS) {
      notices.accept(Notice.info("dated", "the stream's date is " + to.toCalendar().toLocalDate()));
      return;
    }
    warn(
        "time jump",
        Text.format(
            "the time tags jumped by %.0f s, so satellites warm up again unless the gap can be bridged",
            seconds));
  }

  private void warn(String key, String text) {
    notices.accept(Notice.warning(key, text));
  }
}
