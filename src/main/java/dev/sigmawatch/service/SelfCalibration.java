package dev.sigmawatch.service;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.calibration.SiteGrade;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.commissioning.Review;
import dev.sigmawatch.config.LoadedModel;
import dev.sigmawatch.config.ModelText;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.report.CalibrationFindings;
import dev.sigmawatch.store.CalibrationFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs a station's automatic calibration in repeated rounds. A station without a model adopts the
 * first that passes its check, and so does one whose own model has no range prediction. Any other
 * station only reports drift and offers a better model. The station's thread owns this object; the
 * worker thread does the fitting and the disk access.
 */
final class SelfCalibration {

  /** The station, on its own thread. */
  interface Host {
    /** Puts a model in force at once. It lifts no latch. */
    void adopt(LoadedModel model, String occasion);

    /** Takes a later edit of that model's file. Any thread may call. */
    void setModel(LoadedModel model, String occasion);

    /** Journals that a learned model failed its check. */
    void onCheckFailed(String why);
  }

  /**
   * What a calibration is built from.
   *
   * @param files null when no state is kept
   * @param ownsModel whether no model is configured
   * @param watched is given the file of an adopted model, on the worker, to watch for edits
   * @param memoryPermits shared by all stations; one is held while learning cannot be saved
   */
  record Parts(
      String stationId,
      @Nullable CalibrationFiles files,
      boolean ownsModel,
      Scheduler thread,
      Scheduler worker,
      BiConsumer<Path, ModelWatch> watched,
      Semaphore memoryPermits,
      NoticeLog notices) {
    void warnOfDisk(Path file, Exception cause) {
      notices.accept(
          Notice.warning(
              "calibration disk",
              "cannot write " + file + ", so a restart will lose it: " + Text.cause(cause)));
    }
  }

  private final Parts parts;
  private final Host host;
  private NoiseModel inForce;
  private volatile RoundLog log;
  private boolean paused;
  private boolean reviewing;
  private @Nullable String checkFailed;
  private @Nullable String drift;
  private @Nullable String offer;
  private @Nullable String grade;
  private boolean stopped;

  /** Reads what was learned before, on the caller's thread. */
  SelfCalibration(Parts parts, NoiseModel inForce, Host host) {
    this.parts = parts;
    this.inForce = inForce;
    this.host = host;
    log = new RoundLog(parts);
    CalibrationFiles files = parts.files();
    try {
      CalibrationProgress saved = files == null ? null : log.restore(files);
      if (files != null && saved != null) {
        checkFailed = saved.checkFailed();
        grade = saved.grade();
        // An adoption takes the offer's file away, and ends the drift that came with the offer.
        if (saved.offer() == null || Files.exists(files.offer())) {
          drift = saved.drift();
          offer = saved.offer();
        }
      }
    } catch (IOException e) {
      log = new RoundLog(parts);
      warn(
          "learning starts afresh, as "
              + Objects.requireNonNull(files).learning()
              + " cannot be read: "
              + Text.cause(e));
    }
  }

  CalibrationProgress progress() {
    double share = reviewing ? 1 : log.round().share();
    if (!replaces(inForce)) {
      return new CalibrationProgress(
          CalibrationProgress.Stage.WATCHING, share, null, drift, offer, grade);
    }
    boolean learning = !reviewing && log.round().isLearning();
    return new CalibrationProgress(
        learning ? CalibrationProgress.Stage.LEARNING : CalibrationProgress.Stage.CHECKING,
        share,
        checkFailed,
        null,
        null,
        grade);
  }

  private boolean replaces(NoiseModel model) {
    return parts.ownsModel() && !model.predictsRanges();
  }

  /** Whether the worker is fitting a finished round. A recording is paused meanwhile. */
  boolean isReviewing() {
    return reviewing;
  }

  /** Clears the drift and the offer, which applied to the previous model. */
  void onModel(NoiseModel model) {
    inForce = model;
    drift = null;
    offer = null;
  }

  void onReport(StationReport report) {
    // The finished round stays in the file until its review is over, for a restart to go back to.
    if (reviewing) {
      return;
    }
    String restartReason = log.restartReason(report);
    if (restartReason != null) {
      warn("learning the site's noise starts afresh: " + restartReason);
      beginRound();
    }
    boolean added = log.add(report);
    if (!added && !paused) {
      warn(
          "learning the site's noise pauses, because it cannot be saved and "
              + RoundLog.MOST_IN_MEMORY
              + " other stations are learning in memory");
    }
    paused = !added;
    if (log.round().isComplete()) {
      RoundLog finished = log;
      NoiseModel against = inForce;
      CalibrationProgress findings = progress();
      reviewing = true;
      parts.worker().execute(() -> review(finished, findings, against));
    } else {
      log.saveIfDue(report.time(), this::progress);
    }
  }

