package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.noise.NoiseModel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows whether a station's model is its site's, and compares again only when either changes. */
final class SiteCheck {
  private @Nullable NoiseModel model;
  private @Nullable Ecef place;
  private boolean stated;
  private String antenna = "";
  private List<Notice> differences = List.of();

  @SuppressWarnings("ReferenceEquality") // A miss costs only time.
  void review(NoiseModel inForce, StationPosition position, String reported, Advisor advisor) {
    if (inForce != model
        || position.current() != place
        || position.isStated() != stated
        || !reported.equals(antenna)) {
      model = inForce;
      place = position.current();
      stated = position.isStated();
      antenna = reported;
      differences = ModelSite.differences(inForce, place, stated, antenna);
    }
    advisor.tell(position.contradiction());
    for (Notice difference : differences) {
      advisor.tell(difference);
    }
  }

  boolean fitsModel() {
    return differences.isEmpty();
  }
}
