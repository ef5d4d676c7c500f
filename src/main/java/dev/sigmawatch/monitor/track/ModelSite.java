package dev.sigmawatch.monitor.track;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.noise.NoiseModel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether a model was calibrated for this antenna. Another site's model carries no claim. */
public final class ModelSite {
  /** Further than a receiver's own fix strays, and far enough for other surroundings. */
  private static final double OTHER_SITE_METERS = 30;

  /** The same for a position that we solved ourselves. */
  private static final double OTHER_SITE_COARSE_METERS = 150;

  private ModelSite() {}

  /**
   * A warning for each way in which the site is not the model's. What either side does not know is
   * no difference.
   *
   * @param stated whether the position is configured or streamed, and so good to metres
   */
  public static List<Notice> differences(
      NoiseModel model, @Nullable Ecef position, boolean stated, String antenna) {
    List<Notice> differences = new ArrayList<>();
    Ecef there = model.position();
    double meters = position == null || there == null ? 0 : position.distanceMeters(there);
    if (meters > (stated ? OTHER_SITE_METERS : OTHER_SITE_COARSE_METERS)) {
      differences.add(
          Notice.warning(
              "model position",
              Text.format(
                  "the model was calibrated at a position %.0f m from this antenna's, so the levels are not assured; calibrate again for this site",
                  meters)));
    }
    if (!antenna.isEmpty()
        && !model.antenna().isEmpty()
        && !sameAntenna(antenna, model.antenna())) {
      differences.add(
          Notice.warning(
              "model antenna",
              Text.format(
                  "the model was calibrated with antenna '%s', and the receiver reports '%s', so the levels are not assured; calibrate again for this antenna",
                  model.antenna(), antenna)));
    }
    return differences;
  }

  private static boolean sameAntenna(String one, String other) {
    return one.equals(other) || essence(one).equalsIgnoreCase(essence(other));
  }

  /**
   * Formats pad the radome differently, and some leave out NONE. They also decode bytes outside
   * ASCII differently, and a model file has '?' for some.
   */
  private static String essence(String antenna) {
    return antenna.replaceAll("[^!-~]|\\?", " ").replaceAll(" NONE *$| ", "");
  }
}
