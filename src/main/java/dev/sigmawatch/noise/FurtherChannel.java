package dev.sigmawatch.noise;

import java.util.List;
import java.util.function.DoubleFunction;

/**
 * An observable that calibration fits besides the raw code.
 *
 * @param name its key in a model file and in {@link PairModel#channels}
 * @param description for the comment beside that key
 * @param observable makes what calibration logs of one arc, from the smoothing time in seconds
 * @param unseenMultipathMeters the RMS that its sigma allows for a reflector in a direction that
 *     the calibration did not see
 */
public record FurtherChannel(
    String name,
    String description,
    DoubleFunction<Observable> observable,
    double unseenMultipathMeters) {
  /** Add new ones at the end, because learning files store them in this order. */
  public static final List<FurtherChannel> ALL =
      List.of(
          new FurtherChannel(
              SmoothedCode.NAME,
              "carrier-smoothed code, which approaches use",
              SmoothedCode::settled,
              SmoothedCode.UNSEEN_MULTIPATH_METERS));
}
