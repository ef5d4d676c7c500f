package dev.sigmawatch.monitor.track;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What code minus carrier has gained on all satellites alike, because the receiver keeps two
 * clocks. It cancels in any position, so it is no fault. Whole milliseconds are taken out exactly.
 * A drift is taken out by the median over the satellites, but only once it shows, since the median
 * has noise of its own.
 */
final class CodeClock {
  /** How close to a whole millisecond a step must be to count as the clock's. */
  private static final double STEP_TOLERANCE_METERS = 150;

  private static final int LEAST_FOR_DRIFT = 5;

  /** A drift shows when the median z is this many of its own sigmas. */
  private static final double DRIFT_SIGMAS = 4;

  /** The sigma of a median over that of a mean. */
  private static final double MEDIAN_LOSS = 1.25;

  private static final double FOLLOW_SECONDS = 3600;

  private final List<Track> compared = new ArrayList<>();
  private double[] departures = new double[0];
  private double[] sigmas = new double[0];
  private double meters;
  private @Nullable GpsTime driftSeen;

  /** Takes an epoch whose carriers have been bridged. */
  void follow(List<Track> inView, GpsTime time) {
    compare(inView);
    removeWholeMilliseconds();
    if (compared.size() < LEAST_FOR_DRIFT) {
      return;
    }
    if (isDrifting()) {
      driftSeen = time;
    }
    if (driftSeen != null && Math.abs(time.secondsSince(driftSeen)) < FOLLOW_SECONDS) {
      meters += medianDeparture();
    }
  }

  /** Compares each satellite with the constant of its raw code. */
  private void compare(List<Track> inView) {
    if (departures.length < inView.size()) {
      departures = new double[inView.size()];
      sigmas = new double[inView.size()];
    }
    compared.clear();
    for (Track track : inView) {
      double departure =
          track.isMeasurable() && track.obstacle() == null
              ? track.bridgedMeters() - meters - track.rawCode().expectedMeters()
              : Double.NaN;
      if (!Double.isNaN(departure)) {
        departures[compared.size()] = departure;
        sigmas[compared.size()] = track.rawCode().expectedSigmaMeters();
        compared.add(track);
      }
    }
  }

  /** A satellite that did not step with the others is then a millisecond off, and is tested so. */
  private void removeWholeMilliseconds() {
    if (compared.size() < 2
        || 2 * countWithin(0, Signal.METERS_PER_MILLISECOND / 2) > compared.size()) {
      return;
    }
    double stepMeters =
        Math.rint(medianDeparture() / Signal.METERS_PER_MILLISECOND)
            * Signal.METERS_PER_MILLISECOND;
    if (2 * countWithin(stepMeters, STEP_TOLERANCE_METERS) > compared.size()) {
      meters += stepMeters;
      Arrays.setAll(departures, index -> departures[index] - stepMeters);
    }
  }

  private int countWithin(double centreMeters, double reachMeters) {
    int count = 0;
    for (int index = 0; index < compared.size(); index++) {
      count += Math.abs(departures[index] - centreMeters) < reachMeters ? 1 : 0;
    }
    return count;
  }

  /** Whether most satellites of every constellation have departed far, and to the same side. */
  private boolean isDrifting() {
    double limit = DRIFT_SIGMAS * MEDIAN_LOSS / Math.sqrt(compared.size());
    int above = 0;
    int below = 0;
    for (int index = 0; index < compared.size(); index++) {
      above += departures[index] > limit * sigmas[index] ? 1 : 0;
      below += departures[index] < -limit * sigmas[index] ? 1 : 0;
    }
    return 2 * Math.max(above, below) > compared.size() && isSharedByAll(medianDeparture());
  }

  /** Whether three quarters of each constellation are nearer to this departure than to none. */
  private boolean isSharedByAll(double commonMeters) {
    int[] balance = new int[Constellation.COUNT];
    for (int index = 0; index < compared.size(); index++) {
      boolean shares = Math.abs(departures[index] - commonMeters) < Math.abs(departures[index]);
      balance[compared.get(index).constellation().index()] += shares ? 1 : -3;
    }
    return Arrays.stream(balance).allMatch(votes -> votes >= 0);
  }

  private double medianDeparture() {
    double[] sorted = Arrays.copyOf(departures, compared.size());
    Arrays.sort(sorted);
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  double meters() {
    return meters;
  }
}
