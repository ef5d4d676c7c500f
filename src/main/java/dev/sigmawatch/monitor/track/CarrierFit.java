package dev.sigmawatch.monitor.track;

import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.integrity.RangeFit;
import dev.sigmawatch.orbit.RangePredictor;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Fits the change of the receiver's clock and of the antenna's position to the changes of one
 * epoch's carriers, and lets each {@link Carrier} bridge its breaks by what is left. The code takes
 * no part, so a code fault cannot hide in a slip.
 */
final class CarrierFit {
  /** The antenna may move as it likes. */
  private static final double MOVE_SIGMA_METERS = 1000;

  /** Or it stands still, as it nearly always does. */
  private static final double STILL_SIGMA_METERS = 0.001;

  /** Two more than the unknowns. Each outlier needs one more, or a few could agree by chance. */
  private static final int LEAST_CARRIERS = 6;

  private final double longestGapSeconds;
  private final RangeFit fit = new RangeFit(Carrier.SLIP_SIGMAS);
  private final RangeFit still = new RangeFit(Carrier.SLIP_SIGMAS);
  private final List<RangeFit.Row> stillRows = new ArrayList<>();

  private final List<Track> comparable = new ArrayList<>();
  private final List<RangeFit.Row> rows = new ArrayList<>();

  /** The variance of each row's residual, with the doubt whether the fit is the right one. */
  private double[] variances = new double[0];

  private Receiver receiver = Receiver.first(0);
  private boolean fitted;
  private long bridges;

  /**
   * The sums of all fitted changes up to an epoch, which carry the receiver across one satellite's
   * gap.
   *
   * @param series the same for epochs that fits have connected
   * @param variance of what the sums add to a range, in square metres
   */
  record Receiver(long series, double clockMeters, Enu moved, double variance) {
    static Receiver first(long series) {
      return new Receiver(series, 0, Enu.ZERO, 0);
    }

    /** What the receiver has added to a range in this direction since then. */
    double metersSince(Receiver then, LookAngles angles) {
      return clockMeters - then.clockMeters - (moved.towards(angles) - then.moved.towards(angles));
    }
  }

  CarrierFit(double longestGapSeconds) {
    this.longestGapSeconds = longestGapSeconds;
  }

  /** Takes an epoch whose ranges have been predicted, if there is a predictor. */
  void follow(
      List<Track> inView, GpsTime time, @Nullable RangePredictor predictor, double zenithMeters) {
    long series = chooseComparable(inView, time);
    boolean fittedBefore = fitted;
    // After a gap no carrier is known to have held, so they all vote.
    fitted =
        predictor != null
            && (solve(time, predictor, zenithMeters, false)
                || solve(time, predictor, zenithMeters, true));
    receiver =
        fitted
            ? advanced(series)
            : new Receiver(time.nanos(), receiver.clockMeters, receiver.moved, receiver.variance);
    int next = 0;
    for (Track track : inView) {
      if (track.hasPair()) {
        boolean inFit = fitted && next < comparable.size() && comparable.get(next).equals(track);
        double sigmaMeters = inFit ? Math.sqrt(variances[next]) : Double.NaN;
        bridges +=
            track.carrier().follow(track.arc(), time, inFit ? rows.get(next++) : null, sigmaMeters)
                ? 1
                : 0;
        if (predictor != null && isUsable(track)) {
          // The first epoch that does not fit may have a wrong time tag.
          track.carrier().refer(track, time, predictor, receiver, fittedBefore && !fitted);
        }
      }
    }
  }

  private static boolean isUsable(Track track) {
    return track.range().isCurrent() && track.carrier().isAlive(track.arc());
  }

  /** Gathers the carriers whose references are in the series that most have, and returns that. */
  private long chooseComparable(List<Track> inView, GpsTime time) {
    long series = 0;
    int lead = 0;
    comparable.clear();
    for (Track track : inView) {
      Receiver then = receiverAtReference(track, time);
      if (then != null) {
        series = lead == 0 ? then.series : series;
        lead += then.series == series ? 1 : -1;
        comparable.add(track);
      }
    }
    long most = series;
    if (lead < comparable.size()) {
      comparable.removeIf(
          track -> Objects.requireNonNull(receiverAtReference(track, time)).series != most);
    }
    return most;
  }

  private @Nullable Receiver receiverAtReference(Track track, GpsTime time) {
    return isUsable(track)
        ? track.carrier().receiverAtReference(track.arc(), time, longestGapSeconds)
        : null;
  }

  /**
   * Several slips can pass for a move of the antenna. So most carriers must agree with a still
   * antenna, and only those enter the fit that lets it move. A larger move gives no fit.
   */
  private boolean solve(
      GpsTime time, RangePredictor predictor, double zenithMeters, boolean trustAll) {
    still.clear();
    stillRows.clear();
    for (Track track : comparable) {
      Carrier carrier = track.carrier();
      double meters = carrier.misfitMeters(track, time, predictor, zenithMeters, receiver);
      stillRows.add(
          still.add(
              0,
              Objects.requireNonNull(track.angles()),
              meters,
              carrier.variance(),
              trustAll || carrier.hasHeld(track.arc())));
    }
    still.solve(STILL_SIGMA_METERS);
    if (still.rangesBeyondClocks() + 1 < Math.max(LEAST_CARRIERS, still.outliers() + 1)) {
      return false;
    }

    fit.clear();
    rows.clear();
    for (int index = 0; index < comparable.size(); index++) {
      Track track = comparable.get(index);
      RangeFit.Row row = stillRows.get(index);
      if (trustAll && !row.isInFit() && track.carrier().hasHeld(track.arc())) {
        // Carriers that broke must not outvote one that held.
        return false;
      }
      rows.add(
          fit.add(
              0,
              Objects.requireNonNull(track.angles()),
              row.meters(),
              track.carrier().variance(),
              row.isInFit()));
    }
    fit.solve(MOVE_SIGMA_METERS);
    widenByDoubt();
    return fit.rangesBeyondClocks() + 1 >= LEAST_CARRIERS + fit.outliers();
  }

  /**
   * Either fit may be the right one, so a bridge is no more certain than they agree. Carriers that
   * scatter more than their sigmas allow may agree by chance, and widen it too.
   */
  private void widenByDoubt() {

    double scatter = Math.max(1, Math.max(fit.meanSquareSigmas(), still.meanSquareSigmas()));
    if (variances.length < rows.size()) {
      variances = new double[rows.size()];
    }
    for (int index = 0; index < rows.size(); index++) {
      RangeFit.Row row = rows.get(index);
      double apartMeters = row.residualMeters() - stillRows.get(index).residualMeters();
      variances[index] =
          scatter * row.sigmaMeters() * row.sigmaMeters() + apartMeters * apartMeters;
    }
  }

  private Receiver advanced(long series) {
    double fitVariance = 0;

    for (int index = 0; index < rows.size(); index++) {
      fitVariance += variances[index] - comparable.get(index).carrier().variance();
    }
    Enu move = fit.offset();
    return new Receiver(
        series,
        receiver.clockMeters + rows.get(0).clockMeters(),
        new Enu(
            receiver.moved.eastMeters() + move.eastMeters(),
            receiver.moved.northMeters() + move.northMeters(),
            receiver.moved.upMeters() + move.upMeters()),
        receiver.variance + fitVariance / rows.size());
  }

  Receiver receiver() {
    return receiver;
  }

  /** The slips and gaps that have been bridged since the start. */
  long bridges() {
    return bridges;
  }
}
