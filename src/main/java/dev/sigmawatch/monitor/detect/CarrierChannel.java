package dev.sigmawatch.monitor.detect;

import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.TestedQuantity;
import dev.sigmawatch.monitor.track.Detector;
import dev.sigmawatch.noise.CarrierChange;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.Observable;
import java.util.List;
import java.util.Map;

/**
 * The carrier's change from epoch to epoch. Noise on the phase hardly shows in code minus carrier,
 * but spoils an RTK rover's position.
 */
public final class CarrierChannel implements ChannelDesign {
  private final MonitorSettings settings;
  private final IntegritySettings integrity;
  private final List<Detector> detectors;

  public CarrierChannel(MonitorSettings settings, IntegritySettings integrity) {
    this.settings = settings;
    this.integrity = integrity;
    detectors = List.of(new CarrierMonitor(settings));
  }

  @Override
  public String name() {
    return DetectorKey.CARRIER;
  }

  @Override
  public boolean hasLevels() {
    return false;
  }

  @Override
  public boolean mayLatch() {
    return settings.carrier() == Response.EXCLUDE;
  }

  @Override
  public TestedQuantity quantity() {
    return new TestedQuantity("carrier change", TestedQuantity.Symptom.CARRIER_NOISE);
  }

  @Override
  public Observable newObservable() {
    return new CarrierChange();
  }

  @Override
  public List<Detector> detectors() {
    return detectors;
  }

  /** The curves of the code set no terms here. */
  @Override
  public ModelTerms terms(NoiseModel model) {
    return ModelTerms.of(NoiseModel.DEFAULT, settings, integrity).forChannel(model, Map.of(), "");
  }
}
