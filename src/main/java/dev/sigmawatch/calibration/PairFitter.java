package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.CusumDesign;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.Thresholds;
import dev.sigmawatch.noise.ElevationCurve;
import dev.sigmawatch.noise.GaussMarkov;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.SampleModel;
import dev.sigmawatch.noise.SigmaModel;
import dev.sigmawatch.noise.SiteFactors;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the model of one observable on one signal pair from its logged tracks. */
final class PairFitter {
  /**
   * Screening, bias, correlation and sigma depend on each other, and converge in this many rounds.
   */
  private static final int ROUNDS = 3;

  /** A stretch that was left out still raises the sky map, unless it is longer or larger. */
  private static final double REFLECTION_SECONDS = 3600;

  private static final double REFLECTION_SIZE = 6;

  /**
   * The margin bounds the tails at least this far out. Rarer errors are spikes, which the gate
   * handles.
   */
  private static final double BOUNDED_PROBABILITY = 1e-3;

  /** An outlier of more sigmas is a fault, and is not counted as part of the tails. */
  private static final double LARGEST_SPIKE = 100;

  /** The caps on z² to choose from. The lowest that keeps the integrity budget is taken. */
  private static final List<Double> CAPS = List.of(16.0, 20.0, 25.0);

  private static final int BAND_DEG = 10;

  /** A band of elevations with fewer points has no reliable median. */
  private static final int BAND_POINTS = 140;

  private final PairKey key;
  private final List<TrackResiduals> tracks;
  private final LogSampling sampling;
  private final CusumDesign test;
  private final int samples;
  private final @Nullable Map<Satellite, ElevationCurve> given;
  private final double unseenMeters;
  private GaussMarkov correlation = GaussMarkov.NONE;
  private Map<Satellite, ElevationCurve> biases = Map.of();

  /**
   * With {@code given} biases, those are removed and none is fitted. {@code unseenMeters} is the
   * multipath to allow for in a direction that the tracks did not cover.
   */
  PairFitter(
      PairKey key,
      List<LoggedTrack> logged,
      LogSampling sampling,
      @Nullable Map<Satellite, ElevationCurve> given,
      double unseenMeters) {
    this.given = given;
    this.unseenMeters = unseenMeters;
    this.key = key;
    this.sampling = sampling;
    test = Thresholds.variance(sampling.integrityCase().monitor());
    tracks = TrackResiduals.of(logged);
    runKept();
    samples = (int) TrackResiduals.samples(tracks);
  }

  /** The independent samples that the tracks would give the monitor. */
  int samples() {
    return samples;
  }

  /** Null if there are too few samples, or too few are left. */
  @Nullable PairFit fit() {
    if (samples < Calibration.MIN_SAMPLES) {
      return null;
    }
    startFromMedians();
    Folds folds = Folds.assign(tracks);
    SigmaFit sigma = new SigmaFit(tracks, folds);
    for (int round = 1; ; round++) {
      if (key.constellation() == Constellation.BEIDOU) {
        biases = given != null ? given : BiasFit.of(tracks, correlation, sampling.periodSeconds());
        tracks.forEach(one -> one.bias = biases.getOrDefault(one.satellite, ElevationCurve.ZERO));
      }
      List<Omission> omissions = Screening.of(tracks, correlation, sigma.curve(), test);
      boolean last = round == ROUNDS;
      if (last) {
        omissions.stream()
            .filter(
                one ->
                    one.to().secondsSince(one.from()) > REFLECTION_SECONDS
                        || one.size() > REFLECTION_SIZE)
            .forEach(omission -> tracks.forEach(one -> Screening.exclude(one, omission)));
      } else {
        correlation = CorrelationFit.of(tracks, sampling.periodSeconds());
      }
      runKept();
      if (TrackResiduals.samples(tracks) < Calibration.MIN_SAMPLES / 2.0) {
        return null;
      }
      SkyFit whole = sigma.round();
      if (last) {
        return finish(sigma, whole, folds, omissions);
      }
    }
  }

