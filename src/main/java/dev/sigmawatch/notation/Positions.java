package dev.sigmawatch.notation;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Geodetic;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A place on Earth, as X,Y,Z in ECEF metres or as latitude, longitude and height. The size of the
 * numbers tells which: ECEF coordinates on Earth always include one of thousands of kilometres.
 */
public final class Positions {
  private static final double MIN_HEIGHT_METERS = -1000;
  private static final double MAX_HEIGHT_METERS = 10_000;

  private static final String DECIMAL = "(\\d++(?:\\.\\d*+)?)";

  /** Degrees, perhaps with minutes and seconds, and perhaps with a hemisphere before or after. */
  private static final Pattern ANGLE =
      Pattern.compile(
          "([-+NSEW]?) *"
              + DECIMAL
              + "(?: *[\\u00B0\\u00BA:](?: *"
              + DECIMAL
              + "(?: *['\\u2032\\u2019:](?: *"
              + DECIMAL
              + " *(?:[\"\\u2033\\u201D]|'')?)?)?)?)? *([NSEW]?)");

  private Positions() {}

  /** Three values, apart by commas, semicolons or blanks, in brackets or not. */
  public static Ecef parse(String text) {
    String plain =
        Numbers.plain(text).toUpperCase(Locale.ROOT).replaceAll("^[\\[(] *| *[\\])]$", "");
    String[] values = plain.split(" *[,;] *", -1);
    if (values.length != 3) {
      // A hemisphere or a unit that stands alone belongs to the number before it.
      values = plain.replaceAll(" +([NSEWM])(?=[ ,;]|$)", "$1").split(" *[,;] *| +", -1);
    }
    if (values.length != 3) {
      throw refusal(text, values.length == 2 ? "it has two values and needs three" : "");
    }
    double third = meters(values[2], text);
    if (Math.abs(third) < 1e5 && isAngle(values[0]) && isAngle(values[1])) {
      return geodetic(values, third, text);
    }
    Ecef position = new Ecef(meters(values[0], text), meters(values[1], text), third);
    if (!position.isOnEarth()) {
      throw refusal(text, "it is not near the Earth's surface");
    }
    return position;
  }

  private static boolean isAngle(String value) {
    Matcher match = ANGLE.matcher(value);
    return match.matches() && Double.parseDouble(match.group(2)) <= 360;
  }

  private static Ecef geodetic(String[] values, double heightMeters, String text) {
    double latitudeDeg = degrees(values[0], "NS", text);
    double longitudeDeg = degrees(values[1], "EW", text);
    if (Math.abs(latitudeDeg) > 90) {
      throw refusal(text, "the latitude comes first, and is at most 90");
    }
    if (heightMeters < MIN_HEIGHT_METERS || heightMeters > MAX_HEIGHT_METERS) {
      throw refusal(text, "the height must be from -1000 to 10000 m");
    }
    if (latitudeDeg == 0 && longitudeDeg == 0 && heightMeters == 0) {
      throw refusal(text, "three zeros are what a receiver without a position gives");
    }
    return new Geodetic(Math.toRadians(latitudeDeg), Math.toRadians(longitudeDeg), heightMeters)
        .toEcef();
  }

  /**
   * Parses an angle. {@code hemispheres} is "NS" or "EW": the positive letter, then the negative.
   */
  private static double degrees(String value, String hemispheres, String text) {
    Matcher match = ANGLE.matcher(value);
    String sign = match.matches() ? match.group(1) + match.group(5) : "?";
    if (sign.length() > 1 || !("+-" + hemispheres).contains(sign)) {
      throw refusal(text, "the latitude has a sign or N or S, and then the longitude E or W");
    }
    double degrees = Double.parseDouble(match.group(2));
    for (int group = 3; group <= 4 && match.group(group) != null; group++) {
      double sixtieths = Double.parseDouble(match.group(group));
      if (sixtieths >= 60) {
        throw refusal(text, "minutes and seconds are below 60");
      }
      degrees += sixtieths / (group == 3 ? 60 : 3600);
    }
    return sign.equals("-") || sign.equals(hemispheres.substring(1)) ? -degrees : degrees;
  }

  private static double meters(String value, String text) {
    String number = value.replaceFirst(" *M$", "");
    if (!number.matches("[-+]?" + Numbers.UNSIGNED)) {
      throw refusal(text, "");
    }
    return Double.parseDouble(number);
  }

  private static BadInputException refusal(String text, String why) {
    return new BadInputException(
        Text.quote(text)
            + " is not a place on Earth"
            + (why.isEmpty() ? "" : ": " + why)
            + "; write LAT,LON,HEIGHT in degrees and metres, such as 50.798,4.359,149.7, or X,Y,Z"
            + " in ECEF metres");
  }
}
