package dev.sigmawatch.evidence;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.evidence.Evidence.Comparison;
import dev.sigmawatch.evidence.Evidence.Other;
import dev.sigmawatch.evidence.Evidence.Row;
import dev.sigmawatch.evidence.Explanation.Cause;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.status.TestedQuantity.Symptom;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Rules causes out by an alarm's evidence. These are rules of thumb, which no monitor uses.
 *
 * <p>A ratio is the RMS of the tested quantity over its sigma. It is taken over the run-up, which
 * lasts from the fault's estimated onset to the alarm, and half an hour at most.
 */
final class CauseFinder {

  private static final int FEWEST_OTHERS = 3;

  /** Healthy satellites stay at or under 1, since the model is an upper bound. */
  private static final double NOISY_RATIO = 1.5;

  /** The usual ratio under a calibrated model. */
  private static final double HEALTHY_RATIO = 0.75;

  /** The sky has risen at this many times its earlier ratio, and may have at the second figure. */
  private static final double SITE_RISE = 1.6;

  private static final double POSSIBLE_SITE_RISE = 1.35;

  /**
   * The first satellite to alarm in a rise of the whole site is the worst, but not by this much.
   */
  private static final double STANDING_OUT = 6;

  /** Another satellite is disturbed too at this ratio. */
  private static final double DISTURBED_RATIO = 2;

  /** Slow multipath does not reach this ratio. */
  private static final double GROSS_RATIO = 12;

  /** Tracking noise doubles with this fall. */
  private static final double FALL_DB = 6;

  private static final double WEAK_DBHZ = 32;

  /** The usual C/N0 is taken from so long before the run-up, as it changes with elevation. */
  private static final int USUAL_SECONDS = 1800;

  private static final double SAME_DIRECTION_DEG = 5;

  /** Among more earlier alarms than this, one lies that near by chance once in twenty times. */
  private static final long ALARMS_PER_MATCH = 10;

  /** An alarm less long ago than this is taken to be part of the same disturbance. */
  private static final int SAME_EVENT_SECONDS = 1800;

  private static final int PASS_SECONDS = 6 * 3600;

  /**
   * What a weak signal or a reflector accounts for. Carrier noise is not among them, since
   * scintillation also makes a signal fade.
   */
  private static final Set<Cause> CODE_NOISE = Set.of(Cause.CODE_NOISE, Cause.SLOW_MULTIPATH);

  private final Evidence evidence;
  private final List<Evidence> earlier;
  private final Set<Cause> causes = EnumSet.noneOf(Cause.class);
  private final List<String> findings = new ArrayList<>();

  CauseFinder(Evidence evidence, List<Evidence> earlier) {
    this.evidence = evidence;
    this.earlier = earlier;
  }

  Explanation explain() {
    if (!evidence.ownQuantity()) {
      find(
          "The figures are those of the %s. This file does not hold what the %s monitor tested.",
          evidence.quantity().name(), evidence.alarm().detector());
    }
    if (Double.isFinite(evidence.ratio())) {
      find(
          "In the run-up of %.0f s, the %s of %s was %.1f times its sigma (RMS).",
          evidence.alarm().time().secondsSince(evidence.runUp().get(0).time()),
          evidence.quantity().name(),
          evidence.subject(),
          evidence.ratio());
    }
    if (!weighSky()) {
      weighSymptom();
      boolean ofCode = !Collections.disjoint(causes, CODE_NOISE);
      if (ofCode || causes.contains(Cause.CARRIER_NOISE)) {
        weighSignalStrength();
        weighRecentAlarms();
      }
      if (ofCode) {
        weighDirection();
      }
    }
    double skyFall = usual(Row::othersCn0DbHz) - inRunUp(Row::othersCn0DbHz);
    if (skyFall >= FALL_DB / 2) {
      find("The median C/N0 of the sky fell by %.0f dB.", skyFall);
    }
    return new Explanation(evidence, List.copyOf(causes), findings);
  }

