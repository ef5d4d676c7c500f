package dev.sigmawatch.noise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.gnss.Smoothing;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ArcTrackerTest {
  private static final Satellite G01 = Satellite.of(Constellation.GPS, 1);
  private static final double L1_METERS = 299_792_458 / 1575.42e6;

  private final ArcTracker tracker =
      new ArcTracker(
          new PairPreference(Map.of(), NoiseModel.DEFAULT),
          satellite -> SatelliteObservations.NO_CHANNEL);
  private GpsTime time = GpsTime.of(2300, 0);

  /**
   * A signal under an ionosphere of so many metres at L1, with errors in code (m) and phase
   * (cycles).
   */
  private static Observation signal(
      String name, double ionosphereMeters, double codeError, double phaseError) {
    double wavelength =
        Signal.of(name).wavelengthMeters(Constellation.GPS, SatelliteObservations.NO_CHANNEL);
    double delay = ionosphereMeters * Math.pow(wavelength / L1_METERS, 2);
    return new Observation(
        Signal.of(name),
        2.2e7 + delay + codeError,
        (2.2e7 - delay) / wavelength + phaseError,
        45,
        false,
        false);
  }

  private static Observation clean(String name) {
    return signal(name, 0, 0, 0);
  }

  private Arc next(Observation... signals) {
    return next(
        List.of(
            new SatelliteObservations(G01, SatelliteObservations.NO_CHANNEL, List.of(signals))));
  }

  private Arc next(List<SatelliteObservations> satellites) {
    time = time.plusSeconds(1);
    tracker.advance(new Epoch(time, satellites, false, Smoothing.NONE), system -> 10);
    return tracker.completeArc(G01, time);
  }

  @Test
  void codeMinusCarrierIsFreeOfTheIonosphereAndWeighsTheCodesAsPublished() {
    assertThat(next(signal("1C", 12, 0, 0), signal("2W", 12, 0, 0)).codeMinusCarrierMeters())
        .isCloseTo(0, within(1e-6));
    assertThat(next(signal("1C", 12, 1, 0), signal("2W", 12, 0, 0)).codeMinusCarrierMeters())
        .isCloseTo(2.546, within(1e-3));
    assertThat(next(signal("1C", 12, 0, 0), signal("2W", 12, 1, 0)).codeMinusCarrierMeters())
        .isCloseTo(-1.546, within(1e-3));
  }

  @Test
  void noErrorOrLossOfTheCodeStartsAnArc() {
    Arc arc = next(clean("1C"), clean("2W"));
    assertThat(next(signal("1C", 0, 1e5, 0), clean("2W"))).isSameAs(arc);
    for (int second = 0; second < 100; second++) {
      assertThat(next(signal("1C", 0, Double.NaN, 0), clean("2W"))).isNull();
    }
    assertThat(next(clean("1C"), clean("2W"))).isSameAs(arc);
  }

  @Test
  void anUnflaggedSlipOfOneCycleStartsAnArc() {
    Arc arc = next(clean("1C"), clean("2W"));
    assertThat(next(signal("1C", 0, 0, 1), clean("2W"))).isNotNull().isNotSameAs(arc);
    assertThat(tracker.slips()).isEqualTo(1);
  }

  @Test
  void aFlagIsRememberedWhileTheOtherSignalIsMissing() {
    Arc arc = next(clean("1C"), clean("2W"));
    Observation l1 = clean("1C");
    next(new Observation(l1.signal(), l1.codeMeters(), l1.phaseCycles(), 45, false, true));
    assertThat(next(clean("1C"), clean("2W"))).isNotNull().isNotSameAs(arc);
  }

  @Test
  void aBriefDropOutKeepsThePairAndALongOneChangesItUntilTheBetterIsSteady() {
    Arc arc = next(clean("1C"), clean("2W"), clean("2L"));
    arc.pin();
    assertThat(next(clean("1C"), clean("2L"))).isNull();
    assertThat(next(clean("1C"), clean("2W"), clean("2L"))).isSameAs(arc);
    for (int second = 0; second < 60; second++) {
      assertThat(next(clean("1C"), clean("2L"))).isNull();
    }
    Arc second = next(clean("1C"), clean("2L"));
    assertThat(second.key().signals()).hasToString("1C+2L");
    second.pin();
    for (int waited = 1; waited < 600; waited++) {
      assertThat(next(clean("1C"), clean("2W"), clean("2L"))).isSameAs(second);
    }
    assertThat(next(clean("1C"), clean("2W"), clean("2L")).key().signals()).hasToString("1C+2W");
  }

  @Test
  void aConfiguredListAndACalibratedPairOutrankTheBuiltInOrder() {
    SignalPair l5 = SignalPair.parse("1C+5Q");
    tracker.setPreference(
        new PairPreference(Map.of(Constellation.GPS, List.of(l5)), NoiseModel.DEFAULT));
    assertThat(next(clean("1C"), clean("2W"), clean("5Q")).key().signals()).isEqualTo(l5);

    tracker.restart();
    PairModel curve =
        new PairModel(
            new SigmaModel(ElevationCurve.ZERO, Map.of(), 1, 1),
            Map.of(),
            0,
            0,
            SiteFactors.NONE,
            SampleModel.PLAIN,
            Map.of());
    tracker.setPreference(
        new PairPreference(
            Map.of(),
            new NoiseModel(
                null,
                "",
                Map.of(new PairKey(Constellation.GPS, l5), curve),
                Map.of(),
                Map.of(),
                null)));
    next(clean("1C"), clean("2W")).pin();
    assertThat(next(clean("1C"), clean("2W"), clean("5Q")).key().signals()).isEqualTo(l5);
  }
}
