package dev.sigmawatch.format.rinex;

import static dev.sigmawatch.format.rinex.RinexText.END;
import static dev.sigmawatch.format.rinex.RinexText.read;
import static dev.sigmawatch.format.rinex.RinexText.record;
import static dev.sigmawatch.format.rinex.RinexText.version;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.testing.Collected;
import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.orekit.data.DataSource;
import org.orekit.files.rinex.HatanakaCompressFilter;

class HatanakaTest {
  private static final String PROGRAM = record("test", "CRINEX PROG / DATE");

  /** The satellites change places, G07 loses L1 for an epoch, and the clock line comes and goes. */
  static final String VERSION_1 =
      record("1.0                 COMPACT RINEX FORMAT", "CRINEX VERS   / TYPE")
          + PROGRAM
          + version("2.11", "OBSERVATION DATA", "G (GPS)")
          + record("     3    C1    L1    S1", "# / TYPES OF OBSERV")
          + END
          + """
          &24  5  1  0  0  0.0000000  0  2G05G07

          3&21000000000 3&110000000000 3&45000    7
          3&23000000000 3&-500 3&40000   16
                          3                 7  5
          3&1000
          2000 250 0   &
          1000 5000 250
                        1 &
          10
          20  0
          10 50 -250   1
                          3

          2 3&750 0    5
          1 5 500   &
          """;

  static final String VERSION_3 =
      record("3.0                 COMPACT RINEX FORMAT", "CRINEX VERS   / TYPE")
          + PROGRAM
          + RinexText.header()
          + """
          > 2024 05 01 00 00  0.0000000  0  1      G05

          3&21000000000 3&110000000000   &&&7&&&&
          & a line for future use
                           1

          1000 5000
          >                              4  1
          """
          + record("G    2 C5Q L5Q", "SYS / # / OBS TYPES")
          + """
          > 2024 05 01 00 02  0.0000000  0  1      G05

          3&22000000000 3&90000000000 &&1&
                           3

          7 8   &
          """;

  @Test
  void version1EqualsOrekitsExpansion() throws IOException {
    DataSource compact = new DataSource("test1220.24d", () -> new StringReader(VERSION_1));
    StringWriter expanded = new StringWriter();
    try (Reader reader =
        new HatanakaCompressFilter().filter(compact).getOpener().openReaderOnce()) {
      reader.transferTo(expanded);
    }
    Collected found = read(VERSION_1);
    assertThat(found.notices).isEmpty();
    assertThat(found.epochs).hasSize(4).isEqualTo(read(expanded.toString()).epochs);
    // 21,000,000 m with first differences of 1, 1.010 and 1.021 m.
    assertThat(found.epochs.get(3).satellites().get(1).observations().get(0).codeMeters())
        .isEqualTo(21000003.031);
  }

  @Test
  void anEventMayChangeTheTypes() throws IOException {
    Collected found = read(VERSION_3);
    assertThat(found.notices).isEmpty();
    assertThat(found.epochs)
        .extracting(epoch -> epoch.satellites().get(0).observations().get(0))
        .extracting(
            each -> each.signal() + " " + (long) (each.codeMeters() * 1000) + " " + each.slip())
        .containsExactly(
            "1C 21000000000 false",
            "1C 21000001000 false",
            "5Q 22000000000 true",
            "5Q 22000000007 false");
  }

  @Test
  void afterDamageOnlyAFullRestartIsTrusted() throws IOException {
    Collected found = read(VERSION_3.replace("3&21000000000", "3&2100?000000"));
    assertThat(found.epochs).isEqualTo(read(VERSION_3).epochs.subList(2, 4));
    assertThat(found.notices)
        .singleElement()
        .matches(each -> each.text().startsWith("sample, line 11:"));
  }

  @Test
  void aRepeatedEpochKeepsTheArcsAndBlankLinesAtTheEndAreNothing() throws IOException {
    Collected found = read(VERSION_3 + "\n\n-7 -8\n                 4\n\n7 8\n\n\n\n\n");
    assertThat(found.notices).isEmpty();
    Epoch last = found.epochs.get(found.epochs.size() - 1);
    assertThat(found.epochs).hasSize(5);
    assertThat(last.satellites().get(0).observations().get(0).codeMeters()).isEqualTo(22000000.007);
  }

  @Test
  void aLastNumberThatMayBeCutShortIsNotUsed() {
    assertThatThrownBy(() -> read(VERSION_3 + "                 4\n\n7 12"))
        .isInstanceOf(EOFException.class);
  }
}
