package dev.sigmawatch.report;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.simulation.Fault;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The time axis that a run's charts share: GPS time, or minutes for a recording without a date.
 * Times are given to it in seconds from the first epoch.
 */
record Timeline(GpsTime first, double fromSeconds, double toSeconds, List<Fault> faults) {
  /** With more faults than this their names would cover the chart. */
  private static final int NAMED_FAULTS = 4;

  /** An empty chart over the whole run, with the start of each fault marked. */
  Chart chart(String title, Axis values) {
    Axis time =
        first.isDated() ? Axis.time() : Axis.linear("Minutes from the first epoch (no date known)");
    Chart chart = new Chart(title, time.from(at(fromSeconds)).to(at(toSeconds)), values);
    for (Fault fault : faults) {
      String name = faults.size() <= NAMED_FAULTS ? fault.target() + " " + fault.kind() : "";
      chart.vertical(name, at(fault.startSeconds()));
    }
    return chart;
  }

  double[] at(DoubleStream seconds) {
    return seconds.map(this::at).toArray();
  }

  private double at(double seconds) {
    return first.isDated() ? Axis.valueOf(first) + seconds : seconds / 60;
  }
}
