package dev.sigmawatch.calibration;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.noise.CarrierNoise;
import dev.sigmawatch.noise.ChannelModel;
import dev.sigmawatch.noise.FurtherChannel;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.WhiteningFilter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * All that was learned from a station's recordings.
 *
 * @param thinPairs the pairs that got no curve, with the independent samples that they had
 * @param earlier supplies the curves, filters and carrier factors that were not fitted anew
 * @param ranges null if the data had no orbits, or gave no curve
 */
public record Calibration(
    GpsTime from,
    GpsTime to,
    StationFacts facts,
    List<PairFit> pairs,
    List<FilterFit> filters,
    Map<PairKey, CarrierNoise> carriers,
    SortedMap<PairKey, Integer> thinPairs,
    NoiseModel earlier,
    Coverage coverage,
    @Nullable PredictionFit ranges) {

  /** The independent samples that a pair needs. Fewer support no useful tail probability. */
  public static final int MIN_SAMPLES = 200;

  /** Fits what the log supports, and refuses a log that supports nothing. */
  public static Calibration of(NoiseLog log, NoiseModel earlier) {
    StationFacts facts = log.usualFacts();
    SortedMap<PairKey, Integer> thin = new TreeMap<>();
    List<PairFit> pairs = fit(log, thin);
    List<FilterFit> filters = new ArrayList<>();
    log.bursts()
        .forEach(
            (key, bursts) -> {
              FilterFit fit = FilterFit.of(key, bursts);
              if (fit != null) {
                filters.add(fit);
              }
            });
    Calibration calibration =
        new Calibration(
            log.firstTime(),
            log.lastTime(),
            facts,
            pairs,
            filters,
            log.carriers.fit(facts.intervalSeconds()),
            thin,
            earlier,
            log.coverage(),
            PredictionFit.of(
                log.ranges.contents(),
                pairs.stream().collect(Collectors.toMap(PairFit::key, PairFit::model))));
    if (log.code.byPair().isEmpty()) {
      throw new BadInputException("nothing to calibrate on: " + obstacles(log));
    }
    if (pairs.isEmpty() && filters.isEmpty()) {
      throw new BadInputException(
          "too little data to calibrate: "
              + calibration.shortage()
              + "; the fast monitor alone needs 7 minutes at 1 Hz");
    }
    return calibration;
  }

  /** Fits each pair, or puts it in {@code thin}. */
  private static List<PairFit> fit(NoiseLog log, Map<PairKey, Integer> thin) {
    List<PairFit> fits = new ArrayList<>();
    log.code
        .byPair()
        .forEach(
            (key, tracks) -> {
              PairFitter fitter = new PairFitter(key, tracks, log.sampling(log.code), null, 0);
              PairFit fit = fitter.fit();
              if (fit != null) {
                fits.add(withChannels(fit, log));
              } else {
                thin.put(key, fitter.samples());
              }
            });
    return fits;
  }

  /** Adds the further channels that have samples enough. Each is fitted as the raw code was. */
  private static PairFit withChannels(PairFit raw, NoiseLog log) {
    StationFacts facts = log.usualFacts();
    Map<String, ChannelModel> models = new TreeMap<>();
    for (FurtherChannel further : FurtherChannel.ALL) {
      ObservableLog channel = Objects.requireNonNull(log.channels.get(further.name()));
      List<LoggedTrack> tracks = channel.byPair().getOrDefault(raw.key(), List.of());
      // A user removes the raw code's bias, so the sigma must hold with that bias.
      PairFit fit =
          new PairFitter(
                  raw.key(),
                  tracks,
                  log.sampling(channel),
                  raw.model().codeBiases(),
                  further.unseenMultipathMeters())
              .fit();
      if (fit != null) {
        PairModel own = fit.model();
        PairModel noise =
            new PairModel(
                own.sigma(),
                Map.of(),
                own.samples(),
                own.tailProbability(),
                own.site(),
                own.sampling(),
                Map.of());
        models.put(
            further.name(),
            new ChannelModel(
                noise,
                facts.integrityCase().monitor().smoothingSeconds(),
                facts.intervalSeconds()));
      }
    }
    return new PairFit(
        raw.key(), raw.model().withChannels(models), raw.survey(), raw.omissions(), raw.forecast());
  }

  private static String obstacles(NoiseLog log) {
    StationReport last = log.lastReport();
    return last.reasons().stream()
        .map(
            reason -> last.meaning(reason) + " (" + reason.wireName() + "). " + last.remedy(reason))
        .collect(Collectors.joining(" Also, "));
  }

  /** How far the best-sampled pair without a curve is from having enough data, as a clause. */
  public String shortage() {
    int samples = thinPairs.values().stream().mapToInt(Integer::intValue).max().orElse(0);
    double hours = to.secondsSince(from) / 3600;
    // Eight satellites in view give a pair about 130 samples an hour.
    double neededHours =
        samples < MIN_SAMPLES / 4 ? 2 : Math.ceil(2.4 * hours * MIN_SAMPLES / samples) / 2;
    return Text.format(
        "%.0f minutes gave at most %d independent samples on a signal pair, and a curve needs %d, so record at least %.1f hours (a day covers the whole sky)",
        hours * 60, samples, MIN_SAMPLES, neededHours);
  }

  public NoiseModel model() {
    Map<PairKey, PairModel> curves = new TreeMap<>(earlier.pairs());
    pairs.forEach(fit -> curves.put(fit.key(), fit.model()));
    Map<PairKey, WhiteningFilter> whitening = new TreeMap<>(earlier.filters());
    filters.forEach(fit -> whitening.put(fit.key(), fit.filter()));
    Map<PairKey, CarrierNoise> changes = new TreeMap<>(earlier.carriers());
    changes.putAll(carriers);
    // Kept curves still belong to their own site, and the daemon must be able to say so.
    if (pairs.isEmpty() && !curves.isEmpty()) {
      return new NoiseModel(
          earlier.position(),
          earlier.antenna(),
          Map.copyOf(curves),
          Map.copyOf(whitening),
          Map.copyOf(changes),
          earlier.prediction());
    }
    return new NoiseModel(
        ranges == null ? facts.position() : ranges.position(),
        facts.equipment().antenna(),
        Map.copyOf(curves),
        Map.copyOf(whitening),
        Map.copyOf(changes),
        ranges == null ? null : ranges.prediction());
  }
}
