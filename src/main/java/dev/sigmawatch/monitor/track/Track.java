package dev.sigmawatch.monitor.track;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.integrity.AirborneNoise;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.noise.Arc;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.noise.Observable;
import dev.sigmawatch.orbit.Ephemeris;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that a station knows of one satellite. It lasts across arcs and passes, and is changed in
 * place.
 */
public final class Track {
  private final Satellite satellite;
  private final ChannelTrack[] channels;
  private final SatelliteRange range = new SatelliteRange();
  private final Carrier carrier = new Carrier();
  private final double smoothingFactor;
  private @Nullable SatelliteObservations observed;
  private @Nullable Arc arc;
  private double pairFactor;
  private boolean hasPair;
  private boolean measurable;
  private @Nullable LookAngles angles;
  private @Nullable Ephemeris orbit;
  private @Nullable Measurement measurement;
  private @Nullable SatelliteState obstacle;
  private boolean excluded;
  private SatelliteState state = SatelliteState.WARMING;

  Track(Satellite satellite, List<Observable> observables, MonitorSettings settings) {
    this.satellite = satellite;
    smoothingFactor = AirborneNoise.smoothingFactor(settings.smoothingSeconds());
    channels =
        observables.stream()
            .map(observable -> new ChannelTrack(this, observable, settings))
            .toArray(ChannelTrack[]::new);
  }

  /**
   * Takes an epoch at which the satellite is in view.
   *
   * @param current null if its signal pair is incomplete at this epoch
   */
  void see(
      SatelliteObservations received,
      @Nullable Arc current,
      @Nullable LookAngles direction,
      @Nullable Ephemeris ephemeris,
      @Nullable SatelliteState untestable) {
    if (current != null && !current.equals(arc)) {
      arc = current;
      pairFactor =
          smoothingFactor
              * AirborneNoise.pairFactor(satellite.constellation(), current.key().signals());
    }
    observed = received;
    hasPair = current != null;
    angles = direction;
    orbit = ephemeris;
    obstacle = untestable;
    measurable = current != null && direction != null;
  }

  /** Whether the latest epoch has a pair with possible pseudoranges, and look angles. */
  boolean isMeasurable() {
    return measurable;
  }

  /** Code minus carrier with its slips bridged. It must have a pair. */
  double bridgedMeters() {
    return arc().codeMinusCarrierMeters() + carrier.arc().jumpsMeters();
  }

  /** Ends the tracking of an epoch, once the carrier is bridged and the code's clock is known. */
  void measure(GpsTime time, double codeClockMeters) {
    measurement =
        !measurable || angles == null
            ? null
            : new Measurement(
                satellite,
                time,
                angles,
                arc().firstCn0DbHz(),
                arc().secondCn0DbHz(),
                bridgedMeters() - codeClockMeters,
                carrier.changeMeters(),
                carrier.changeSigmaMeters());
  }

  /** Drops this epoch's measurement, because its pseudorange is impossible. */
  void discard() {
    measurable = false;
    obstacle = obstacle == null ? SatelliteState.WITHHELD : obstacle;
  }

  public Satellite satellite() {
    return satellite;
  }

  public Constellation constellation() {
    return satellite.constellation();
  }

  /** What the receiver gave at the latest epoch at which it was in view. */
  public SatelliteObservations observed() {
    return Objects.requireNonNull(observed, "the satellite has not been in view");
  }

  /** By the channel's place in the station's list. */
  public ChannelTrack channel(int index) {
    return channels[index];
  }

  /** The first channel, from which the station's own levels come. */
  public ChannelTrack rawCode() {
    return channels[0];
  }

  public Carrier carrier() {
    return carrier;
  }

  public SatelliteRange range() {
    return range;
  }

  /** Whether both signals of its arc had code and phase at the latest epoch. */
  public boolean hasPair() {
    return hasPair;
  }

  /** Its latest stretch of unbroken tracking. It must have had a pair. */
  public Arc arc() {
    return Objects.requireNonNull(arc, "the satellite has had no arc");
  }

  /** What its arc's pair and the smoothing time multiply the airborne curves by. */
  public double pairFactor() {
    return pairFactor;
  }

  public @Nullable LookAngles angles() {
    return angles;
  }

  /** Null if the look angles are the receiver's own, or missing. */
  public @Nullable Ephemeris orbit() {
    return orbit;
  }

  /** Null without a pair or without look angles. */
  @Nullable Measurement measurement() {
    return measurement;
  }

  /** What keeps every channel from testing it at this epoch, such as the mask; else null. */
  public @Nullable SatelliteState obstacle() {
    return obstacle;
  }

  /** Whether an operator keeps it out. It is still tested. */
  public boolean isExcluded() {
    return excluded;
  }

  public void setExcluded(boolean out) {
    excluded = out;
  }

  /** Whether it counts in the station's levels, or what keeps it out. */
  public SatelliteState state() {
    return state;
  }

  public void setState(SatelliteState judged) {
    state = judged;
  }
}
