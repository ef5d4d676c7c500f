package dev.sigmawatch.monitor;

import dev.sigmawatch.monitor.detect.Channel;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.TestedQuantity;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.monitor.track.Detector;
import dev.sigmawatch.monitor.track.Tracker;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * What each detector tested on each satellite at the latest epoch. It reads the monitor's own
 * tracks and copies nothing, so only the monitor's thread may use it. A row is a satellite's place
 * in the report, and a column is a place in {@link #columns}.
 */
public final class DetectorInputs {

  /**
   * A detector that can alarm on a satellite.
   *
   * @param monitors its name, and then those of the station detectors that pool the same quantity
   */
  public record Column(List<String> monitors, TestedQuantity quantity) {}

  private final StationMonitor monitor;
  private final Tracker tracker;
  private final List<Column> columns = new ArrayList<>();
  private final List<Detector> detectors = new ArrayList<>();
  private final List<Channel> channels = new ArrayList<>();

  DetectorInputs(StationMonitor monitor, Tracker tracker, List<Channel> running) {
    this.monitor = monitor;
    this.tracker = tracker;
    running.forEach(this::addColumns);
  }

  /** A station detector shares the column of its channel's first detector. */
  private void addColumns(Channel channel) {
    List<String> first = null;
    for (Detector detector : channel.design().detectors()) {
      Reading reading = detector.reading();
      if (reading == null || !reading.kind().latches()) {
        continue;
      }
      if (first != null && reading.kind().scope() == DetectorKind.Scope.STATION) {
        first.add(reading.kind().name());
        continue;
      }
      List<String> names = new ArrayList<>(List.of(reading.kind().name()));
      first = first == null ? names : first;
      columns.add(
          new Column(
              names, Objects.requireNonNullElse(detector.quantity(), channel.design().quantity())));
      detectors.add(detector);
      channels.add(channel);
    }
  }

  /** The report on the same epoch. */
  public StationReport report() {
    return monitor.tested();
  }

  /** The same for as long as the monitor runs. The raw code's first detector comes first. */
  public List<Column> columns() {
    return columns;
  }

  /** NaN if the detector had no value. */
  public double meters(int row, int column) {
    return detectors.get(column).meters(track(row, column));
  }

  public double sigmaMeters(int row, int column) {
    return detectors.get(column).sigmaMeters(track(row, column));
  }

  public double statistic(int row, int column) {
    return detectors.get(column).statistic(track(row, column));
  }

  private ChannelTrack track(int row, int column) {
    return channels.get(column).of(tracker.inView().get(row));
  }
}
