package dev.sigmawatch.monitor.check;

import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.monitor.track.ChannelEpoch;
import dev.sigmawatch.monitor.track.ChannelTrack;
import org.jspecify.annotations.Nullable;

/**
 * Withholds a satellite whose noise at this epoch is beyond the gate. The CUSUM sees only one epoch
 * in a sample period.
 */
public final class GateCheck implements EpochCheck {
  private boolean burst;

  @Override
  public void check(ChannelEpoch epoch) {
    int candidates = 0;
    int gated = 0;
    for (ChannelTrack satellite : epoch.satellites()) {
      if (!satellite.isTestable() || Double.isNaN(satellite.sampler().z())) {
        continue;
      }
      boolean beyond = satellite.sampler().isGated();
      if (beyond) {
        satellite.withhold(Withholding.GATE);
      }
      if (!epoch.latches().isLatched(satellite.satellite()) && epoch.hasUsableSigma(satellite)) {
        candidates++;
        gated += beyond ? 1 : 0;
      }
    }
    // With a third beyond the gate, those inside it are no better: they only drew smaller values.
    burst = gated >= 2 && 3 * gated >= candidates;
    if (burst) {
      epoch.satellites().forEach(ChannelTrack::keepOutOfConstant);
    }
  }

  @Override
  public @Nullable Reason objection() {
    return burst ? Reason.NOISE_BURST : null;
  }
}
