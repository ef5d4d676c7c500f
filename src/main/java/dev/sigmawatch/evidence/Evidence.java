package dev.sigmawatch.evidence;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.status.MonitorEvent;
import java.util.List;
import java.util.Objects;

/**
 * What led up to one alarm. A figure that is not known is NaN.
 *
 * @param rows oldest first; the last is the alarm's epoch
 * @param runUpRows how many of the last rows are the run-up, in which the statistic rose
 * @param others the other satellites above the mask at the alarm's epoch
 */
public record Evidence(MonitorEvent alarm, List<Row> rows, int runUpRows, List<Other> others) {
  /**
   * The satellite at one epoch. For a station alarm only the statistic and the others are known.
   *
   * @param cn0DbHz of the pair's first signal
   * @param sigmaMeters nominal
   * @param noiseRatio the RMS of noise over nominal sigma, over the epochs since the row before
   * @param statistic of the detector that raised the alarm
   * @param othersNoiseRatio the median over the other satellites, as is their C/N0
   */
  public record Row(
      GpsTime time,
      double elevationDeg,
      double azimuthDeg,
      double cn0DbHz,
      double secondCn0DbHz,
      double noiseMeters,
      double sigmaMeters,
      double noiseRatio,
      double statistic,
      double othersNoiseRatio,
      double othersCn0DbHz) {}

  /**
   * Another satellite at the alarm's epoch.
   *
   * @param noiseRatio over the run-up
   */
  public record Other(
      Satellite satellite,
      String state,
      double elevationDeg,
      double azimuthDeg,
      double cn0DbHz,
      double noiseRatio) {}

  public Evidence {
    if (runUpRows < 1 || runUpRows > rows.size()) {
      throw new IllegalArgumentException("the run-up must be some of the rows");
    }
  }

  public Row atAlarm() {
    return rows.get(rows.size() - 1);
  }

  public List<Row> runUp() {
    return rows.subList(rows.size() - runUpRows, rows.size());
  }

  /** The satellite's name, or "the station". */
  public String subject() {
    return Objects.toString(alarm.satellite(), "the station");
  }
}
