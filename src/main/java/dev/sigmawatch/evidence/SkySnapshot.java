package dev.sigmawatch.evidence;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.NoiseReading;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.SatelliteState;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The figures of all satellites at one epoch. Immutable. They are packed into one array, since each
 * station keeps hundreds of these.
 */
@SuppressWarnings("EnumOrdinal") // The ordinals never leave the process.
final class SkySnapshot {
  /** A satellite's figures, in the order in which they are packed. Its statistics follow. */
  enum Column {
    SATELLITE,
    STATE,
    ELEVATION_DEG,
    AZIMUTH_DEG,
    CN0_DBHZ,
    SECOND_CN0_DBHZ,
    NOISE_M,
    SIGMA_M,
    NOISE_RATIO
  }

  private static final int COLUMNS = Column.values().length;
  private static final SatelliteState[] STATES = SatelliteState.values();

  private final GpsTime time;
  private final List<String> detectors;
  private final List<Reading> stationReadings;
  private final float[] values;

  /**
   * @param detectors the names of a satellite's readings, in order
   */
  SkySnapshot(
      GpsTime time,
      StationReport report,
      List<String> detectors,
      ToDoubleFunction<SatelliteReport> noiseRatio) {
    this.time = time;
    this.detectors = detectors;
    stationReadings = report.facts().readings();
    values = new float[report.satellites().size() * width()];
    int at = 0;
    for (SatelliteReport satellite : report.satellites()) {
      LookAngles angles = satellite.angles();
      NoiseReading noise = satellite.noise();
      values[at++] = satellite.satellite().index();
      values[at++] = satellite.state().ordinal();
      values[at++] = angles == null ? Float.NaN : (float) angles.elevationDeg();
      values[at++] = angles == null ? Float.NaN : (float) angles.azimuthDeg();
      values[at++] = noise == null ? Float.NaN : (float) noise.firstCn0DbHz();
      values[at++] = noise == null ? Float.NaN : (float) noise.secondCn0DbHz();
      values[at++] = noise == null ? Float.NaN : (float) noise.noiseMeters();
      values[at++] = (float) satellite.sigmaNominalMeters();
      values[at++] = (float) noiseRatio.applyAsDouble(satellite);
      List<Reading> readings = satellite.readings();
      for (int i = 0; i < detectors.size(); i++) {
        values[at++] = i < readings.size() ? (float) readings.get(i).statistic() : Float.NaN;
      }
    }
  }

  private int width() {
    return COLUMNS + detectors.size();
  }

  GpsTime time() {
    return time;
  }

  /** The places of the satellites that are above the mask, but for this one. */
  IntStream placesOfOthers(@Nullable Satellite satellite) {
    int own = placeOf(satellite);
    return IntStream.range(0, values.length / width())
        .filter(place -> place != own && state(place) != SatelliteState.BELOW_MASK);
  }

  /** -1 if the satellite was not in view. */
  int placeOf(@Nullable Satellite satellite) {
    for (int place = 0; place < values.length / width(); place++) {
      if (satellite(place).equals(satellite)) {
        return place;
      }
    }
    return -1;
  }

  double get(int place, Column column) {
    return place < 0 ? Double.NaN : values[place * width() + column.ordinal()];
  }

  Satellite satellite(int place) {
    return Satellite.ofIndex((int) get(place, Column.SATELLITE));
  }

  SatelliteState state(int place) {
    return STATES[(int) get(place, Column.STATE)];
  }

  double statistic(DetectorKey key) {
    if (key.satellite() == null) {
      return stationReadings.stream()
          .filter(reading -> reading.kind().name().equals(key.detector()))
          .mapToDouble(Reading::statistic)
          .findFirst()
          .orElse(Double.NaN);
    }
    int place = placeOf(key.satellite());
    int reading = detectors.indexOf(key.detector());
    return place < 0 || reading < 0 ? Double.NaN : values[place * width() + COLUMNS + reading];
  }
}
