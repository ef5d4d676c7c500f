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
 * A drift is taken out by the weighted mean over the satellites, but only once it shows, since the
 * mean also takes a share of each satellite's noise.
 */
final class CodeClock {
  /** How close to a whole millisecond a step must be to count as the clock's. */
  private static final double STEP_TOLERANCE_METERS = 150;

  private static final int LEAST_FOR_DRIFT = 5;

  /** A satellite further from the rest is left out of the mean. */
  private static final double OUTLIER_SIGMAS = 3;

  /**
   * A drift shows when the mean is this many of its own sigmas, which chance gives once a year at 1
   * Hz.
   */
  private static final double DRIFT_SIGMAS = 5.5;

  /** The same for its average, which changes seldom. */
  private static final double SLOW_DRIFT_SIGMAS = 4;

  /** The share of a satellite's noise variance that ten minutes do not average out. */
  private static final double LASTING_SHARE = 0.1;

  /** A slow drift shows in the mean's average over about so long. */
  private static final double AVERAGING_SECONDS = 600;

  /** A drift has ended when it gains less than so many metres in so many seconds. */
  private static final double GOING_ON_METERS = 1.5;

  private static final double FOLLOW_SECONDS = 3600;

  private final List<Track> compared = new ArrayList<>();
  private double[] departures = new double[0];
  private double[] sigmas = new double[0];
  private double meters;
  private double metersWhenSeen;
  private double averageSigmas;
  private GpsTime last = new GpsTime(0);
  private @Nullable GpsTime driftSeen;

  /** Takes an epoch whose carriers have been bridged. */
  void follow(List<Track> inView, GpsTime time) {
    compare(inView);
    removeWholeMilliseconds();
    double seconds = Math.abs(time.secondsSince(last));
    last = time;
    if (compared.size() < LEAST_FOR_DRIFT) {
      return;
    }
    if (isSharedByAll(0)) {
      followDrift(0, time, seconds);
      return;
    }
    double medianMeters = medianDeparture();
    if (isSharedByAll(medianMeters)) {
      followDrift(medianMeters, time, seconds);
    }
  }

  private void followDrift(double centreMeters, GpsTime time, double seconds) {
    double weight = 0;
    double sum = 0;
    double constantsWeight = 0;
    for (int index = 0; index < compared.size(); index++) {
      if (isNear(index, centreMeters)) {
        double share = 1 / (sigmas[index] * sigmas[index]);
        weight += share;
        sum += share * departures[index];
        constantsWeight +=
            share * share * compared.get(index).rawCode().sampler().constantVariance();
      }
    }
    double z = sum / Math.sqrt(weight);
    averageSigmas += (z - averageSigmas) * Math.min(0.1, seconds / AVERAGING_SECONDS);
    boolean followed = isFollowing(time);
    // The errors of the constants do not average out either.
    double lastingSigma = Math.sqrt(LASTING_SHARE + constantsWeight / weight);
    if (Math.abs(z) > DRIFT_SIGMAS
        || Math.abs(averageSigmas) > SLOW_DRIFT_SIGMAS * lastingSigma
        || (followed && Math.abs(meters - metersWhenSeen) > GOING_ON_METERS)) {
      driftSeen = time;
      metersWhenSeen = meters;
    }
    if (isFollowing(time)) {
      meters += sum / weight;
    }
    if (isFollowing(time) && !followed) {
      compared.forEach(track -> track.rawCode().beginStretch());
    }
  }

  private boolean isFollowing(GpsTime time) {
    return driftSeen != null && Math.abs(time.secondsSince(driftSeen)) < FOLLOW_SECONDS;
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

  /**
   * Whether two thirds of the satellites have this departure, and no constellation is against it.
   */
  private boolean isSharedByAll(double commonMeters) {
    int[] balance = new int[Constellation.COUNT];
    int sharing = 0;
    for (int index = 0; index < compared.size(); index++) {
      boolean near = isNear(index, commonMeters);
      balance[compared.get(index).constellation().index()] += near ? 1 : -1;
      sharing += near ? 1 : 0;
    }
    for (int votes : balance) {
      if (votes < -1) {
        return false;
      }
    }
    return 3 * sharing >= 2 * compared.size();
  }

  private boolean isNear(int index, double commonMeters) {
    return Math.abs(departures[index] - commonMeters) < OUTLIER_SIGMAS * sigmas[index];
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
