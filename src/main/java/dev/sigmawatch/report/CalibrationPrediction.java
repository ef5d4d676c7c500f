package dev.sigmawatch.report;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.calibration.PredictionFit;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.monitor.status.Claim;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.Prediction;
import dev.sigmawatch.orbit.Horizon;
import dev.sigmawatch.report.Section.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A calibration's position and range prediction, in words and a table.
 *
 * @param stated the position of the configuration or of message 1005; else null
 */
record CalibrationPrediction(Calibration calibration, @Nullable Ecef stated) {

  Table pairs() {
    List<List<String>> rows = new ArrayList<>();
    PredictionFit fit = calibration.ranges();
    if (fit != null) {
      new TreeMap<>(fit.prediction().pairs()).forEach((key, pair) -> rows.add(row(key, pair)));
    }
    return new Table(
        List.of(
            "Predicted ranges",
            "Satellites",
            "Pair's bias (m)",
            "Median sigma_d (m)",
            "Of an unseen satellite (m)"),
        rows);
  }

  private static List<String> row(PairKey key, Prediction.PairRanges pair) {
    double[] sigmas =
        pair.satellites().values().stream()
            .mapToDouble(Prediction.SatelliteRange::sigmaMeters)
            .sorted()
            .toArray();
    return List.of(
        key.toString(),
        Integer.toString(sigmas.length),
        Text.format("%.2f", pair.biasMeters()),
        sigmas.length == 0 ? "unknown" : Text.format("%.2f", sigmas[sigmas.length / 2]),
        Text.format("%.2f", pair.unseenSigmaMeters()));
  }

  /** The calibrated position and its offset from the stated one; empty without a prediction. */
  List<String> notes() {
    PredictionFit fit = calibration.ranges();
    if (fit == null) {
      return List.of();
    }
    List<String> notes = new ArrayList<>();
    notes.add(
        Text.format(
            "The calibrated position is %s (ECEF metres), with a sigma of %.2f m in height, from %s orbits.",
            coordinates(fit.position()),
            fit.prediction().positionSigmaMeters(),
            fit.prediction().preciseOrbits() ? "precise" : "broadcast"));
    if (stated != null && stated.distanceMeters(fit.position()) <= Claim.NOTABLE_OFFSET_METERS) {
      notes.add(offset(fit.position(), stated) + ".");
    }
    return notes;
  }

  List<String> warnings() {
    if (!calibration.model().predictsRanges()) {
      return List.of(
          "No range prediction could be made, so a station with this model is not assured. Calibrate again on a day of a physical station's data, with its orbits (--nav); a virtual station cannot be assured.");
    }
    PredictionFit fit = calibration.ranges();
    if (fit == null
        || stated == null
        || stated.distanceMeters(fit.position()) <= Claim.NOTABLE_OFFSET_METERS) {
      return List.of();
    }
    return List.of(
        offset(fit.position(), stated)
            + ". A user of the corrections is off by as much, and the levels include it. Enter "
            + coordinates(fit.position())
            + " in the receiver and in any position setting.");
  }

  private static String offset(Ecef calibrated, Ecef stated) {
    Enu offset = new Horizon(calibrated).offsetTo(stated);
    return Text.format(
        "The stated position is %.1f m from the calibrated one (east %.2f, north %.2f, up %.2f)",
        offset.lengthMeters(), offset.eastMeters(), offset.northMeters(), offset.upMeters());
  }

  private static String coordinates(Ecef position) {
    return Text.format(
        "%.3f,%.3f,%.3f", position.xMeters(), position.yMeters(), position.zMeters());
  }
}