  private void find(String format, Object... values) {
    findings.add(Text.format(format, values));
  }

  /** Adds the causes that affect many satellites, and says whether they account for the alarm. */
  private boolean weighSky() {
    List<Other> measured =
        evidence.others().stream().filter(other -> Double.isFinite(other.ratio())).toList();
    boolean ofStation = evidence.alarm().satellite() == null;
    double ratio = Summaries.median(measured.stream().mapToDouble(Other::ratio));
    double before =
        Summaries.median(oneAMinute(evidence.beforeRunUp()).mapToDouble(Row::othersRatio));
    if (!measured.isEmpty()) {
      find(
          "The median of the %d %ssatellites was %.1f times sigma%s.",
          measured.size(),
          ofStation ? "" : "other ",
          ratio,
          Double.isNaN(before) ? "" : Text.format(", against %.1f before", before));
    }
    if (evidence.quantity().symptom() == Symptom.DEAD_DATA) {
      return false;
    }
    // A comparison with NaN is false, so an unknown figure rules nothing out.
    boolean standsOut = evidence.ratio() > STANDING_OUT * ratio;
    boolean noisy = ratio >= NOISY_RATIO;
    boolean rose = ratio >= Math.max(1, SITE_RISE * before);
    boolean risen =
        (noisy && rose)
            || (noisy && !(evidence.ratio() > STANDING_OUT / 2 * ratio))
            || (rose && !(evidence.ratio() > STANDING_OUT / 3 * ratio));
    if (measured.size() >= FEWEST_OTHERS && risen && !standsOut) {
      causes.add(Cause.WHOLE_SITE);
      return true;
    }

    List<Other> disturbed =
        measured.stream()
            .filter(
                other ->
                    other.ratio() >= DISTURBED_RATIO
                        && !(evidence.ratio() > STANDING_OUT / 2 * other.ratio()))
            .toList();
    boolean several = disturbed.size() >= Math.max(2, measured.size() / 5.0);
    if (!disturbed.isEmpty()) {
      find(
          "At %.0f times sigma or more: %s.",
          DISTURBED_RATIO,
          disturbed.stream()
              .map(other -> other.satellite().toString())
              .collect(Collectors.joining(" ")));
    }
    boolean mayHaveRisen = risen || ((several || !standsOut) && mayHaveRisen(ratio, before));
    if (mayHaveRisen
        || measured.size() < FEWEST_OTHERS
        || !evidence.ownQuantity()
        || (ofStation && !several)) {
      causes.add(Cause.WHOLE_SITE);
    }
    if (several || ofStation) {
      causes.add(Cause.SEVERAL_SATELLITES);
    }
    return ofStation || (several && evidence.runUpRows() > FEWEST_OTHERS);
  }

  /**
   * A filtered quantity shows a rise late, so the other detectors of the same symptom count too.
   */
  private boolean mayHaveRisen(double ratio, double before) {
    return (ratio > 1 && !(ratio < POSSIBLE_SITE_RISE * before))
        || (ratio > HEALTHY_RATIO && ratio >= SITE_RISE * before)
        || evidence.comparisons().stream()
            .anyMatch(
                one ->
                    one.quantity().symptom() == evidence.quantity().symptom()
                        && one.othersRatio() >= POSSIBLE_SITE_RISE);
  }

  private void weighSymptom() {
    switch (evidence.quantity().symptom()) {
      case DEAD_DATA -> causes.add(Cause.DEAD_DATA);
      case CARRIER_NOISE -> weighCarrier();
      case RANGE_ERROR -> causes.add(Cause.RANGE_ERROR);
      case CODE_ERROR -> {
        causes.addAll(List.of(Cause.CODE_NOISE, Cause.SLOW_MULTIPATH, Cause.STEP_OR_DRIFT));
        evidence.comparisons().stream()
            .filter(one -> one.quantity().symptom() == Symptom.CODE_ERROR)
            .findFirst()
            .ifPresent(this::weighRoughness);
        if (swings()) {
          causes.remove(Cause.STEP_OR_DRIFT);
        }
      }
    }
  }

