package dev.sigmawatch.format.rinex;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.testing.Collected;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** Writes and reads small RINEX files. */
public final class RinexText {
  public static final String END = record("", "END OF HEADER");

  private RinexText() {}

  public static String record(String fields, String label) {
    return Text.format("%-60s%s", fields, label) + "\n";
  }

  public static String version(String version, String type, String system) {
    return record(
        Text.format("%9s           %-20s%s", version, type, system), "RINEX VERSION / TYPE");
  }

  /** One observation; the flag is its loss-of-lock digit. */
  public static String value(double value, char flag) {
    return Text.format("%14.3f%c ", value, flag);
  }

  public static String values(double... values) {
    StringBuilder row = new StringBuilder();
    for (double value : values) {
      row.append(Double.isNaN(value) ? " ".repeat(16) : value(value, ' '));
    }
    return row + "\n";
  }

  /** The header of a GPS file with C1C L1C C2W L2W. */
  public static String header(String... more) {
    return version("3.04", "OBSERVATION DATA", "M")
        + record("5207K82137          TRIMBLE NETR9       5.52", "REC # / TYPE / VERS")
        + record("CRG0117             ASH701073.1     SNOW", "ANT # / TYPE")
        + record("  4027893.6000   307045.9000  4919475.0000", "APPROX POSITION XYZ")
        + record("G    4 C1C L1C C2W L2W", "SYS / # / OBS TYPES")
        + String.join("", more)
        + END;
  }

  /** The line of an epoch so many minutes into 2024-05-01. */
  public static String epochLine(int minute, int flag, int count) {
    return Text.format(
            "> 2024 05 %02d %02d %02d  0.0000000  %d%3d",
            1 + minute / 1440, minute / 60 % 24, minute % 60, flag, count)
        + "\n";
  }

  /** An epoch a minute for {@link #header}, with G05 and G07. */
  public static String epochs(int firstMinute, int count) {
    StringBuilder text = new StringBuilder();
    for (int minute = firstMinute; minute < firstMinute + count; minute++) {
      text.append(epochLine(minute, 0, 2));
      text.append("G05").append(values(2.1e7 + minute, 1.1e8 + minute, 2.1e7, 8.6e7));
      text.append("G07").append(values(2.3e7 + minute, 1.2e8 + minute, 2.3e7, 9.4e7));
    }
    return text.toString();
  }

  /** Fields of a navigation record, four to a line after the first three. */
  public static String navigationRecord(String start, double... fields) {
    StringBuilder text = new StringBuilder(start);
    for (int i = 0; i < fields.length; i++) {
      text.append(i % 4 == 3 ? "\n" + " ".repeat(start.length() - 19) : "");
      text.append(Text.format("%19.12E", fields[i]).replace('E', 'D'));
    }
    return text + "\n";
  }

  public static String keplerRecord(String start, double toeSeconds, int health) {
    return navigationRecord(
        start,
        1e-4,
        2e-12,
        0,
        17,
        12.5,
        4e-9,
        0.5,
        1e-6,
        0.01,
        8e-6,
        5153.7,
        toeSeconds,
        1e-8,
        -1.7,
        2e-8,
        0.96,
        250,
        1.0,
        -8e-9,
        1e-10,
        1,
        2312,
        0,
        2,
        health,
        5e-9,
        17,
        toeSeconds - 60,
        4);
  }

  /** G05 every two hours of one day of May 2024, from the 1st to the 31st. */
  public static String navigationDay(int day) {
    StringBuilder text = new StringBuilder(version("3.04", "N: GNSS NAV DATA", "M") + END);
    for (int hour = 0; hour < 24; hour += 2) {
      String start = Text.format("G05 2024 05 %02d %02d 00 00", day, hour);
      text.append(keplerRecord(start, (day + 2) % 7 * 86_400 + hour * 3600, 0));
    }
    return text.toString();
  }

  public static Collected read(String text) throws IOException {
    return read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), new Collected());
  }

  static Collected read(InputStream input, Collected found) throws IOException {
    RinexReader reader = new RinexReader(input, "sample", found);
    boolean more = true;
    while (more) {
      more = reader.next();
    }
    return found;
  }
}
