package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.status.SatelliteState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Counts the epochs at which a satellite was tracked and yet gave no noise to measure. */
final class UnusedCensus {
  private static final List<SatelliteState> CAUSES =
      List.of(
          SatelliteState.NO_ORBIT,
          SatelliteState.SINGLE_FREQUENCY,
          SatelliteState.UNHEALTHY,
          SatelliteState.BELOW_MASK);

  /** Every satellite waits a little for its orbit or its second signal, which is no loss. */
  private static final double NOTABLE_SHARE = 0.2;

  /** For each satellite: its measured epochs, and then those lost to each cause. */
  private final long[][] epochs = new long[Satellite.COUNT][1 + CAUSES.size()];

  void add(SatelliteReport satellite) {
    epochs[satellite.satellite().index()][
        satellite.noise() == null ? column(satellite.state()) : 0]++;
  }

  private static int column(SatelliteState state) {
    return 1 + CAUSES.indexOf(state);
  }

  List<Coverage.Unused> unused() {
    List<Coverage.Unused> unused = new ArrayList<>();
    for (Constellation system : Constellation.values()) {
      List<Satellite> all = new ArrayList<>();
      for (int number = 1; number <= Satellite.MAX_NUMBER; number++) {
        all.add(Satellite.of(system, number));
      }
      for (SatelliteState cause : CAUSES) {
        // The mask is the user's own choice, and worth a word only if it hides a whole system.
        if (cause == SatelliteState.BELOW_MASK && count(all, SatelliteState.OK) > 0) {
          continue;
        }
        List<Satellite> lost =
            all.stream().filter(one -> share(List.of(one), cause) > NOTABLE_SHARE).toList();
        if (!lost.isEmpty()) {
          unused.add(new Coverage.Unused(system, cause, lost, share(lost, cause)));
        }
      }
    }
    return unused;
  }

  private double share(List<Satellite> satellites, SatelliteState cause) {
    return (double) count(satellites, cause)
        / satellites.stream().flatMapToLong(one -> Arrays.stream(epochs[one.index()])).sum();
  }

  private long count(List<Satellite> satellites, SatelliteState state) {
    return satellites.stream().mapToLong(one -> epochs[one.index()][column(state)]).sum();
  }
}
