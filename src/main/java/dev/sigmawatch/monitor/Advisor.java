package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the operator, once each, of circumstances that a status alone does not explain. */
final class Advisor {
  /**
   * Tags that move by whole weeks, to within this, have only learned their week from the orbits.
   */
  private static final double REDATING_SECONDS = 120;

  private final MonitorSettings settings;
  private final Consumer<Notice> notices;
  private final Set<Object> told = new HashSet<>();
  private boolean toldOfL5;

  Advisor(MonitorSettings settings, Consumer<Notice> notices) {
    this.settings = settings;
    this.notices = notices;
  }

  /** Lets everything be said again, about a new model. */
  void forget() {
    told.clear();
  }

  void review(StationReport report, NoiseModel model, boolean tooQuiet) {
    StationFacts facts = report.facts();
    IntegrityCase integrityCase = facts.integrityCase();
    if (!integrityCase.feasible()
        && !report.claim().measured()
        && told.add(integrityCase.samplePeriodSeconds())) {
      warn("budget", Design.shortfall(integrityCase));
    }
    if (facts.smoothing() != Smoothing.NONE && told.add(facts.smoothing())) {
      String text =
          "the stream declares carrier smoothing of the code: " + facts.smoothing().label();
      boolean blinding = facts.smoothing().exceedsOneMinute();
      notices.accept(
          new Notice(
              blinding,
              "smoothing " + facts.smoothing(),
              blinding ? text + ". " + Reason.SMOOTHED_CODE.remedy() : text));
    }
    if (tooQuiet && told.add(Reason.SMOOTHED_CODE)) {
      warn(
          "too quiet",
          "the noise is far below the calibrated model, so the monitor is blind: smoothing has probably been turned on. "
              + Reason.SMOOTHED_CODE.remedy());
    }
    String fastOff = Reading.find(facts.readings(), FastDetector.KIND).offReason();
    if (fastOff != null
        && settings.fast() != Response.OFF
        && !model.isDefault()
        && told.add(fastOff)) {
      notices.accept(Notice.info("fast off", "the fast monitor is off: " + fastOff));
    }
  }

  void reviewAge(@Nullable String aged) {
    if (aged != null && told.add(aged)) {
      warn("model aged", "the model has aged: " + aged + "; calibrate again");
    }
  }

  /** Passes a notice on, unless one with its key was given under this model. */
  void tell(@Nullable Notice notice) {
    if (notice != null && told.add(notice.key())) {
      notices.accept(notice);
    }
  }

  /** Names the sampled pairs that a calibrated model has no curve for. */
  void reviewPairs(List<MonitoredSatellite> inView, NoiseModel model) {
    if (model.pairs().isEmpty()) {
      return;
    }
    for (MonitoredSatellite satellite : inView) {
      if (satellite.hasPair() && !satellite.nominal().calibrated() && satellite.arc().isPinned()) {
        onUncalibratedPair(satellite.arc().key());
      }
    }
  }

  /** Warns of GPS L5 in a pair, since most streams do not carry the flag that is set on it. */
  void reviewSignals(List<Sighting> sightings) {
    for (int i = 0; i < sightings.size() && !toldOfL5; i++) {
      Arc arc = sightings.get(i).arc();
      if (arc != null && arc.key().constellation() == Constellation.GPS) {
        SignalPair pair = arc.key().signals();
        // A satellite may pass through L5 for some seconds, until the receiver has found L2.
        toldOfL5 =
            (pair.first().band() == 5 || pair.second().band() == 5)
                && (arc.isPinned() || sightings.get(i).obstacle() == SatelliteState.UNHEALTHY);
        if (toldOfL5) {
          warn(
              "gps l5",
              arc.key()
                  + " uses L5, which GPS has been broadcasting as unhealthy. Such a satellite is left out where the data shows the flag (CNAV, in UBX or RINEX 4), and used elsewhere; prefer a pair with L2");
        }
      }
    }
  }

  private void onUncalibratedPair(PairKey key) {
    if (told.add(key)) {
      notices.accept(
          Notice.info(
              "uncalibrated " + key,
              "the model has no curve for "
                  + key
                  + ", so it is monitored on the default curve; calibrate on data that holds it"));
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
            "the time tags jumped by %.0f s, so satellites warm up again unless their carriers prove to have held",
            seconds));
  }

  private void warn(String key, String text) {
    notices.accept(Notice.warning(key, text));
  }
}
