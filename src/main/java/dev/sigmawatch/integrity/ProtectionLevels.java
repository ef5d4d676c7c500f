package dev.sigmawatch.integrity;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Bounds on the position error that code noise causes. */
public record ProtectionLevels(double verticalMeters, double horizontalMeters) {
  /** The levels by name, for outputs to loop over. With null, each is NaN. */
  public static List<Level> named(@Nullable ProtectionLevels levels) {
    return List.of(
        new Level(LevelAxis.VERTICAL, levels == null ? Double.NaN : levels.verticalMeters),
        new Level(LevelAxis.HORIZONTAL, levels == null ? Double.NaN : levels.horizontalMeters));
  }
}