  /**
   * Noise raises the changes from epoch to epoch as much as the error itself. An offset and slow
   * multipath hardly raise them. Both limits widen when there are few changes.
   */
  private void weighRoughness(Comparison code) {
    double rise = code.ratio() / code.othersRatio();
    double changeRise = code.change() / code.othersChange();
    if (code.ratio() > GROSS_RATIO) {
      causes.remove(Cause.SLOW_MULTIPATH);
    }
    if (!Double.isFinite(changeRise)) {
      return;
    }
    find(
        "From epoch to epoch its %s changed %.1f times as much as that of the others, while its size was %.1f times theirs.",
        code.quantity().name(), changeRise, rise);
    int count = code.changes();
    if (changeRise < 0.4 * Math.pow(0.01, 1.0 / count) * rise
        || (count >= 20 && changeRise < 1.4)) {
      causes.remove(Cause.CODE_NOISE);
    } else if (changeRise >= Math.max(1.5 + 3 / Math.sqrt(count), 0.5 * rise)) {
      causes.remove(Cause.SLOW_MULTIPATH);
      if (!growsSteadily()) {
        causes.remove(Cause.STEP_OR_DRIFT);
      }
    }
  }

  /**
   * A drifting clock changes the carrier in the same direction at every epoch, and noise does not.
   */
  private void weighCarrier() {
    DoubleSummaryStatistics sigmas = evidence.runUpInSigmas();
    boolean steady =
        sigmas.getCount() >= 10 && Math.abs(sigmas.getAverage()) > 0.8 * evidence.ratio();
    if (!steady) {
      causes.add(Cause.CARRIER_NOISE);
    }
    if (steady
        || !evidence.ownQuantity()
        || sigmas.getMin() > -DISTURBED_RATIO
        || sigmas.getMax() < DISTURBED_RATIO) {
      causes.add(Cause.RANGE_ERROR);
    }
  }

  /** Whether the error was large with both signs, which neither a step nor a drift is. */
  private boolean swings() {
    DoubleSummaryStatistics sigmas = evidence.runUpInSigmas();
    double least = Math.max(DISTURBED_RATIO, evidence.ratio() / 2);
    return causes.stream().anyMatch(CODE_NOISE::contains)
        && sigmas.getMax() > least
        && sigmas.getMin() < -least;
  }

  private boolean growsSteadily() {
    List<Row> rows = evidence.runUp();
    double sign = Math.signum(evidence.atAlarm().meters());
    return IntStream.range(1, rows.size())
        .allMatch(i -> sign * rows.get(i).meters() > sign * rows.get(i - 1).meters());
  }

  private void weighSignalStrength() {
    double cn0 = inRunUp(Row::cn0DbHz);
    if (fell("first", Row::cn0DbHz) || fell("second", Row::secondCn0DbHz)) {
      causes.removeAll(CODE_NOISE);
      causes.add(Cause.WEAK_SIGNAL);
    } else if (cn0 < WEAK_DBHZ) {
      find("Its C/N0 was only %.0f dB-Hz.", cn0);
      causes.add(Cause.WEAK_SIGNAL);
    }
  }

  private boolean fell(String signal, ToDoubleFunction<Row> cn0) {
    double before = usual(cn0);
    double after = inRunUp(cn0);
    if (before - after >= FALL_DB) {
      find("The C/N0 of its %s signal fell from %.0f to %.0f dB-Hz.", signal, before, after);
    }
    return before - after >= FALL_DB;
  }

