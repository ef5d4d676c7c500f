package dev.sigmawatch.simulation;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import java.util.List;
import java.util.SplittableRandom;

/** The receiver's two tracking loops for one pass of one satellite: their noise and their slips. */
final class TrackingLoops {
  private static final double L1_HZ = 1575.42e6;
  private static final double PHASE_NOISE_METERS = 0.001;

  /** The part of the code's variance that is multipath. The rest is white. */
  private static final double MULTIPATH_SHARE = 0.6;

  /** Small, so that the phase stays within the range that RTCM3 can encode relative to the code. */
  private static final int MAX_AMBIGUITY_CYCLES = 50;

  /**
   * What reaches the antenna.
   *
   * @param meters the range with both clocks and the troposphere
   * @param ionosphereMeters the delay at 1575.42 MHz
   * @param noiseMeters the sigma of the ionosphere-free code
   * @param multipathFactor a fault that scales the multipath alone
   * @param biasMeters a fault that both codes share
   */
  record Arrival(
      double meters,
      double ionosphereMeters,
      double noiseMeters,
      double multipathFactor,
      double biasMeters,
      double cn0DbHz) {}

  private final Satellite satellite;
  private final int glonassChannel;
  private final SplittableRandom random;
  private final double multipathCorrelation;
  private final double slipChance;
  private final Loop first;
  private final Loop second;

  /** How much the ionosphere-free combination amplifies equal, independent noise. */
  private final double noiseGain;

  TrackingLoops(
      Satellite satellite, int glonassChannel, Scenario scenario, SplittableRandom random) {
    this.satellite = satellite;
    this.glonassChannel = glonassChannel;
    this.random = random;
    multipathCorrelation = Math.exp(-scenario.intervalSeconds / scenario.multipathSeconds);
    slipChance = -Math.expm1(-scenario.slipsPerHour * scenario.intervalSeconds / 3600);
    Constellation constellation = satellite.constellation();
    first = new Loop(Signal.of(constellation == Constellation.BEIDOU ? "2I" : "1C"));
    second =
        new Loop(
            Signal.of(
                switch (constellation) {
                  case GPS -> "2W";
                  case GLONASS -> "2C";
                  case GALILEO -> "5Q";
                  case BEIDOU -> "6I";
                  case QZSS -> "2L";
                }));
    double gamma = second.ionosphereFactor / first.ionosphereFactor;
    noiseGain = Math.sqrt(gamma * gamma + 1) / (gamma - 1);
  }

  SatelliteObservations observe(Arrival arrival) {
    if (random.nextDouble() < slipChance) {
      (random.nextBoolean() ? first : second).relock();
    }
    return new SatelliteObservations(
        satellite, glonassChannel, List.of(first.observe(arrival), second.observe(arrival)));
  }

  private final class Loop {
    private final Signal signal;
    private final double wavelengthMeters;
    private final double ionosphereFactor;

    /** A first-order Gauss-Markov process of unit variance. */
    private double multipath = random.nextGaussian();

    private int ambiguityCycles;
    private boolean slipped;

    Loop(Signal signal) {
      this.signal = signal;
      wavelengthMeters = signal.wavelengthMeters(satellite.constellation(), glonassChannel);
      ionosphereFactor =
          Math.pow(L1_HZ / signal.frequencyHz(satellite.constellation(), glonassChannel), 2);
      relock();
    }

    void relock() {
      ambiguityCycles = random.nextInt(-MAX_AMBIGUITY_CYCLES, MAX_AMBIGUITY_CYCLES);
      slipped = true;
    }

    Observation observe(Arrival arrival) {
      multipath =
          multipathCorrelation * multipath
              + Math.sqrt(1 - multipathCorrelation * multipathCorrelation) * random.nextGaussian();
      double noise =
          Math.sqrt(MULTIPATH_SHARE) * multipath * arrival.multipathFactor
              + Math.sqrt(1 - MULTIPATH_SHARE) * random.nextGaussian();
      double delayMeters = arrival.ionosphereMeters * ionosphereFactor;
      double codeMeters =
          arrival.meters
              + delayMeters
              + arrival.biasMeters
              + noise * arrival.noiseMeters / noiseGain;
      double phaseMeters =
          arrival.meters - delayMeters + PHASE_NOISE_METERS * random.nextGaussian();
      Observation observation =
          new Observation(
              signal,
              codeMeters,
              phaseMeters / wavelengthMeters + ambiguityCycles,
              arrival.cn0DbHz,
              slipped,
              false);
      slipped = false;
      return observation;
    }
  }
}
