package dev.sigmawatch.simulation;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Satellite;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A lasting fault in the code, written WHO:KIND=SIZE@SECONDS as in {@code G07:scale=3@3600}.
 *
 * @param satellite null for all
 * @param startSeconds counted from the first epoch
 */
public record Fault(@Nullable Satellite satellite, Kind kind, double size, double startSeconds) {
  /** What the size means. All act on the ionosphere-free code. */
  public enum Kind {
    /** The noise that is there, times the size. */
    SCALE,
    /** Noise of the size times the nominal sigma. */
    NOMINAL,
    /** A bias of so many metres. */
    STEP,
    /** A bias that grows by so many metres a second. */
    RAMP;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private static final String NUMBER = "([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)";
  private static final Pattern FORM = Pattern.compile("(\\w+):(\\w+)=" + NUMBER + "@" + NUMBER);
  private static final double MAX_SIZE = 1e9;

  /** Reads a fault, or says what is wrong with the text. */
  public static Fault parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    if (!parts.matches()) {
      throw refusal(text, "write WHO:KIND=SIZE@SECONDS, as in G07:scale=3@3600");
    }
    Satellite satellite = Satellite.parse(parts.group(1));
    if (satellite == null && !parts.group(1).equalsIgnoreCase("all")) {
      throw refusal(text, "WHO is a satellite such as G07, or all");
    }
    Kind kind = kind(parts.group(2), text);
    double size = Double.parseDouble(parts.group(3));
    double startSeconds = Double.parseDouble(parts.group(4));
    if (Math.abs(size) > MAX_SIZE) {
      throw refusal(text, "SIZE is at most 1e9");
    }
    if (size < 0 && (kind == Kind.SCALE || kind == Kind.NOMINAL)) {
      throw refusal(text, "a noise factor cannot be negative");
    }
    if (startSeconds < 0 || Double.isInfinite(startSeconds)) {
      throw refusal(text, "SECONDS counts from the first epoch, from 0 up");
    }
    return new Fault(satellite, kind, size, startSeconds);
  }

  /** Whether this satellite is faulty so long after the first epoch. */
  public boolean affects(Satellite candidate, double elapsedSeconds) {
    return elapsedSeconds >= startSeconds && (satellite == null || satellite.equals(candidate));
  }

  /** What a step or a ramp adds to the code of a satellite that it affects. Zero for the others. */
  public double biasMeters(double elapsedSeconds) {
    return switch (kind) {
      case STEP -> size;
      case RAMP -> size * (elapsedSeconds - startSeconds);
      case SCALE, NOMINAL -> 0;
    };
  }

  @Override
  public String toString() {
    return (satellite == null ? "all" : satellite.toString())
        + ":"
        + kind
        + "="
        + plain(size)
        + "@"
        + plain(startSeconds);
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
    throw refusal(text, "KIND is scale, nominal, step or ramp");
  }

  private static BadInputException refusal(String text, String remedy) {
    return new BadInputException("bad fault '" + text + "': " + remedy);
  }
}
