package dev.sigmawatch.service;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.commissioning.Review;
import dev.sigmawatch.commissioning.Round;
import dev.sigmawatch.commissioning.SavedRound;
import dev.sigmawatch.config.ModelText;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.report.CalibrationFindings;
import dev.sigmawatch.store.CalibrationFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs a station's calibration of itself, round after round. Without a model it adopts the first
 * that passes its check, and it replaces a model of its own that has no range prediction. Otherwise
 * it only tells of drift, and offers a better one. The station's thread owns it; fitting and the
 * disk are the worker's.
 */
final class SelfCalibration {
  /** In data time. A power cut costs no more learning than this. */
  private static final double SAVE_SECONDS = 3600;

  /** The station, on its own thread. */
  interface Host {
    /** Puts a model in force at once. It lifts no latch. */
    void adopt(LoadedModel model, String occasion);

    /** Takes a later edit of that model's file. Any thread may call. */
    void setModel(LoadedModel model, String occasion);
  }

  /**
   * What it works with.
   *
   * @param files null when no state is kept
   * @param ownsModel whether no model is configured
   * @param watched is given the file of an adopted model, on the worker, to watch for edits
   */
  record Parts(
      @Nullable CalibrationFiles files,
      boolean ownsModel,
      Scheduler thread,
      Scheduler worker,
      BiConsumer<Path, ModelWatch> watched,
      NoticeLog notices) {}

  private final Parts parts;
  private final Host host;
  private NoiseModel inForce;
  private Round round = new Round();
  private double savedSeconds;
  private boolean reviewing;
  private @Nullable String checkFailed;
  private @Nullable String drift;
  private @Nullable String offer;
  private boolean stopped;
  private volatile CompletableFuture<Void> saving = CompletableFuture.completedFuture(null);

  /** Reads what was learned before, on the caller's thread. */
  SelfCalibration(Parts parts, NoiseModel inForce, Host host) {
    this.parts = parts;
    this.inForce = inForce;
    this.host = host;
    CalibrationFiles files = parts.files();
    try {
      SavedRound.Restored saved =
          files == null ? null : files.readLearning(SavedRound.VERSION, SavedRound::read);
      if (saved != null) {
        round = saved.round();
        savedSeconds = round.seconds();
        checkFailed = saved.progress().checkFailed();
        drift = saved.progress().drift();
        offer = saved.progress().offer();
      }
    } catch (IOException e) {
      warn(
          "learning starts afresh, as "
              + Objects.requireNonNull(files).learning()
              + " cannot be read: "
              + Text.cause(e));
    }
  }

  CalibrationProgress progress() {
    double share = reviewing ? 1 : round.share();
    if (!replaces(inForce)) {
      return new CalibrationProgress(CalibrationProgress.Stage.WATCHING, share, null, drift, offer);
    }
    boolean learning = !reviewing && round.isLearning();
    return new CalibrationProgress(
        learning ? CalibrationProgress.Stage.LEARNING : CalibrationProgress.Stage.CHECKING,
        share,
        checkFailed,
        null,
        null);
  }

  private boolean replaces(NoiseModel model) {
    return parts.ownsModel() && !model.predictsRanges();
  }

  /** Whether the worker has a round in hand, for which a recording should wait. */
  boolean isReviewing() {
    return reviewing;
  }

  /** What was found of the model before says nothing of this one. */
  void onModel(NoiseModel model) {
    inForce = model;
    drift = null;
    offer = null;
  }

  void onReport(StationReport report) {
    String breach = round.breach(report);
    if (breach != null) {
      warn("learning the site's noise starts afresh: " + breach);
      beginRound();
    }
    round.add(report);
    if (round.isComplete() && !reviewing) {
      Round finished = round;
      NoiseModel against = inForce;
      // Until the review is over, a restart goes back to the last save of the finished round.
      beginRound();
      reviewing = true;
      parts.worker().execute(() -> review(finished, against));
    } else if (round.seconds() - savedSeconds >= SAVE_SECONDS && saving.isDone()) {
      save();
    }
  }

  private void beginRound() {
    round = new Round();
    savedSeconds = 0;
  }

  void stop() {
    save();
    stopped = true;
  }

  /** Completes once the last save is on the disk, or has failed. Any thread may ask. */
  CompletableFuture<Void> saving() {
    return saving;
  }

  private void save() {
    CalibrationFiles files = parts.files();
    if (files == null || reviewing) {
      return;
    }
    savedSeconds = round.seconds();
    SavedRound saved = new SavedRound(round, progress());
    saving =
        CompletableFuture.runAsync(
            () -> {
              try {
                files.writeLearning(SavedRound.VERSION, saved::write);
              } catch (IOException e) {
                warnOfDisk(files.learning(), e);
              }
            },
            parts.worker());
  }

  /** On the worker. A fault in the fit must not end the daemon, or stall a recording. */
  private void review(Round finished, NoiseModel against) {
    Runnable outcome;
    try {
      Review review = Review.of(finished, against);
      outcome = replaces(against) ? adoption(review, against) : comparison(review, against);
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
                conclusion.run();
                save();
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

  /** The model as its file holds it, so that a restart changes nothing. */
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
        warnOfDisk(files.model(), e);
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
        written = files.offer() + " holds a better model: " + review.gain();
      } catch (IOException e) {
        warnOfDisk(files.offer(), e);
      }
    }
    String offered = written;
    return () -> {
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
    warn("the model that was learned is not used, and learning starts afresh: " + why);
  }

  private void warnOfDisk(Path file, Exception cause) {
    parts
        .notices()
        .accept(
            Notice.warning(
                "calibration disk",
                "cannot write " + file + ", so a restart will lose it: " + Text.cause(cause)));
  }

  private void warn(String text) {
    parts.notices().always(Notice.warning("calibration", text));
  }
}
