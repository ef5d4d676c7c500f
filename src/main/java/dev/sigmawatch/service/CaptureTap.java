package dev.sigmawatch.service;

import dev.sigmawatch.format.ForwardingListener;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.store.capture.StationCapture;

/** Shows a capture the epochs and orbits on their way to the monitor. */
final class CaptureTap extends ForwardingListener {
  private final StationCapture capture;

  CaptureTap(ReceiverListener next, StationCapture capture) {
    super(next);
    this.capture = capture;
  }

  @Override
  public void onEpoch(Epoch epoch) {
    super.onEpoch(epoch);
    capture.onEpoch(epoch);
  }

  @Override
  public void onEphemeris(Ephemeris ephemeris) {
    super.onEphemeris(ephemeris);
    capture.onEphemeris(ephemeris);
  }
}
