package dev.sigmawatch.evidence;

import java.util.List;
import java.util.stream.Collectors;

/**
 * An alarm's evidence with the causes that fit it. They are a hint for the operator; nothing in the
 * monitor depends on them.
 *
 * @param causes one if the evidence separates it from the others, and else all that remain
 * @param findings sentences with the figures
 */
public record Explanation(Evidence evidence, List<Cause> causes, List<String> findings) {

  /** What the evidence can tell apart. */
  public enum Cause {
    WHOLE_SITE(
        "the whole site",
        "Look for interference or scintillation, and at the antenna, its cable and the receiver."),
    SEVERAL_SATELLITES(
        "a disturbance of several satellites",
        "Look for scintillation, a large reflector, or interference on the signals that they share."),
    WEAK_SIGNAL(
        "a weak signal",
        "Look for something that shades the antenna in that direction, or a notice on the satellite's power."),
    KNOWN_DIRECTION(
        "a direction that has alarmed before",
        "Look for a reflector or an obstacle in that direction, and calibrate again if it is there to stay."),
    CODE_NOISE(
        "code noise on one satellite",
        "One alarm cannot tell the satellite's own signal from a new reflector. Look for a notice on the satellite, and for the same alarm at another station."),
    SLOW_MULTIPATH(
        "slow multipath on one satellite",
        "Look for a reflector close to the antenna in that direction."),
    STEP_OR_DRIFT(
        "a step or drift of one satellite's range",
        "Its code left its carrier, or both stepped together. If another station saw it too, the satellite is at fault; if not, the receiver's tracking."),
    CARRIER_NOISE(
        "carrier noise on one satellite",
        "One station cannot tell scintillation from the satellite's clock. Look for a notice on the satellite, and for the same alarm far away."),
    RANGE_ERROR(
        "a wrong range to one satellite",
        "If another station saw it too, the satellite's clock or orbit is at fault; if not, the receiver's code or this station's ephemeris."),
    DEAD_DATA(
        "frozen or noise-free measurements",
        "The receiver, or a converter after it, repeats this satellite's measurements or makes its code from the carrier. Restart it.");

    private final String words;
    private final String advice;

    Cause(String words, String advice) {
      this.words = words;
      this.advice = advice;
    }
  }

  /**
   * Finds the causes.
   *
   * @param earlier the evidence of the station's other alarms
   */
  public static Explanation of(Evidence evidence, List<Evidence> earlier) {
    return new CauseFinder(evidence, earlier).explain();
  }

  public String headline() {
    return causes.stream()
        .map(cause -> cause.words)
        .collect(
            Collectors.joining(
                ", or ", causes.size() == 1 ? "Likely cause: " : "Possible causes: ", ""));
  }

  /** What to look for, one entry for each cause. */
  public List<String> advice() {
    return causes.stream()
        .map(
            cause ->
                causes.size() == 1
                    ? cause.advice
                    : "If it is "
                        + cause.words
                        + ": "
                        + Character.toLowerCase(cause.advice.charAt(0))
                        + cause.advice.substring(1))
        .toList();
  }
}
