package dev.sigmawatch.calibration;

import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.SmoothedModel;
import java.util.List;
import java.util.Map;

/** Fits a pair's smoothed code as its raw code was fitted. */
final class SmoothedFit {
  private SmoothedFit() {}

  /** The fit of raw code with that of smoothed code in its model, if there are samples enough. */
  static PairFit addTo(PairFit raw, NoiseLog log) {
    List<LoggedTrack> tracks = log.smoothed.byPair().getOrDefault(raw.key(), List.of());
    // A user removes the published bias, which is the raw code's, so the sigma must hold with that.
    PairFit fit =
        new PairFitter(raw.key(), tracks, log.sampling(log.smoothed), raw.model().codeBiases())
            .fit();
    if (fit == null) {
      return raw;
    }
    PairModel own = fit.model();
    StationFacts facts = log.usualFacts();
    SmoothedModel smoothed =
        new SmoothedModel(
            new PairModel(
                own.sigma(),
                Map.of(),
                own.samples(),
                own.tailProbability(),
                own.site(),
                own.sampling(),
                null),
            facts.integrityCase().monitor().smoothingSeconds(),
            facts.intervalSeconds());
    return new PairFit(
        raw.key(),
        raw.model().withSmoothed(smoothed),
        raw.survey(),
        raw.omissions(),
        raw.forecast());
  }
}
