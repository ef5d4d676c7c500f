package dev.sigmawatch.evidence;

import dev.sigmawatch.monitor.status.WireName;
import java.util.List;

/**
 * An alarm's evidence with its likely cause. The cause is a hint for the operator, found by rules
 * of thumb; nothing in the monitor depends on it.
 *
 * @param findings sentences with the figures, of which the first bears out the cause
 */
public record Explanation(Evidence evidence, Cause cause, List<String> findings) {
  /** In the order in which they are preferred. */
  public enum Cause implements WireName {
    WHOLE_SITE(
        "the whole site", "Look for interference, and at the antenna, its cable and the receiver."),
    WEAK_SIGNAL("a weak signal", "Look for something that shades the antenna in that direction."),
    CARRIER(
        "noise on the carrier phase",
        "Look for scintillation, a loose antenna or cable, or a notice on that satellite's clock."),
    KNOWN_DIRECTION(
        "a direction that has alarmed before",
        "Look for a reflector or an obstacle in that direction, and calibrate again if it is there to stay."),
    ONE_SATELLITE(
        "one satellite",
        "Look for a notice on that satellite, or a new reflector in its direction.");

    private final String words;
    private final String advice;

    Cause(String words, String advice) {
      this.words = words;
      this.advice = advice;
    }

    public String advice() {
      return advice;
    }
  }

  /**
   * Names the cause.
   *
   * @param earlier the evidence of the station's other alarms
   */
  public static Explanation of(Evidence evidence, List<Evidence> earlier) {
    return new CauseFinder(evidence, earlier).explain();
  }

  public String headline() {
    return "Likely cause: " + cause.words;
  }
}