  /** The median over the run-up, or over its last rows if that is less, as after a sudden fall. */
  private double inRunUp(ToDoubleFunction<Row> figure) {
    List<Row> rows = evidence.runUp();
    double atEnd =
        Summaries.median(rows.stream().skip(Math.max(0, rows.size() - 3)).mapToDouble(figure));
    double median = Summaries.median(rows.stream().mapToDouble(figure));
    return atEnd < median ? atEnd : median;
  }

  /** The upper quartile before the run-up, as a fall may have begun earlier. */
  private double usual(ToDoubleFunction<Row> figure) {
    GpsTime start = evidence.runUp().get(0).time();
    double[] values =
        oneAMinute(evidence.beforeRunUp())
            .filter(row -> start.secondsSince(row.time()) <= USUAL_SECONDS)
            .mapToDouble(figure)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return values.length == 0 ? Double.NaN : values[values.length * 3 / 4];
  }

  /** Keeps the many rows of the last epochs from outweighing the hours before them. */
  private static Stream<Row> oneAMinute(List<Row> rows) {
    return rows.stream()
        .collect(
            Collectors.toMap(
                row -> row.time().nanos() / (60 * GpsTime.NANOS_PER_SECOND),
                row -> row,
                (first, later) -> first))
        .values()
        .stream();
  }

  /** Scintillation strikes one satellite after another, and so hardly shows in the sky's median. */
  private void weighRecentAlarms() {
    List<String> recent =
        earlier.stream()
            .filter(
                other ->
                    other.quantity().symptom() == evidence.quantity().symptom()
                        && other.alarm().satellite() != null
                        && secondsSince(other) > 0
                        && secondsSince(other) < SAME_EVENT_SECONDS)
            .map(Evidence::subject)
            .filter(other -> !other.equals(evidence.subject()))
            .distinct()
            .sorted()
            .toList();
    if (recent.size() >= 2) {
      find("In the half hour before, %s had alarms of the same kind.", String.join(" ", recent));
      causes.add(Cause.SEVERAL_SATELLITES);
    }
  }

  private double secondsSince(Evidence other) {
    return evidence.alarm().time().secondsSince(other.alarm().time());
  }

  private void weighDirection() {
    List<Evidence> near =
        earlier.stream()
            .filter(this::pointsTheSameWay)
            .sorted(Comparator.comparing(other -> other.alarm().time()))
            .toList();
    if (near.isEmpty()) {
      return;
    }
    Evidence last = near.get(near.size() - 1);
    find(
        "%d earlier alarm%s came from within %.0f° of this direction, the last on %s at %s.",
        near.size(),
        near.size() == 1 ? "" : "s",
        SAME_DIRECTION_DEG,
        last.subject(),
        last.alarm().time());
    // A fault of a geostationary satellite comes from the same direction every time.
    boolean moves =
        evidence.rows().stream().anyMatch(row -> evidence.separationDeg(row) > SAME_DIRECTION_DEG);
    boolean ofDirection =
        moves || near.stream().anyMatch(other -> !other.subject().equals(evidence.subject()));
    long before = earlier.stream().filter(other -> secondsSince(other) > 0).count();
    if (ofDirection && before <= ALARMS_PER_MATCH * near.size()) {
      causes.removeAll(CODE_NOISE);
      causes.remove(Cause.WEAK_SIGNAL);
    }
    causes.add(Cause.KNOWN_DIRECTION);
  }

  /**
   * Whether an earlier alarm was a separate event in this direction that a reflector could cause.
   */
  private boolean pointsTheSameWay(Evidence other) {
    if (secondsSince(other)
            < (other.subject().equals(evidence.subject()) ? PASS_SECONDS : SAME_EVENT_SECONDS)
        || !(evidence.separationDeg(other.atAlarm()) <= SAME_DIRECTION_DEG)) {
      return false;
    }
    List<Cause> then = Explanation.of(other, List.of()).causes();
    return other.quantity().symptom() == Symptom.CODE_ERROR
        && (then.contains(Cause.WEAK_SIGNAL) || !Collections.disjoint(then, CODE_NOISE));
  }
}
