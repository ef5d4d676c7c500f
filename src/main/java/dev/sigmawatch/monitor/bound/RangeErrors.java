package dev.sigmawatch.monitor.bound;

import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.Protection;
import dev.sigmawatch.integrity.RangeError;
import dev.sigmawatch.integrity.RangeFit;
import dev.sigmawatch.integrity.SharedErrors;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.monitor.track.SatelliteRange;
import dev.sigmawatch.monitor.track.Site;
import dev.sigmawatch.monitor.track.Track;
import dev.sigmawatch.noise.Sampler;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Gives each satellite the figures that its levels are built on. With a calibrated prediction they
 * are y and its rest sigma. Without one they are the noise about the arc's constant, and the sigma
 * of that constant.
 */
final class RangeErrors {
  private final Site site;

  /** One of each group that shares a solution. */
  private final List<Approach> approaches = new ArrayList<>();

  private final double bufferRatio;
  private final SharedErrors shared = new SharedErrors();

  RangeErrors(Site site, List<Approach> approaches, double bufferRatio) {
    this.site = site;

    for (Approach approach : approaches) {
      if (this.approaches.stream().noneMatch(approach::sharesSolutionWith)) {
        this.approaches.add(approach);
      }
    }
    this.bufferRatio = bufferRatio;
  }

  /** Finds the errors that the satellites in use share. */
  void share(List<Track> tracks) {
    shared.clear(Objects.requireNonNull(site.prediction()).positionSigmaMeters());
    for (Track track : tracks) {
      ChannelTrack code = track.rawCode();
      if (track.range().isPredicted() && code.isTested() && code.withheldBy() == null) {
        shared.add(track.constellation(), code.measurement().angles());
      }
    }
    shared.solve();
  }

  /**
   * {@code measured} says whether this epoch has the measured level, and so whether {@link #share}
   * has run.
   */
  void assign(ChannelTrack satellite, boolean measured, boolean forApproaches) {
    Sampler sampler = satellite.sampler();
    SatelliteRange range = satellite.track().range();
    RangeFit.Row row = range.row();
    double sigmaMeters = satellite.sigmaMeters();
    if (!satellite.isMeasured()) {
      satellite.setForLevels(forApproaches ? Double.NaN : sigmaMeters, RangeError.UNKNOWN);
      return;
    }
    double constantSigmaMeters = Math.sqrt(sampler.constantVariance());
    if (forApproaches) {
      // At an arc's second sample the constant rests on one unsmoothed epoch, and is the greater
      // doubt.
      sigmaMeters = Math.max(sigmaMeters, constantSigmaMeters);
    }
    if (measured && row != null && range.isPredicted()) {
      satellite.setForLevels(
          Math.max(sigmaMeters, range.predictionSigmaMeters() / bufferRatio),
          measuredError(satellite, row, forApproaches));
    } else if (measured || Double.isNaN(sampler.noiseMeters())) {
      satellite.setForLevels(sigmaMeters, RangeError.UNKNOWN);
    } else {
      satellite.setForLevels(
          sigmaMeters, new RangeError(sampler.noiseMeters(), constantSigmaMeters));
    }
  }

  private RangeError measuredError(
      ChannelTrack satellite, RangeFit.Row row, boolean forApproaches) {
    Track track = satellite.track();
    ChannelTrack raw = track.rawCode();
    LookAngles angles = satellite.measurement().angles();
    Enu offset = site.statedOffset();
    double rawMeters =
        track.range().residualMeters()
            - raw.biasMeters()
            - row.clockMeters()
            + (offset == null ? 0 : offset.towards(angles));
    double restMeters = shared.addTo(track.range().predictionSigmaMeters(), angles);
    if (forApproaches) {
      restMeters =
          Math.sqrt(
              restMeters * restMeters
                  + Protection.varianceLeftOut(
                      approaches, angles.elevationDeg(), track.pairFactor()));
    }
    // Both channels are code less the same carrier, so their difference is that of the codes.
    return new RangeError(
        rawMeters + (satellite.meters() - raw.meters()), restMeters / bufferRatio);
  }
}
