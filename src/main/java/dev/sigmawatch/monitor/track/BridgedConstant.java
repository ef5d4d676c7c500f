package dev.sigmawatch.monitor.track;

import dev.sigmawatch.noise.GaussMarkov;
import dev.sigmawatch.noise.Sampler;
import dev.sigmawatch.noise.SavedConstant;
import org.jspecify.annotations.Nullable;

/**
 * The constant of one satellite's observable over a {@link BridgedArc}. It also holds the constant
 * of the last tested arc, since a later bridge may lead back to that arc.
 */
final class BridgedConstant {
  private final Sampler sampler;
  private @Nullable BridgedArc arc;

  /** How much of the variance of the arc's bridges has been added to the constant's. */
  private double bridgeVariance;

  /** Whether the last sample was tested under a model that is no looser than the one in force. */
  private boolean tested;

  private @Nullable Earlier earlier;

  private record Earlier(BridgedArc arc, SavedConstant constant, double bridgeVariance) {}

  BridgedConstant(Sampler sampler) {
    this.sampler = sampler;
  }

  /** Null before the first. */
  @Nullable BridgedArc arc() {
    return arc;
  }

  /** Begins another arc, or takes up the earlier one again. */
  void moveTo(BridgedArc next, GaussMarkov correlation) {
    Earlier resumed = earlierOn(next);
    SavedConstant leaving = arc == null ? null : testedOn(arc);
    if (arc != null && leaving != null) {
      earlier = new Earlier(arc, leaving, bridgeVariance);
    }
    arc = next;
    drop();
    sampler.setCorrelation(correlation);
    if (resumed != null) {
      sampler.resume(resumed.constant);
      bridgeVariance = resumed.bridgeVariance;
      tested = true;
      earlier = null;
    }
  }

  /** Adds the variance of the arc's new bridges to the constant's. */
  void widenForBridges(BridgedArc current) {
    sampler.widen(current.variance() - bridgeVariance);
    bridgeVariance = current.variance();
  }

  /** The constant of an arc, if it has been tested and is still known. */
  @Nullable SavedConstant testedOn(BridgedArc wanted) {
    if (wanted.equals(arc)) {
      return tested ? sampler.save() : null;
    }
    Earlier known = earlierOn(wanted);
    return known == null ? null : known.constant;
  }

  /** The constant of the earlier arc if that is the one wanted; else NaN. */
  double earlierMeters(BridgedArc wanted) {
    Earlier known = earlierOn(wanted);
    return known == null ? Double.NaN : known.constant.meters();
  }

  private @Nullable Earlier earlierOn(BridgedArc wanted) {
    return earlier != null && earlier.arc.equals(wanted) ? earlier : null;
  }

  /** Holds a constant from the saved state until a bridge leads back to its arc. */
  void restore(BridgedArc saved, SavedConstant constant) {
    earlier = new Earlier(saved, constant, 0);
  }

  boolean isTested() {
    return tested;
  }

  void setTested(boolean stands) {
    tested = stands;
  }

  /** Estimates the present arc's constant afresh. */
  void drop() {
    sampler.restart();
    tested = false;
  }

  void forgetEarlier() {
    earlier = null;
  }
}
