package dev.sigmawatch.calibration;

import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.noise.EpochCadence;

/**
 * How a log's points lie in time, and the test that its samples are meant for.
 *
 * @param spacingSeconds between evenly spaced points: those of all chains, or once the log is
 *     thinned, those of the first
 */
record LogSampling(IntegrityCase integrityCase, double spacingSeconds, boolean isThinned) {
  static LogSampling of(IntegrityCase integrityCase, double intervalSeconds, boolean thinned) {
    double wantedSeconds = integrityCase.monitor().samplePeriodSeconds() / LoggedTrack.CHAINS;
    double spacingSeconds =
        Double.isNaN(intervalSeconds)
            ? wantedSeconds
            : EpochCadence.samplePeriodSeconds(wantedSeconds, intervalSeconds);
    return new LogSampling(
        integrityCase, thinned ? integrityCase.samplePeriodSeconds() : spacingSeconds, thinned);
  }

  double periodSeconds() {
    return integrityCase.samplePeriodSeconds();
  }
}
