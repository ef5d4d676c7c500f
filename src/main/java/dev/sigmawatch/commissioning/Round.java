package dev.sigmawatch.commissioning;

import dev.sigmawatch.calibration.NoiseLog;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.monitor.track.ModelSite;
import dev.sigmawatch.noise.NoiseModel;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The data for one calibration: a day to learn from, and then hours to check on. Time counts only
 * while satellites are measured. One thread owns it.
 */
public final class Round {
  /** A GPS ground track takes a day to repeat. */
  static final double LEARNING_SECONDS = 24 * 3600;

  /** A quarter of the sky's tracks, and some hundreds of samples on a constellation. */
  static final double CHECKING_SECONDS = 6 * 3600;

  /** After a longer outage the site may have changed unseen. */
  private static final double LONGEST_GAP_SECONDS = 7 * 86_400;

  /** Tags that go back further mean that the time was wrong, before or now. */
  private static final double LONGEST_STEP_BACK_SECONDS = 600;

  final NoiseLog learned;
  final NoiseLog unseen;
  @Nullable GpsTime lastTime;

  /** The part of the day that gave ranges. A learning file of version 1 holds none. */
  double rangeSeconds;

  /** Where the round began, as a model without curves. */
  NoiseModel site;

  public Round() {
    this(new NoiseLog(), NoiseLog.forTrials(), null, NoiseModel.DEFAULT);
  }

  Round(NoiseLog learned, NoiseLog unseen, @Nullable GpsTime lastTime, NoiseModel site) {
    this.learned = learned;
    this.unseen = unseen;
    this.lastTime = lastTime;
    this.site = site;
  }

  /** Why a report does not belong with the data so far; null if it does. */
  public @Nullable String breach(StationReport report) {
    GpsTime time = report.time();
    if (time != null && time.isDated() && lastTime != null) {
      double seconds = time.secondsSince(lastTime);
      if (seconds > LONGEST_GAP_SECONDS || seconds < -LONGEST_STEP_BACK_SECONDS) {
        return "the data does not follow on from " + lastTime;
      }
    }
    StationFacts facts = report.facts();
    return ModelSite.differences(site, facts.position(), false, facts.equipment().antenna())
            .isEmpty()
        ? null
        : "the antenna or its position has changed";
  }

  public void add(StationReport report) {
    GpsTime time = report.time();
    // Repeated epochs would count twice, and pass for hours that the model has not seen.
    if (time == null || !time.isDated() || (lastTime != null && time.compareTo(lastTime) <= 0)) {
      return;
    }
    lastTime = time;
    Ecef position = site.position() == null ? report.facts().position() : site.position();
    String antenna =
        site.antenna().isEmpty() ? report.facts().equipment().antenna() : site.antenna();
    if (!Objects.equals(position, site.position()) || !antenna.equals(site.antenna())) {
      site = new NoiseModel(position, antenna, Map.of(), Map.of(), null);
    }
    if (isLearning()) {
      double before = learned.seconds();
      learned.accept(report);
      if (report.satellites().stream().anyMatch(satellite -> satellite.range() != null)) {
        rangeSeconds += learned.seconds() - before;
      }
    } else {
      // A restart leaves the finished log without the settings that it is to be fitted for.
      learned.noteCircumstances(report);
      unseen.accept(report);
    }
  }

  public boolean isLearning() {
    return learned.seconds() < LEARNING_SECONDS;
  }

  public boolean isComplete() {
    return unseen.seconds() >= CHECKING_SECONDS;
  }

  /** The time that its data covers. */
  public double seconds() {
    return learned.seconds() + unseen.seconds();
  }

  /** From 0 to 1. */
  public double share() {
    return Math.min(1, seconds() / (LEARNING_SECONDS + CHECKING_SECONDS));
  }
}
