package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.track.Detector;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a station's monitor is built with, apart from its model.
 *
 * @param position overrides the data's, if given
 * @param live whether the data must have an epoch at least every 30 s
 * @param isLate tells from an epoch's time tag whether it came late. Such an epoch counts nothing
 *     toward clearing a latch
 * @param addedDetectors run on the raw code, after the built-in ones
 */
public record StationSetup(
    MonitorSettings monitor,
    IntegritySettings integrity,
    List<Approach> approaches,
    @Nullable Ecef position,
    boolean live,
    Predicate<GpsTime> isLate,
    List<Detector> addedDetectors) {
  /** For recorded or simulated data, which may come at any rate and is never late. */
  public static StationSetup forRecording(
      MonitorSettings monitor,
      IntegritySettings integrity,
      List<Approach> approaches,
      @Nullable Ecef position) {
    return new StationSetup(
        monitor, integrity, approaches, position, false, tag -> false, List.of());
  }
}
