package dev.sigmawatch.commissioning;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.calibration.ModelTrial;
import dev.sigmawatch.calibration.ModelTrial.Figures;
import dev.sigmawatch.calibration.PairFit;
import dev.sigmawatch.calibration.PredictionFit;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What a finished round shows: a new model, how that did on the hours that it had not seen, and how
 * the model in force compares. The texts are clauses for an operator.
 *
 * @param calibration null if the day gave no curve
 * @param failure why the new model failed its check; null if it passed
 * @param remarks on satellites for which the check found a problem
 * @param drift how the site differs from the model in force; else null
 * @param gain what the new model, having passed, does better than the one in force; else null
 */
public record Review(
    @Nullable Calibration calibration,
    @Nullable String failure,
    List<String> remarks,
    @Nullable String drift,
    @Nullable String gain) {

  /** With fewer samples a z RMS is uncertain by more than a tenth. */
  private static final double PAIR_SAMPLES = 50;

  private static final double SATELLITE_SAMPLES = 20;

  /** Above this z RMS false alarms come thirty times as often as designed. */
  private static final double HIGHEST_Z_RMS = 1.1;

  /**
   * If the noise in the check is below this share of the learning day's, that day may have had a
   * fault.
   */
  private static final double FALLEN = 0.75;

  /** The same for one satellite, which has fewer samples and more of its own multipath. */
  private static final double SATELLITE_FALLEN = 0.55;

  /**
   * One or two satellites may be faulty, and stay latched. Alarms on more show a model that does
   * not fit.
   */
  private static final int MOST_ALARMED = 2;

  /** A sigma this much larger or smaller justifies offering the new model to the operator. */
  private static final double WORTH_CHANGING = 1.12;

  /** Against an older model, a change of the noise by this factor is a drift. */
  private static final double DRIFTED = 1.3;

  /** Two days' calibrations of one antenna place it closer together than this. */
  private static final double MOVED_METERS = 1.5;

  /**
   * A range prediction from less data would leave most satellites unseen, and would stay in force.
   */
  private static final double LEAST_RANGE_SECONDS = 12 * 3600;

  /** Takes seconds, so call it off the station's thread. The round must take no more reports. */
  public static Review of(Round round, NoiseModel inForce) {
    Calibration calibration;
    try {
      calibration = Calibration.of(round.learned, inForce);
    } catch (BadInputException refusal) {
      return without(String.valueOf(refusal.getMessage()));
    }
    if (calibration.pairs().isEmpty()) {
      return without(calibration.shortage());
    }
    if (round.rangeSeconds < LEAST_RANGE_SECONDS) {
      calibration = withoutRanges(calibration);
    }
    ModelTrial own = ModelTrial.of(calibration.model(), round.learned);
    ModelTrial check = ModelTrial.of(calibration.model(), round.unseen);
    String failure = failure(calibration, own, check);
    String drift = movement(inForce, calibration.ranges());
    if (drift == null) {
      drift = drift(ModelTrial.of(inForce, round.learned), own);
    }
    String gain;
    if (failure != null || (inForce.predictsRanges() && calibration.ranges() == null)) {
      gain = null;
    } else if (!inForce.predictsRanges() && calibration.ranges() != null) {
      gain = "it has the range prediction that assured levels need";
    } else {
      gain = gain(ModelTrial.of(inForce, round.unseen), check, drift);
    }
    return new Review(calibration, failure, remarks(own, check), drift, gain);
  }

  private static Calibration withoutRanges(Calibration all) {
    return new Calibration(
        all.from(),
        all.to(),
        all.facts(),
        all.pairs(),
        all.filters(),
        all.carriers(),
        all.thinPairs(),
        all.earlier(),
        all.coverage(),
        null);
  }

  /** Only a model with a prediction has a calibrated position. */
  private static @Nullable String movement(NoiseModel inForce, @Nullable PredictionFit fresh) {
    Ecef before = inForce.predictsRanges() ? inForce.position() : null;
    double meters = before == null || fresh == null ? 0 : before.distanceMeters(fresh.position());
    return meters > MOVED_METERS
        ? Text.format(
            "the last day's ranges put the antenna %.1f m from the position of the model in force",
            meters)
        : null;
  }

  private static Review without(String why) {
    return new Review(null, why, List.of(), null, null);
  }

  private static @Nullable String failure(
      Calibration calibration, ModelTrial own, ModelTrial check) {
    boolean anyChecked = false;
    for (PairFit fit : calibration.pairs()) {
      Figures before = own.byPair().get(fit.key());
      Figures after = check.byPair().get(fit.key());
      if (before == null || after == null || after.samples() < PAIR_SAMPLES) {
        continue;
      }
      // Two standard errors of a z RMS.
      double chance = 1 + Math.sqrt(2 / after.samples());
      if (after.zRms() > HIGHEST_Z_RMS * chance) {
        return Text.format(
            "%s was noisier in the hours after the learning day than its model allows (z RMS %.2f)",
            fit.key(), after.zRms());
      }
      if (after.zRms() * chance < FALLEN * before.zRms()) {
        return Text.format(
            "the noise of %s fell to %.0f%% after the learning day, so that day may have had a fault",
            fit.key(), 100 * after.zRms() / before.zRms());
      }
      anyChecked |= fit.model().isIndependent();
    }
    Set<Satellite> alarmed = alarmed(check);
    if (alarmed.size() > MOST_ALARMED) {
      return "in the hours after the learning day its model raised alarms on " + names(alarmed);
    }
    if (anyChecked) {
      return null;
    }
    return calibration.pairs().stream().anyMatch(fit -> fit.model().isIndependent())
        ? "the hours after the learning day gave too few samples on its signal pairs"
        : "the samples correlate even when whitened, so a model would carry no integrity claim; turn the receiver's smoothing off";
  }

  private static List<String> remarks(ModelTrial own, ModelTrial check) {
    List<String> remarks = new ArrayList<>();
    check
        .bySatellite()
        .forEach(
            (satellite, after) -> {
              Figures before = own.bySatellite().get(satellite);
              if (after.alarmed()) {
                remarks.add(satellite + " raised an alarm in the check.");
              } else if (before != null
                  && !before.alarmed()
                  && after.samples() >= SATELLITE_SAMPLES
                  && after.zRms() < SATELLITE_FALLEN * before.zRms()) {
                remarks.add(
                    Text.format(
                        "The noise of %s fell to %.0f%% in the check, so its factor may hold a fault.",
                        satellite, 100 * after.zRms() / before.zRms()));
              }
            });
    return remarks;
  }

  /** Both trials are of the same day, so the ratio of their z is the ratio of the models. */
  private static @Nullable String drift(ModelTrial old, ModelTrial fresh) {
    for (Map.Entry<PairKey, Figures> entry : old.byPair().entrySet()) {
      Figures figures = entry.getValue();
      Figures fitted = fresh.byPair().get(entry.getKey());
      if (fitted != null
          && figures.samples() >= Calibration.MIN_SAMPLES
          && (figures.zRms() > HIGHEST_Z_RMS
              || figures.zRms() * DRIFTED * WORTH_CHANGING < fitted.zRms())) {
        return Text.format(
            "%s is %s than the model in force says: its z RMS over a day was %.2f, where %.2f is to be expected",
            entry.getKey(),
            figures.zRms() > fitted.zRms() ? "noisier" : "quieter",
            figures.zRms(),
            fitted.zRms());
      }
    }
    Set<Satellite> alarmed = alarmed(old);
    alarmed.removeAll(alarmed(fresh));
    return alarmed.size() > MOST_ALARMED
        ? "within a day the model in force raised alarms that a new one would not, on "
            + names(alarmed)
        : null;
  }

  private static @Nullable String gain(ModelTrial old, ModelTrial fresh, @Nullable String drift) {
    if (drift != null) {
      return "it describes the site as it is today";
    }
    double samples = 0;
    double logRatios = 0;
    for (Map.Entry<PairKey, Figures> entry : fresh.byPair().entrySet()) {
      Figures figures = entry.getValue();
      Figures before = old.byPair().get(entry.getKey());
      if (before != null) {
        samples += figures.samples();
        logRatios += figures.samples() * Math.log(before.sigmaMeters() / figures.sigmaMeters());
      } else if (figures.samples() >= PAIR_SAMPLES) {
        return "it has a curve for " + entry.getKey();
      }
    }
    double ratio = Math.exp(logRatios / samples);
    return ratio > WORTH_CHANGING && alarmed(old).containsAll(alarmed(fresh))
        ? Text.format("its sigmas are %.0f%% smaller", 100 * (1 - 1 / ratio))
        : null;
  }

  private static Set<Satellite> alarmed(ModelTrial trial) {
    Set<Satellite> alarmed = new TreeSet<>();
    trial
        .bySatellite()
        .forEach(
            (satellite, figures) -> {
              if (figures.alarmed()) {
                alarmed.add(satellite);
              }
            });
    return alarmed;
  }

  private static String names(Set<Satellite> satellites) {
    return String.join(", ", satellites.stream().map(Satellite::toString).toList());
  }
}