  private PairFit finish(SigmaFit sigma, SkyFit whole, Folds folds, List<Omission> omissions) {
    runKept();
    double kept = TrackResiduals.samples(tracks);
    HeldOut heldOut = new HeldOut(tracks);
    Overbound bound = new Overbound(zs(0, 91), kept);
    double uncertainty = whole.meanUncertainty(tracks);
    // No sigma is ever put below the noise that was measured.
    double least = Math.max(1 / uncertainty, bound.margin(BOUNDED_PROBABILITY));
    double otherDay = heldOut.otherDayFactor();
    double margin = Math.max(least, heldOut.cusumMargin(test)) * otherDay;
    int spikes = (int) omissions.stream().filter(this::isSpike).count();
    // What was left out may have been no fault, and would alarm if it came back.
    long stretches =
        omissions.stream()
            .filter(one -> one.cause() == Omission.Cause.EXCURSION && one.size() < LARGEST_SPIKE)
            .count();
    CusumDesign used =
        heldOut.hasHeavyTails(margin / otherDay, spikes, sampling.periodSeconds())
            ? cappedTest()
            : test;
    double zRms = Math.sqrt(zs(0, 91).map(z -> z * z).average().orElseThrow()) / margin;
    SigmaModel cautious = whole.factors().cautious(margin * uncertainty);
    PairModel model =
        new PairModel(
            cautious,
            Map.copyOf(biases),
            (int) kept,
            bound.tailProbability(margin),
            sigma.site(whole.map(uncertainty, cautious, unseenMeters)),
            new SampleModel(
                sampling.periodSeconds(), correlation, CorrelationFit.left(tracks), used.cap()),
            Map.of());
    return new PairFit(
        key,
        model,
        NoiseSurvey.of(key, tracks, model, sampling),
        omissions,
        new Forecast(folds.byDay(), zRms, heldOut.alarms(margin, used) + stretches));
  }

  private boolean isSpike(Omission omission) {
    return omission.to().secondsSince(omission.from()) < sampling.periodSeconds()
        && omission.cause() != Omission.Cause.WILD_ARC
        && omission.size() < LARGEST_SPIKE;
  }

  private CusumDesign cappedTest() {
    IntegrityCase plain = sampling.integrityCase();
    return CAPS.stream()
        .filter(cap -> cap >= Thresholds.leastCap(plain.monitor()))
        .filter(
            cap ->
                Design.evaluate(plain.monitor(), plain.integrity(), sampling.periodSeconds(), cap)
                    .feasible())
        .findFirst()
        .map(cap -> Thresholds.variance(plain.monitor(), cap))
        .orElse(test);
  }

  private void runKept() {
    tracks.forEach(one -> one.runKept(correlation));
  }

  /** The z of the kept points between two elevations. */
  private DoubleStream zs(double fromDeg, double toDeg) {
    return tracks.stream()
        .flatMapToDouble(
            one ->
                IntStream.range(0, one.size())
                    .filter(
                        i ->
                            one.counts(i)
                                && one.track.elevationDeg(i) >= fromDeg
                                && one.track.elevationDeg(i) < toDeg)
                    .mapToDouble(i -> one.z[i]));
  }

  /**
   * A first curve from medians in bands of elevation, which a fault in a part of the data cannot
   * inflate.
   */
  private void startFromMedians() {
    double overall = Quantile.coreSigma(zs(0, 91));
    SortedMap<Double, Double> knots = CurveFit.defaultCurve().knots();
    knots.replaceAll(
        (knot, meters) -> {
          double[] band = zs(knot - BAND_DEG / 2.0, knot + BAND_DEG / 2.0).toArray();
          double level =
              band.length >= BAND_POINTS ? Quantile.coreSigma(DoubleStream.of(band)) : overall;
          return Math.max(CurveFit.FLOOR_METERS, meters * level);
        });
    PairModel rough =
        new PairModel(
            new SigmaModel(ElevationCurve.of(knots), Map.of(), 1, 1),
            Map.of(),
            0,
            0,
            SiteFactors.NONE,
            SampleModel.PLAIN,
            Map.of());
    tracks.forEach(one -> one.apply(rough));
  }
}
