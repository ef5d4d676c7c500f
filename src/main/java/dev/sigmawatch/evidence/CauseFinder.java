package dev.sigmawatch.evidence;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.evidence.Evidence.Row;
import dev.sigmawatch.evidence.Explanation.Cause;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.status.DetectorKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** The rules of thumb that name an alarm's likely cause. docs/alarms.md lists them. */
final class CauseFinder {
  /** Healthy satellites stay at or under 1, since the model is an upper bound. */
  private static final double NOISY_SITE_RATIO = 1.5;

  /** At a site that is always noisy, a satellite this much noisier has a trouble of its own. */
  private static final double STANDING_OUT = 3;

  private static final int FEWEST_OTHERS = 3;

  /** Tracking noise doubles with this fall. */
  private static final double FALL_DB = 6;

  private static final double WEAK_DBHZ = 32;

  /**
   * A satellite's usual C/N0 is taken from so long before the run-up, as it changes with height.
   */
  private static final int USUAL_SECONDS = 1800;

  private static final double SAME_DIRECTION_DEG = 5;

  /** An alarm less long ago than this is taken to be part of the same trouble. */
  private static final int SAME_TROUBLE_SECONDS = 1800;

  private static final int PASS_SECONDS = 6 * 3600;

  private final Evidence evidence;
  private final List<Evidence> earlier;
  private final Row atAlarm;

  CauseFinder(Evidence evidence, List<Evidence> earlier) {
    this.evidence = evidence;
    this.earlier = earlier;
    atAlarm = evidence.atAlarm();
  }

  Explanation explain() {
    double[] ratios =
        evidence.others().stream()
            .mapToDouble(Evidence.Other::noiseRatio)
            .filter(Double::isFinite)
            .toArray();
    double othersRatio = Summaries.median(Arrays.stream(ratios));
    String others =
        ratios.length == 0
            ? "No other satellite was measured."
            : Text.format(
                "In the run-up the %d %ssatellites had a median noise of %.1f times nominal.",
                ratios.length, evidence.alarm().satellite() == null ? "" : "other ", othersRatio);
    double ownRatio = Summaries.rms(evidence.runUp().stream().mapToDouble(Row::noiseRatio));
    boolean standsOut = ownRatio > STANDING_OUT * othersRatio;
    Map<Cause, String> found = new EnumMap<>(Cause.class);
    if (evidence.alarm().key().channel().equals(DetectorKey.CARRIER)) {
      found.put(
          Cause.CARRIER,
          "The carrier's change from epoch to epoch was too noisy. The noise figures here are of the code.");
    } else if (evidence.alarm().satellite() == null
        || (ratios.length >= FEWEST_OTHERS && othersRatio >= NOISY_SITE_RATIO && !standsOut)) {
      found.put(Cause.WHOLE_SITE, others);
    } else {
      found.put(Cause.ONE_SATELLITE, others);
    }
    weakSignal().ifPresent(words -> found.put(Cause.WEAK_SIGNAL, words));
    knownDirection().ifPresent(words -> found.put(Cause.KNOWN_DIRECTION, words));

    List<String> findings = new ArrayList<>(found.values());

    if (Double.isFinite(ownRatio)) {
      findings.add(
          Text.format("%s had %.1f times its nominal noise.", evidence.subject(), ownRatio));
    }
    double othersFall = usual(Row::othersCn0DbHz) - inRunUp(Row::othersCn0DbHz);
    if (othersFall >= FALL_DB / 2) {
      findings.add(Text.format("The median C/N0 of the sky fell by %.0f dB.", othersFall));
    }
    return new Explanation(evidence, found.keySet().iterator().next(), findings);
  }

  private Optional<String> weakSignal() {
    double cn0 = inRunUp(Row::cn0DbHz);
    return fall("first", Row::cn0DbHz)
        .or(() -> fall("second", Row::secondCn0DbHz))
        .or(
            () ->
                cn0 < WEAK_DBHZ
                    ? Optional.of(Text.format("Its C/N0 was only %.0f dB-Hz.", cn0))
                    : Optional.empty());
  }

  private Optional<String> fall(String signal, ToDoubleFunction<Row> cn0) {
    double before = usual(cn0);
    double after = inRunUp(cn0);
    return before - after >= FALL_DB
        ? Optional.of(
            Text.format(
                "The C/N0 of its %s signal fell from %.0f to %.0f dB-Hz.", signal, before, after))
        : Optional.empty();
  }

  /** The median over the run-up, or over its last rows if that is less, as after a sudden fall. */
  private double inRunUp(ToDoubleFunction<Row> figure) {
    List<Row> rows = evidence.runUp();
    double atEnd =
        Summaries.median(rows.stream().skip(Math.max(0, rows.size() - 3)).mapToDouble(figure));
    double median = Summaries.median(rows.stream().mapToDouble(figure));
    return atEnd < median ? atEnd : median;
  }

  /** The upper quartile of one row a minute, as the trouble may have begun before the run-up. */
  private double usual(ToDoubleFunction<Row> figure) {
    GpsTime start = evidence.runUp().get(0).time();
    double[] values =
        evidence.rows().stream()
            .filter(
                row ->
                    start.secondsSince(row.time()) > 0
                        && start.secondsSince(row.time()) <= USUAL_SECONDS)
            .collect(
                Collectors.toMap(
                    row -> row.time().nanos() / (60 * GpsTime.NANOS_PER_SECOND),
                    row -> row,
                    (first, later) -> first))
            .values()
            .stream()
            .mapToDouble(figure)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return values.length == 0 ? Double.NaN : values[values.length * 3 / 4];
  }

  private Optional<String> knownDirection() {
    List<Evidence> near =
        earlier.stream()
            .filter(
                other ->
                    atAlarm.time().secondsSince(other.alarm().time()) >= SAME_TROUBLE_SECONDS
                        && separationDeg(other.atAlarm()) <= SAME_DIRECTION_DEG)
            .filter(other -> !isOtherChannelInThisPass(other))
            .toList();
    return near.stream()
        .max(Comparator.comparing(other -> other.alarm().time()))
        .map(
            last ->
                Text.format(
                    "%d earlier alarm%s came from within %.0f° of this direction, the last on %s at %s.",
                    near.size(),
                    near.size() == 1 ? "" : "s",
                    SAME_DIRECTION_DEG,
                    last.subject(),
                    last.alarm().time()));
  }

  /** One fault can alarm on the smoothed code first, and on the raw code an hour later. */
  private boolean isOtherChannelInThisPass(Evidence other) {
    DetectorKey own = evidence.alarm().key();
    DetectorKey then = other.alarm().key();
    return Objects.equals(own.satellite(), then.satellite())
        && !own.channel().equals(then.channel())
        && atAlarm.time().secondsSince(other.alarm().time()) < PASS_SECONDS;
  }

  /** The angle between two directions, by the spherical law of cosines. */
  private double separationDeg(Row other) {
    double one = Math.toRadians(atAlarm.elevationDeg());
    double two = Math.toRadians(other.elevationDeg());
    double apart = Math.toRadians(atAlarm.azimuthDeg() - other.azimuthDeg());
    return Math.toDegrees(
        Math.acos(
            Math.min(
                1,
                Math.sin(one) * Math.sin(two) + Math.cos(one) * Math.cos(two) * Math.cos(apart))));
  }
}
