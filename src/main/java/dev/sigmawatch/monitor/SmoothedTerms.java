package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.SmoothedModel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The {@link ModelTerms} of smoothed code. An approach has its station's integrity, so what would
 * carry no claim is not used at all.
 */
final class SmoothedTerms {
  private final NoiseModel model;
  private final ModelTerms terms;
  private List<Notice> reworded = List.of();
  private List<Notice> notices = List.of();

  SmoothedTerms(NoiseModel given, MonitorSettings settings, IntegritySettings integrity) {
    Map<PairKey, PairModel> pairs = new HashMap<>(given.pairs());
    Map<PairKey, PairModel> sound = new HashMap<>();
    given
        .pairs()
        .forEach(
            (key, pair) -> {
              SmoothedModel smoothed = pair.smoothed();
              if (smoothed != null && smoothed.noise().isIndependent()) {
                sound.put(key, smoothed.noise());
              } else {
                pairs.put(key, pair.withSmoothed(null));
              }
            });
    model = sound.size() == pairs.size() ? given : given.withPairs(pairs);
    terms =
        new ModelTerms(given.withPairs(sound), settings, integrity, settings.samplePeriodSeconds());
  }

  /** The model less the smoothed sigmas whose samples are not independent. */
  NoiseModel model() {
    return model;
  }

  /** The case of the smoothed monitor, with its own cap, at the data's sample period. */
  IntegrityCase at(double periodSeconds) {
    return terms.at(periodSeconds);
  }

  /** What the operator should know of these terms. */
  @SuppressWarnings("ReferenceEquality") // The terms make a new list when they change.
  List<Notice> notices() {
    if (terms.notices() != reworded) {
      reworded = terms.notices();
      notices = reworded.stream().map(SmoothedTerms::ofSmoothedCode).toList();
    }
    return notices;
  }

  private static Notice ofSmoothedCode(Notice notice) {
    return Notice.warning(
        "smoothed " + notice.key(), "for the smoothed code of approaches, " + notice.text());
  }
}
