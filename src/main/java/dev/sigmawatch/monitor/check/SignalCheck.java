package dev.sigmawatch.monitor.check;

import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.monitor.track.ChannelEpoch;
import dev.sigmawatch.monitor.track.ChannelTrack;

/**
 * Withholds a satellite whose C/N0 is far below any that was calibrated. Down to that limit a weak
 * signal only raises the sigma. Below it the sigma is not known, so the satellite is not tested
 * either.
 */
public final class SignalCheck implements EpochCheck {
  @Override
  public void check(ChannelEpoch epoch) {
    for (ChannelTrack satellite : epoch.satellites()) {
      if (satellite.isMeasured() && satellite.nominal().isTooWeak(satellite.measurement())) {
        satellite.withhold(Withholding.SIGNAL);
      }
    }
  }
}
