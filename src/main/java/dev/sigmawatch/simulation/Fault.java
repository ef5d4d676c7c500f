package dev.sigmawatch.simulation;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.notation.Durations;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A fault in the measurements, written WHO:KIND=SIZE@START[+LENGTH] as in {@code G07:scale=3@3600}.
 *
 * @param startSeconds counted from the first epoch
 * @param durationSeconds infinite for a permanent fault
 */
public record Fault(
    FaultTarget target, Kind kind, double size, double startSeconds, double durationSeconds) {
  /**
   * What the size means. Noise and biases are those of the ionosphere-free code, unless stated
   * otherwise.
   */
  public enum Kind {
    /** The existing noise, times the size. */
    SCALE,
    /** Noise of the size times the nominal sigma. */
    NOMINAL,
    /** A bias of so many metres. */
    STEP,
    /** A bias that grows by so many metres a second. */
    RAMP,
    /** The measurements repeat while the time tags advance. The size means nothing. */
    FREEZE,
    /** A bias of so many metres that comes, and goes, with a slip flag. */
    SLIPSTEP,
    /** As {@link #NOMINAL}, in a random 5% of the epochs. */
    BURST,
    /** A slip flag at the start, and again every so many seconds. */
    SLIP,
    /** The slow part of the noise, which smoothing does not remove, times the size. */
    SLOW,
    /** White noise of so many metres on the ionosphere-free carrier. */
    CARRIER;

    /** Whether the size is a multiple of the nominal sigma. */
    public boolean isRatioToNominal() {
      return this == NOMINAL || this == BURST;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private static final String NUMBER = "([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)";

  /** Start and duration are split at a plus sign that is not part of an exponent. */
  private static final Pattern FORM =
      Pattern.compile("([\\w, ]+):(\\w+)(?:=" + NUMBER + ")?@(.+?)(?:(?<!\\d[eE])\\+(.+))?");

  private static final String FORM_REMEDY =
      "write WHO:KIND=SIZE@START, as in G07:scale=3@3600, and add +LENGTH for a fault that ends";
  private static final double MAX_SIZE = 1e9;
  private static final double MIN_SLIP_SECONDS = 0.001;
  private static final double BURST_SHARE = 0.05;

  /** Reads a fault, or says what is wrong with the text. */
  public static Fault parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    if (!parts.matches()) {
      throw refusal(text, FORM_REMEDY);
    }
    FaultTarget target = FaultTarget.parse(parts.group(1));
    if (target == null) {
      throw refusal(
          text,
          "WHO is a satellite such as G07, a constellation's letter (G, R, E, C or J), a list such as G07,E12, or all");
    }
    Kind kind = kind(parts.group(2), text);
    if (parts.group(3) == null && kind != Kind.FREEZE) {
      throw refusal(text, FORM_REMEDY);
    }
    Fault fault =
        new Fault(
            target,
            kind,
            parts.group(3) == null ? 1 : Double.parseDouble(parts.group(3)),
            seconds(parts.group(4), text),
            parts.group(5) == null ? Double.POSITIVE_INFINITY : seconds(parts.group(5), text));
    fault.checkNumbers(text);
    return fault;
  }

  private static double seconds(String time, String text) {
    try {
      return Durations.parseSeconds(time);
    } catch (BadInputException e) {
      throw new BadInputException(
          "bad fault '" + text + "': SECONDS counts from 0 up, and " + e.getMessage(), e);
    }
  }

  private void checkNumbers(String text) {
    if (Math.abs(size) > MAX_SIZE) {
      throw refusal(text, "SIZE is at most 1e9");
    }
    if (size < 0 && (kind == Kind.SCALE || kind == Kind.SLOW || kind.isRatioToNominal())) {
      throw refusal(text, "a noise factor cannot be negative");
    }
    if (size < 0 && kind == Kind.CARRIER) {
      throw refusal(text, "SIZE is the sigma of the noise in metres, and cannot be negative");
    }
    if (size < MIN_SLIP_SECONDS && kind == Kind.SLIP) {
      throw refusal(text, "SIZE is the seconds between slips, at least 0.001");
    }
    if (durationSeconds <= 0) {
      throw refusal(text, "+LENGTH is how long the fault lasts, above 0");
    }
  }

  /** The one satellite that the fault affects; null if it affects several. */
  public @Nullable Satellite satellite() {
    return target.satellites().size() == 1 && target.constellations().isEmpty()
        ? target.satellites().get(0)
        : null;
  }

  /** Counted from the first epoch; infinite for a permanent fault. */
  public double endSeconds() {
    return startSeconds + durationSeconds;
  }

  /** Whether the fault is active at this time after the first epoch. */
  public boolean isActive(double elapsedSeconds) {
    return elapsedSeconds >= startSeconds && elapsedSeconds < endSeconds();
  }

  /** Whether this satellite is faulty at this time after the first epoch. */
  public boolean affects(Satellite candidate, double elapsedSeconds) {
    return isActive(elapsedSeconds) && target.contains(candidate);
  }

  /** What a step or a ramp adds to the code of a satellite that it affects. Zero for the others. */
  public double biasMeters(double elapsedSeconds) {
    return switch (kind) {
      case STEP, SLIPSTEP -> size;
      case RAMP -> size * (elapsedSeconds - startSeconds);
      case SCALE, NOMINAL, FREEZE, BURST, SLIP, SLOW, CARRIER -> 0;
    };
  }

  /**
   * Whether the noise is at the size times nominal in this epoch. A burst's draw is seeded by the
   * time alone, so it affects all its satellites together, and the same epochs in every run.
   */
  boolean setsNoise(double elapsedSeconds) {
    return kind == Kind.NOMINAL
        || (kind == Kind.BURST
            && new SplittableRandom(Math.round(elapsedSeconds * 1000)).nextDouble() < BURST_SHARE);
  }

  /** The number of slip flags that each affected satellite should have had by this time. */
  long slipsDue(double elapsedSeconds) {
    if (elapsedSeconds < startSeconds) {
      return 0;
    }
    if (kind == Kind.SLIP) {
      double lastSeconds = Math.min(elapsedSeconds - startSeconds, Math.nextDown(durationSeconds));
      return 1 + (long) (lastSeconds / size);
    }
    return kind != Kind.SLIPSTEP ? 0 : isActive(elapsedSeconds) ? 1 : 2;
  }

  @Override
  public String toString() {
    String end = Double.isInfinite(durationSeconds) ? "" : "+" + plain(durationSeconds);
    return target + ":" + kind + "=" + plain(size) + "@" + plain(startSeconds) + end;
  }

  private static String plain(double value) {
    return value == Math.rint(value) ? Long.toString((long) value) : Double.toString(value);
  }

  private static Kind kind(String name, String text) {
    for (Kind kind : Kind.values()) {
      if (kind.toString().equalsIgnoreCase(name)) {
        return kind;
      }
    }
    throw refusal(
        text, "KIND is scale, slow, nominal, burst, step, slipstep, ramp, slip, carrier or freeze");
  }

  private static BadInputException refusal(String text, String remedy) {
    return new BadInputException("bad fault '" + text + "': " + remedy);
  }
}
