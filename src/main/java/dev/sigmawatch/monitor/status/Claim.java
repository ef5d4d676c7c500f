package dev.sigmawatch.monitor.status;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Enu;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a report's levels rest on, and what keeps them from being assured.
 *
 * @param obstacles all causes but {@link NotAssured#UNAVAILABLE}, which the report adds itself
 * @param measured whether the level is the measured one, which holds for any fault of the receiver
 * @param caseId names the model and every setting that the levels depend on
 * @param positionOffset the stated position less the calibrated one; null unless both are known
 * @param modelAged how the last day differs from the model, as a clause; null while the model fits
 * @param zRms the RMS of about a day's code noise in nominal sigmas, for each constellation with
 *     samples enough
 */
public record Claim(
    Set<NotAssured> obstacles,
    boolean measured,
    String caseId,
    @Nullable Enu positionOffset,
    @Nullable String modelAged,
    Map<Constellation, Double> zRms) {
  /** A smaller offset of the stated position is within the doubt of a calibration and a datum. */
  public static final double NOTABLE_OFFSET_METERS = 1;

  public Claim with(NotAssured obstacle) {
    Set<NotAssured> all = EnumSet.of(obstacle);
    all.addAll(obstacles);
    return new Claim(all, measured, caseId, positionOffset, modelAged, zRms);
  }
}
