package dev.sigmawatch.integrity;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.SignalPair;
import java.util.List;
import java.util.Map;

/**
 * The {@code monitor} section of the configuration.
 *
 * @param headStart where a CUSUM starts, as a fraction of its threshold
 * @param signalPairs replaces the built-in preference list of each constellation that it names
 * @param gateSigmas a satellite is withheld at an epoch whose |z| is above this
 * @param smoothingSeconds the time constant of the carrier smoothing that the user applies
 */
public record MonitorSettings(
    double elevationMaskDeg,
    double samplePeriodSeconds,
    double designFaultRatio,
    double falseAlarmPerSample,
    double headStart,
    Response fast,
    Response station,
    Response carrier,
    Map<Constellation, List<SignalPair>> signalPairs,
    double gateSigmas,
    double smoothingSeconds) {

  public static final MonitorSettings DEFAULTS =
      new MonitorSettings(
          10, 200, 2, 1e-6, 0, Response.WARN, Response.EXCLUDE, Response.WARN, Map.of(), 4.5, 100);
}
