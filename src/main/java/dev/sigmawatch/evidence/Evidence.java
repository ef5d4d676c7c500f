package dev.sigmawatch.evidence;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.TestedQuantity;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What led up to one alarm. A figure that is not known is NaN. A ratio is the RMS of a quantity
 * over its sigma.
 *
 * @param quantity names what the rows hold, and gives the symptom of the detector that alarmed
 * @param ownQuantity whether the rows hold what that detector tested; false only in some old files
 * @param rows oldest first; the last is the alarm's epoch
 * @param runUpRows how many of the last rows are the run-up, which begins at the estimated onset
 * @param ratio of the satellite over the run-up
 * @param others the other satellites above the mask at the alarm's epoch
 * @param comparisons the run-up as each of the station's detectors saw it
 * @param origin the model and the settings in force, as labels and values
 */
public record Evidence(
    MonitorEvent alarm,
    TestedQuantity quantity,
    boolean ownQuantity,
    List<Row> rows,
    int runUpRows,
    double ratio,
    List<Other> others,
    List<Comparison> comparisons,
    Map<String, String> origin) {

  /**
   * The satellite at one epoch. For a station alarm only the statistic and the others are known.
   *
   * @param cn0DbHz of the pair's first signal
   * @param ratio over the epochs since the row before
   * @param statistic of the detector that raised the alarm
   * @param othersRatio the median over the other satellites, as is their C/N0
   */
  public record Row(
      GpsTime time,
      double elevationDeg,
      double azimuthDeg,
      double cn0DbHz,
      double secondCn0DbHz,
      double meters,
      double sigmaMeters,
      double ratio,
      double statistic,
      double othersRatio,
      double othersCn0DbHz) {}

  /**
   * Another satellite at the alarm's epoch.
   *
   * @param ratio over the run-up
   */
  public record Other(
      Satellite satellite,
      String state,
      double elevationDeg,
      double azimuthDeg,
      double cn0DbHz,
      double ratio,
      double meters,
      double sigmaMeters) {}

  /**
   * One detector's quantity over the run-up, on the satellite and as the median of the others.
   *
   * @param change the RMS of its changes from one epoch to the next, in sigmas
   * @param changes how many changes that rests on
   */
  public record Comparison(
      String monitor,
      TestedQuantity quantity,
      double ratio,
      double othersRatio,
      double change,
      double othersChange,
      int changes) {}

  public Evidence {
    if (runUpRows < 1 || runUpRows > rows.size()) {
      throw new IllegalArgumentException("the run-up must be some of the rows");
    }
  }

  /** The ratio over some rows, each with the same weight. */
  public static double ratioOf(List<Row> runUp) {
    return Summaries.rms(runUp.stream().mapToDouble(Row::ratio));
  }

  public Row atAlarm() {
    return rows.get(rows.size() - 1);
  }

  public List<Row> runUp() {
    return rows.subList(rows.size() - runUpRows, rows.size());
  }

  public List<Row> beforeRunUp() {
    return rows.subList(0, rows.size() - runUpRows);
  }

  /** The satellite's name, or "the station". */
  public String subject() {
    return Objects.toString(alarm.satellite(), "the station");
  }

  /** The angle from the alarm's direction, by the spherical law of cosines. */
  double separationDeg(Row other) {
    double one = Math.toRadians(atAlarm().elevationDeg());
    double two = Math.toRadians(other.elevationDeg());
    double apart = Math.toRadians(atAlarm().azimuthDeg() - other.azimuthDeg());
    return Math.toDegrees(
        Math.acos(
            Math.min(
                1,
                Math.sin(one) * Math.sin(two) + Math.cos(one) * Math.cos(two) * Math.cos(apart))));
  }

  /** The signed values of the run-up, each over its sigma. */
  DoubleSummaryStatistics runUpInSigmas() {
    return runUp().stream()
        .mapToDouble(row -> row.meters() / row.sigmaMeters())
        .filter(Double::isFinite)
        .summaryStatistics();
  }
}
