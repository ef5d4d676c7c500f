package dev.sigmawatch.replay;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.NoiseReading;
import dev.sigmawatch.monitor.status.RangeReading;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.TestedSample;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.FaultTarget;
import java.util.HashMap;
import java.util.Map;

/**
 * The noise of a recording without faults: each arc's true constant, and each satellite's z RMS.
 */
public final class Baseline {
  /** With fewer samples of its own, a satellite takes the RMS of all. */
  private static final int OWN_RMS_SAMPLES = 20;

  private record ArcId(Satellite satellite, GpsTime start) {}

  /** One arc's code minus carrier, and when it was monitored, in seconds from the first epoch. */
  private static final class MeasuredArc {
    final Rms meters = new Rms();
    final double firstSeconds;
    double lastSeconds;
    boolean hasSoundEpoch;

    MeasuredArc(double firstSeconds) {
      this.firstSeconds = firstSeconds;
    }
  }

  private final Map<ArcId, MeasuredArc> arcs = new HashMap<>();
  private final Map<Satellite, Rms> zs = new HashMap<>();
  private final Rms allZs = new Rms();

  private final ElapsedTime elapsed = new ElapsedTime();

  void add(StationReport report) {
    GpsTime time = report.time();
    double seconds = time == null ? 0 : elapsed.advance(time);
    for (SatelliteReport satellite : report.satellites()) {
      NoiseReading reading = satellite.noise();
      if (reading != null) {
        double sigmaMeters = satellite.sigmaNominalMeters();
        MeasuredArc arc =
            arcs.computeIfAbsent(
                new ArcId(satellite.satellite(), reading.arcStart()),
                unused -> new MeasuredArc(seconds));
        // An outlier or a real fault would shift the mean, and so put an error on all the others.
        boolean latchedLater = satellite.state() == SatelliteState.ALARM && arc.hasSoundEpoch;
        arc.hasSoundEpoch |= satellite.state() == SatelliteState.OK;
        if (satellite.withheldBy() == null && !latchedLater) {
          arc.meters.add(
              reading.codeMinusCarrierMeters() - satellite.codeBiasMeters(),
              1 / (sigmaMeters * sigmaMeters));
        }
        arc.lastSeconds = seconds;
      }
    }
    for (TestedSample sample : report.samples()) {
      zs.computeIfAbsent(sample.satellite(), unused -> new Rms()).add(sample.z());
      allZs.add(sample.z());
    }
  }

  /**
   * Refuses a fault that could not act on this data, so that "not detected" never means "not
   * there".
   */
  public void check(Fault fault) {
    for (FaultTarget part : fault.target().parts()) {
      if (!isMonitored(part, fault.startSeconds(), fault.endSeconds())) {
        throw new BadInputException(
            Text.format(
                "cannot inject %s: %s monitored from second %.0f %s, in a recording of %.0f s; inspect lists what it holds",
                fault,
                part.isAll() ? "no satellite is" : part + " is not",
                fault.startSeconds(),
                Double.isInfinite(fault.endSeconds())
                    ? "on"
                    : Text.format("to %.0f", fault.endSeconds()),
                elapsed.seconds()));
      }
    }
    if (fault.kind().isRatioToNominal() && !(allZs.value() > 0)) {
      throw new BadInputException(
          "cannot inject "
              + fault
              + ": the recording is too short to measure its noise; use scale instead");
    }
  }

  private boolean isMonitored(FaultTarget target, double fromSeconds, double toSeconds) {
    return arcs.entrySet().stream()
        .anyMatch(
            arc ->
                target.contains(arc.getKey().satellite())
                    && arc.getValue().lastSeconds >= fromSeconds
                    && arc.getValue().firstSeconds < toSeconds);
  }

  /** The noise of one epoch about its arc's weighted mean; zero where there is no reading. */
  double noiseMeters(SatelliteReport satellite) {
    NoiseReading reading = satellite.noise();
    MeasuredArc arc =
        reading == null ? null : arcs.get(new ArcId(satellite.satellite(), reading.arcStart()));
    if (reading == null || arc == null || Double.isNaN(arc.meters.mean())) {
      return 0;
    }
    double meters =
        reading.codeMinusCarrierMeters() - satellite.codeBiasMeters() - arc.meters.mean();
    // Where the code fits its prediction, whole milliseconds are a step of the carrier.
    RangeReading range = satellite.range();
    return range != null
            && range.isPredicted()
            && Math.abs(satellite.error().measuredMeters()) < Signal.METERS_PER_MILLISECOND / 2
        ? Math.IEEEremainder(meters, Signal.METERS_PER_MILLISECOND)
        : meters;
  }

  double zRms(Satellite satellite) {
    Rms own = zs.get(satellite);
    return own != null && own.count() >= OWN_RMS_SAMPLES && own.value() > 0
        ? own.value()
        : allZs.value();
  }
}