  private void beginRound() {
    log.release();
    log = new RoundLog(parts);
  }

  void stop() {
    if (!reviewing) {
      log.save(progress());
    }
    stopped = true;
  }

  /** Completes once the last save is on the disk, or has failed. Any thread may ask. */
  CompletableFuture<Void> saving() {
    return log.saving();
  }

  /** On the worker. A fault in the fit must not end the daemon, or stall a recording. */
  private void review(RoundLog finished, CalibrationProgress findings, NoiseModel against) {
    Runnable outcome;
    try {
      Review review = Review.of(finished.readBack(findings), against);
      Runnable decision =
          replaces(against) ? adoption(review, against) : comparison(review, against);
      Calibration fitted = review.calibration();
      String graded = fitted == null ? null : new SiteGrade(fitted).grade();
      outcome =
          () -> {
            grade = graded;
            decision.run();
          };
    } catch (IOException e) {
      outcome = () -> fail("the learning file cannot be read: " + Text.cause(e));
    } catch (RuntimeException failure) {
      outcome = () -> fail("the fit failed, which is a bug; please report it: " + failure);
    }
    Runnable conclusion = outcome;
    parts
        .thread()
        .execute(
            () -> {
              if (!stopped) {
                reviewing = false;
                beginRound();
                conclusion.run();
                log.save(progress());
              }
            });
  }

  /** Writes a model that passed. Returns what is left to do on the station's thread. */
  private Runnable adoption(Review review, NoiseModel against) {
    Calibration calibration = review.calibration();
    if (calibration == null || review.failure() != null) {
      return () -> fail(String.valueOf(review.failure()));
    }
    if (!against.isDefault() && calibration.ranges() == null) {
      return () ->
          fail(
              "it has no range prediction either, which takes 12 hours of a physical station's ranges with orbits");
    }
    CalibrationFindings findings = new CalibrationFindings(calibration, null);
    List<String> concerns = new ArrayList<>(findings.concerns());
    concerns.addAll(review.remarks());
    if (!against.isDefault() && review.drift() != null) {
      concerns.add("The site had drifted from the model before: " + review.drift() + ".");
    }
    LoadedModel model = stored(calibration.model(), text(review, findings));
    String occasion =
        "adopted after its check. "
            + String.join(" ", findings.outlook())
            + " "
            + String.join(" ", concerns);
    return () -> {
      checkFailed = null;
      host.adopt(model, occasion.strip());

      parts
          .notices()
          .always(
              Notice.info(
                  "adopted",
                  "adopted "
                      + model.origin()
                      + " after its check. "
                      + String.join(" ", findings.outlook())));
      concerns.forEach(this::warn);
    };
  }

  /** Writes the model and reads it back, so that the same rounded values apply after a restart. */
  private LoadedModel stored(NoiseModel model, String text) {
    CalibrationFiles files = parts.files();
    if (files != null) {
      try {
        files.writeText(files.model(), text);
        ModelWatch watch = new ModelWatch(files.model());
        watch.onReload(host::setModel);
        parts.watched().accept(files.model(), watch);
        return watch.first();
      } catch (IOException | BadInputException e) {
        parts.warnOfDisk(files.model(), e);
      }
    }
    return LoadedModel.unsaved(model, text);
  }

  private Runnable comparison(Review review, NoiseModel against) {
    Calibration calibration = review.calibration();
    CalibrationFiles files = parts.files();
    String written = null;
    if (calibration != null && review.gain() != null && files != null) {
      try {
        files.writeText(files.offer(), text(review, new CalibrationFindings(calibration, null)));
        written =
            files.offer()
                + " holds a better model: "
                + review.gain()
                + "; to accept it, run 'sigmawatch adopt --station "
                + parts.stationId()
                + " --reason TEXT'";
      } catch (IOException e) {
        parts.warnOfDisk(files.offer(), e);
      }
    }
    String offered = written;
    return () -> {
      if (review.failure() != null) {
        host.onCheckFailed(review.failure());
      }
      if (inForce.equals(against)) {
        drift = review.drift();
        offer = offered;
        if (drift != null) {
          warn("the site has drifted: " + drift);
        }
        if (offer != null) {
          parts.notices().always(Notice.info("offer", offer));
        }
      }
    };
  }

  private static String text(Review review, CalibrationFindings findings) {
    List<String> remarks = new ArrayList<>(findings.heading());
    remarks.addAll(review.remarks());
    return ModelText.of(findings.calibration().model(), remarks);
  }

  private void fail(String why) {
    checkFailed = why;
    host.onCheckFailed(why);
    warn("the model that was learned is not used, and learning starts afresh: " + why);
  }

  private void warn(String text) {
    parts.notices().always(Notice.warning("calibration", text));
  }
}
