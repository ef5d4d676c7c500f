package dev.sigmawatch.fuzz;

import static dev.sigmawatch.format.rinex.RinexText.END;
import static dev.sigmawatch.format.rinex.RinexText.epochLine;
import static dev.sigmawatch.format.rinex.RinexText.epochs;
import static dev.sigmawatch.format.rinex.RinexText.header;
import static dev.sigmawatch.format.rinex.RinexText.keplerRecord;
import static dev.sigmawatch.format.rinex.RinexText.navigationRecord;
import static dev.sigmawatch.format.rinex.RinexText.record;
import static dev.sigmawatch.format.rinex.RinexText.values;
import static dev.sigmawatch.format.rinex.RinexText.version;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;

/** A small file of each kind that the RINEX reader knows. */
final class RinexSeeds {
  private static final String VERSION_2_HEADER =
      version("2.11", "OBSERVATION DATA", "M")
          + record("     4    C1    L1    P2    L2", "# / TYPES OF OBSERV")
          + END;

  private static final String COMPACT_ROWS =
      """

      3&21000000000 3&110000000000 3&21000001000 3&86000000000 &&1&&&&&
      3&23000000000 3&120000000000  3&94000000000
      """;

  private static final String COMPACT_DIFFERENCES =
      """
      3&1500
      1000 5255 1000 4094   &
      -700 -3678 3&23000000100 -2866
      """;

  private RinexSeeds() {}

  static List<byte[]> all() {
    return Stream.of(
            version3(),
            version2(),
            compact("3.0", header(), "> 2024 05 01 00 00  0.0000000  0  2      G05G07", 17),
            compact("1.0", VERSION_2_HEADER, "&24  5  1  0  0  0.0000000  0  2G05G07", 14),
            version("2.11", "N: GPS NAV DATA", "")
                + END
                + keplerRecord(" 5 24  5  1  0  0  0.0", 259_200, 0),
            version("2.11", "G: GLONASS NAV DATA", "") + END + glonass(" 5 24  5  1  0 15  0.0"),
            version("3.04", "N: GNSS NAV DATA", "M")
                + END
                + keplerRecord("C01 2024 05 01 00 00 00", 259_200, 0)
                + glonass("R05 2024 05 01 00 15 00"),
            version("4.00", "N: GNSS NAV DATA", "M")
                + END
                + "> EPH E05 INAV\n"
                + keplerRecord("E05 2024 05 01 00 00 00", 259_200, 0)
                + "> STO G01 LNAV\n    2024 05 01 00 00 00 GPUT\n")
        .map(text -> text.getBytes(StandardCharsets.US_ASCII))
        .toList();
  }

  private static String version3() {
    return header(
            record("R    2 C1C L1C", "SYS / # / OBS TYPES"),
            record("G   10   1 L1C", "SYS / SCALE FACTOR"),
            record("  1 R05 -3", "GLONASS SLOT / FRQ #"),
            record("  2024     5     1     0     0    0.0000000     GPS", "TIME OF FIRST OBS"))
        + epochs(0, 2)
        + epochLine(2, 4, 1)
        + record("C    2 C2I L2I", "SYS / # / OBS TYPES")
        + epochLine(3, 0, 2)
        + ("R05" + values(2e7, 1e8))
        + ("C01" + values(3.8e7, 2e8));
  }

  private static String version2() {
    String satellite = values(2.1e7, 1.1e8, 2.1e7, 8.6e7, 45) + values(2.1e7);
    return VERSION_2_HEADER.replace(
            "4    C1    L1    P2    L2            ", "6    C1    L1    P2    L2    S1    C5")
        + (" 24  5  1  0  0  0.0000000  0  2G05R07\n" + satellite + satellite)
        + ("                            4  1\n" + record("spliced", "COMMENT"))
        + (" 24  5  1  0  0 30.0000000  0  1  5\n" + satellite);
  }

  private static String compact(String version, String header, String epoch, int minuteColumn) {
    return record(version + "                 COMPACT RINEX FORMAT", "CRINEX VERS   / TYPE")
        + record("RNX2CRX ver.4.1.0", "CRINEX PROG / DATE")
        + header
        + (epoch + "\n" + COMPACT_ROWS)
        + (" ".repeat(minuteColumn) + "1\n" + COMPACT_DIFFERENCES);
  }

  private static String glonass(String start) {
    return navigationRecord(start, 1e-5, 0, 0, 15_000, 1, 0, 0, 15_000, -2, 0, -3, 14_000, 1, 0, 0);
  }
}
