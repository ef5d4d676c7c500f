package dev.sigmawatch.benchmark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.testing.Needs;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** Many days made from one. They lie a week apart, so that an orbit needs only new dates. */
final class RedatedArchive {
  private static final String OBSERVATIONS = "rinex/ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz";
  private static final String ORBITS = "rinex/ESBC00DNK_R_20201770000_01D_MN.rnx.gz";
  private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("yyyy MM dd");

  /** Where a Keplerian record has its week: the third number of its sixth line. */
  private static final int WEEK_LINE = 5;

  private static final int WEEK_COLUMN = 42;
  private static final int NUMBER_WIDTH = 19;

  private RedatedArchive() {}

  /** Fills the folder with observation and navigation files, and returns it. */
  static Path write(Path folder, int days) throws IOException {
    List<String> observations = read(OBSERVATIONS);
    List<String> orbits = read(ORBITS);
    for (int day = 0; day < days; day++) {
      try (Writer out = create(folder.resolve(day + ".crx.gz"))) {
        for (String line : observations) {
          out.append(observationLine(line, day)).append('\n');
        }
      }
      try (Writer out = create(folder.resolve(day + ".rnx.gz"))) {
        writeOrbits(out, orbits, day);
      }
    }
    return folder;
  }

  /** Hatanaka's epoch lines after the first hold only what changes, which the date does not. */
  private static String observationLine(String line, int weeks) {
    if (line.startsWith("> ")) {
      return withLaterDate(line, 2, weeks);
    }
    if (line.contains("TIME OF FIRST OBS") || line.contains("TIME OF LAST OBS")) {
      String[] fields = line.strip().split(" +");
      LocalDate date =
          LocalDate.of(
                  Integer.parseInt(fields[0]),
                  Integer.parseInt(fields[1]),
                  Integer.parseInt(fields[2]))
              .plusWeeks(weeks);
      return overwritten(
          line,
          0,
          Text.format("%6d%6d%6d", date.getYear(), date.getMonthValue(), date.getDayOfMonth()));
    }
    return line;
  }

  private static void writeOrbits(Writer out, List<String> lines, int weeks) throws IOException {
    int weekLine = -1;
    for (int number = 0; number < lines.size(); number++) {
      String line = lines.get(number);
      if (line.matches("[A-Z]\\d\\d \\d{4} .*")) {
        weekLine = "GECJ".indexOf(line.charAt(0)) >= 0 ? number + WEEK_LINE : -1;
        line = withLaterDate(line, 4, weeks);
      } else if (number == weekLine) {
        double week = Double.parseDouble(line.substring(WEEK_COLUMN, WEEK_COLUMN + NUMBER_WIDTH));
        line = overwritten(line, WEEK_COLUMN, Text.format("%19.12e", week + weeks));
      }
      out.append(line).append('\n');
    }
  }

  private static String withLaterDate(String line, int column, int weeks) {
    LocalDate date = LocalDate.parse(line.substring(column, column + 10), DATE);
    return overwritten(line, column, DATE.format(date.plusWeeks(weeks)));
  }

  private static String overwritten(String line, int column, String text) {
    return line.substring(0, column) + text + line.substring(column + text.length());
  }

  private static List<String> read(String recording) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(Needs.recording(recording)))) {
      return new String(in.readAllBytes(), ISO_8859_1).lines().toList();
    }
  }

  private static Writer create(Path file) throws IOException {
    return new OutputStreamWriter(
        new GZIPOutputStream(Files.newOutputStream(file), 1 << 16), ISO_8859_1);
  }
}
