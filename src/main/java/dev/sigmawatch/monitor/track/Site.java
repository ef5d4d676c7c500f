package dev.sigmawatch.monitor.track;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.monitor.status.Claim;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.Prediction;
import dev.sigmawatch.orbit.Horizon;
import dev.sigmawatch.orbit.Troposphere;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The model set against the antenna that the station has now: whether the model is this site's, and
 * from where ranges are predicted. It compares again only when either changes.
 */
public final class Site {

  /** Further away, the model is another site's and its position is no advice. */
  private static final double NEARBY_METERS = 1000;

  private static final Notice NO_PREDICTION =
      Notice.warning(
          "no prediction",
          "the model has no range prediction, as none of version 1 or 2 has, so the levels are not assured; calibrate again, with orbits");

  private NoiseModel model = NoiseModel.DEFAULT;
  private @Nullable Ecef position;
  private @Nullable Ecef stated;
  private boolean precise;
  private String antenna = "";
  private boolean fitsModel = true;
  private List<Notice> notices = List.of();
  private @Nullable Ecef place;
  private Enu placeToPosition = Enu.ZERO;
  private double zenithDelayMeters;
  private @Nullable Enu statedOffset;

  @SuppressWarnings("ReferenceEquality") // A miss costs only time.
  public void review(NoiseModel inForce, StationPosition known, String reported) {
    if (inForce == model
        && known.current() == position
        && known.ofCorrections() == stated
        && known.isStated() == precise
        && reported.equals(antenna)) {
      return;
    }
    model = inForce;
    position = known.current();
    stated = known.ofCorrections();
    precise = known.isStated();
    antenna = reported;
    notices = new ArrayList<>(ModelSite.differences(model, position, precise, antenna));
    fitsModel = notices.isEmpty();
    Ecef calibrated = model.predictsRanges() ? model.position() : null;
    statedOffset =
        calibrated == null || stated == null ? null : new Horizon(calibrated).offsetTo(stated);
    if (calibrated == null && !model.pairs().isEmpty()) {
      notices.add(NO_PREDICTION);
    }
    if (calibrated != null
        && statedOffset != null
        && statedOffset.lengthMeters() > Claim.NOTABLE_OFFSET_METERS
        && statedOffset.lengthMeters() < NEARBY_METERS) {
      notices.add(offsetWarning(statedOffset, calibrated));
    }
    choosePlace();
  }

  private void choosePlace() {
    Prediction prediction = prediction();
    if (prediction != null) {
      place = model.position();
    } else if (place == null || position == null || !StationPosition.agree(place, position)) {
      place = position;
    }
    if (place != null && position != null) {
      placeToPosition = new Horizon(place).offsetTo(position);
      zenithDelayMeters =
          prediction == null
              ? Troposphere.zenithDelayMeters(position)
              : prediction.zenithDelayMeters();
    }
  }

  private static Notice offsetWarning(Enu offset, Ecef calibrated) {
    return Notice.warning(
        "position offset",
        Text.format(
            "the stated position is %.1f m from the calibrated one (east %.2f, north %.2f, up %.2f), and a user of the corrections is off by as much. If the antenna has not moved, enter %.3f,%.3f,%.3f (ECEF metres) in the receiver and in any position setting; if it has, calibrate again",
            offset.lengthMeters(),
            offset.eastMeters(),
            offset.northMeters(),
            offset.upMeters(),
            calibrated.xMeters(),
            calibrated.yMeters(),
            calibrated.zMeters()));
  }

  /** Where the antenna is taken to be; null while that is not known. */
  public @Nullable Ecef position() {
    return position;
  }

  public boolean fitsModel() {
    return fitsModel;
  }

  /** What the operator should know. */
  public List<Notice> notices() {
    return notices;
  }

  /** Null if the model has none, or is another site's. */
  public @Nullable Prediction prediction() {
    return fitsModel && model.predictsRanges() ? model.prediction() : null;
  }

  /** Where ranges are predicted for: the calibrated position, or else one near the station's. */
  public @Nullable Ecef place() {
    return place;
  }

  /** From that place to the position that reports give. */
  public Enu placeToPosition() {
    return placeToPosition;
  }

  /**
   * From that place to the position that corrections rest on: the configured or streamed one, else
   * the calibrated one, else the one that reports give.
   */
  public Enu placeToReference() {
    if (prediction() == null) {
      return placeToPosition;
    }
    return statedOffset == null ? Enu.ZERO : statedOffset;
  }

  /** The position that corrections rest on; null if it is neither stated nor calibrated. */
  public @Nullable Ecef reference() {
    return stated != null || prediction() == null ? stated : model.position();
  }

  public double zenithDelayMeters() {
    return zenithDelayMeters;
  }

  /** The position that corrections rest on less the calibrated one; null unless both are known. */
  public @Nullable Enu statedOffset() {
    return statedOffset;
  }
}
