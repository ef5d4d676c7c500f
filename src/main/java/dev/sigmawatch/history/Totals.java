package dev.sigmawatch.history;

import dev.sigmawatch.monitor.status.Reason;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a service's time adds up to. Each share is NaN if it would divide by zero.
 *
 * @param causes the longest first
 */
public record Totals(
    long availableMillis, long assuredMillis, int unforeseenLosses, List<Cause> causes) {
  public static final Totals NONE = new Totals(0, 0, 0, List.of());

  /** The exposure time for which ICAO Annex 10 states the continuity of a Category I approach. */
  private static final double EXPOSURE_MILLIS = 15_000;

  /**
   * One reason's part of the outages.
   *
   * @param outages those that began with it
   * @param millis the time for which it was the status's first reason
   */
  public record Cause(String reason, int outages, long millis) {}

  Totals plus(Totals other) {
    List<Cause> sum = new ArrayList<>(causes);
    other.causes.forEach(cause -> add(sum, cause));
    sum.sort(Comparator.comparingLong(cause -> -cause.millis));
    return new Totals(
        availableMillis + other.availableMillis,
        assuredMillis + other.assuredMillis,
        unforeseenLosses + other.unforeseenLosses,
        sum);
  }

  private static void add(List<Cause> causes, Cause added) {
    for (int i = 0; i < causes.size(); i++) {
      Cause known = causes.get(i);
      if (known.reason.equals(added.reason)) {
        causes.set(
            i, new Cause(known.reason, known.outages + added.outages, known.millis + added.millis));
        return;
      }
    }
    causes.add(added);
  }

  public int outages() {
    return causes.stream().mapToInt(Cause::outages).sum();
  }

  /** The outages that began with this reason. */
  public int outagesOf(Reason reason) {
    return causesOf(reason).mapToInt(Cause::outages).sum();
  }

  /** The time for which this was the first reason. */
  public long millisOf(Reason reason) {
    return causesOf(reason).mapToLong(Cause::millis).sum();
  }

  private Stream<Cause> causesOf(Reason reason) {
    return causes.stream().filter(cause -> cause.reason.equals(reason.wireName()));
  }

  public long unavailableMillis() {
    return causes.stream().mapToLong(Cause::millis).sum();
  }

  public long millis() {
    return availableMillis + unavailableMillis();
  }

  public double availability() {
    return (double) availableMillis / millis();
  }

  public double assuredShare() {
    return (double) assuredMillis / millis();
  }

  /** Unforeseen losses for each 15 s of service. */
  public double continuityRisk() {
    return availableMillis == 0 ? Double.NaN : unforeseenLosses * EXPOSURE_MILLIS / availableMillis;
  }
}
