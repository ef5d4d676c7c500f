package dev.sigmawatch.report;

import dev.sigmawatch.replay.Distribution;
import java.util.List;

/** A position error with its protection level. Both are NaN while unavailable. */
record BoundedError(double errorMeters, double levelMeters) {
  /** Where a Stanford diagram's log axis starts. Smaller errors are drawn there. */
  private static final double SMALLEST_ERROR_METERS = 0.01;

  BoundedError worse(BoundedError other) {
    return Double.isNaN(levelMeters)
            || other.errorMeters / other.levelMeters > errorMeters / levelMeters
        ? other
        : this;
  }

  /** A Stanford diagram of these epochs. {@code levels} sets the range of its level axis. */
  static Chart stanford(String axis, List<BoundedError> epochs, Distribution levels) {
    List<BoundedError> within =
        epochs.stream().filter(one -> one.errorMeters <= one.levelMeters).toList();
    List<BoundedError> above =
        epochs.stream().filter(one -> one.errorMeters > one.levelMeters).toList();
    double[] diagonal = {levels.quantileMeters(0) / 2, levels.quantileMeters(1) * 2};
    Chart chart =
        new Chart(
                above.isEmpty() ? axis : axis + ": some errors are above their level",
                Axis.log(axis + " error (m)").from(SMALLEST_ERROR_METERS),
                Axis.log("Protection level (m)").from(diagonal[0]).to(diagonal[1]))
            .points("Epochs", errors(within), levelsOf(within))
            .dashed("Error equals level", diagonal, diagonal);
    return above.isEmpty()
        ? chart
        : chart.marks("Error above its level", errors(above), levelsOf(above));
  }

  private static double[] errors(List<BoundedError> bounds) {
    return bounds.stream()
        .mapToDouble(one -> Math.max(SMALLEST_ERROR_METERS, one.errorMeters))
        .toArray();
  }

  private static double[] levelsOf(List<BoundedError> bounds) {
    return bounds.stream().mapToDouble(BoundedError::levelMeters).toArray();
  }
}
