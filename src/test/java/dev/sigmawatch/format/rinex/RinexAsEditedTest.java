package dev.sigmawatch.format.rinex;

import static dev.sigmawatch.format.rinex.RinexText.END;
import static dev.sigmawatch.format.rinex.RinexText.epochLine;
import static dev.sigmawatch.format.rinex.RinexText.epochs;
import static dev.sigmawatch.format.rinex.RinexText.header;
import static dev.sigmawatch.format.rinex.RinexText.read;
import static dev.sigmawatch.format.rinex.RinexText.record;
import static dev.sigmawatch.format.rinex.RinexText.values;
import static dev.sigmawatch.format.rinex.RinexText.version;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.testing.Collected;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Dialects, and files whose counts or columns a program or a person has spoilt. */
class RinexAsEditedTest {
  private static final String TYPES = "G    4 C1C L1C C2W L2W";
  private static final String SIX_TYPES = "     6    C1    L1    P2    L2    S1    S2";

  private static String version2Header(String types, String... more) {
    return version("2.12", "OBSERVATION DATA", "M")
        + record(types, "# / TYPES OF OBSERV")
        + String.join("", more)
        + END;
  }

  /** For {@link #SIX_TYPES}, with no S2. */
  private static String version2Epoch(int minute, int count, int listed, int rows) {
    StringBuilder text =
        new StringBuilder(Text.format(" 24  5  1  0%3d  0.0000000  0%3d", minute, count));
    for (int number = 1; number <= listed; number++) {
      text.append(number == 13 ? "\n" + " ".repeat(32) : "").append(Text.format("G%02d", number));
    }
    text.append('\n');
    for (int row = 0; row < rows; row++) {
      text.append(values(2e7 + row, 1e8, 2e7, 8e7, 4500)).append('\n');
    }
    return text.toString();
  }

  private static List<Observation> first(Collected found) {
    return found.epochs.get(0).satellites().get(0).observations();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "G    2 C1C L1C C2W L2W",
        "G 4 C1C L1C C2W L2W",
        "G4   C1C  L1C  C2W  L2W",
        "G     4 C1C L1C C2W L2W",
        "G      C1C L1C C2W L2W"
      })
  void typesAreReadWhateverTheirCountAndColumns(String types) throws IOException {
    String edited =
        header()
            .replace(record(TYPES, "SYS / # / OBS TYPES"), record(types, "SYS / # / OBS TYPES"));
    Collected found = read(edited + epochs(0, 2));
    assertThat(found.epochs).isEqualTo(read(header() + epochs(0, 2)).epochs);
    assertThat(found.notices)
        .hasSize(types.contains("4") ? 0 : 1)
        .allMatch(one -> one.text().contains("line 5: the header declares"));
  }

  @Test
  void aVersion2CountThatChangesTheLinesOfASatelliteIsNamed() {
    assertThatThrownBy(() -> read(version2Header(SIX_TYPES.replace('6', '5'))))
        .hasMessageContaining("line 2: the header declares 5 observation types but lists 6");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0  0", "0  1", "0  3", "0 40", "0 2", "0   2"})
  void theRowsDecideOverTheCountOfAnEpoch(String flagAndCount) throws IOException {
    Collected found = read(header() + epochs(0, 3).replace("0  2\n", flagAndCount + "\n"));
    assertThat(found.epochs).isEqualTo(read(header() + epochs(0, 3)).epochs);
    assertThat(found.notices)
        .hasSize(flagAndCount.endsWith("2") ? 0 : 3)
        .allMatch(one -> one.text().contains("count"));
  }

  @Test
  void theRowsOfAnEpochThatLostItsFirstLineAreNotAddedToTheOneBefore() throws IOException {
    Collected found = read(header() + epochs(0, 3).replace(epochLine(1, 0, 2), ""));
    assertThat(found.epochs).isEqualTo(read(header() + epochs(0, 1) + epochs(2, 1)).epochs);
  }

  @Test
  void anEventWithTooHighACountTakesNoEpoch() throws IOException {
    String event = epochLine(0, 4, 3) + record("> a remark", "COMMENT");
    assertThat(read(header() + event + epochs(0, 2)).epochs).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"3,2,2", "1,2,2", "13,12,12", "12,13,13", "2,3,2"})
  void inVersion2TheListAndTheRowsDecide(int count, int listed, int rows) throws IOException {
    String header = version2Header(SIX_TYPES);
    assertThat(
            read(header
                    + version2Epoch(0, count, listed, rows)
                    + version2Epoch(1, count, listed, rows))
                .epochs)
        .hasSize(2)
        .isEqualTo(
            read(header + version2Epoch(0, rows, rows, rows) + version2Epoch(1, rows, rows, rows))
                .epochs);
  }

  @Test
  void aVersion2FileMayLackItsLastBlankLineButNoSatellite() throws IOException {
    String whole = version2Header(SIX_TYPES) + version2Epoch(0, 2, 2, 2);
    String trimmed = whole.stripTrailing();
    for (String text : List.of(trimmed, trimmed + "\n")) {
      assertThat(read(text).epochs).hasSize(1).isEqualTo(read(whole).epochs);
    }
    assertThat(read(trimmed + "\n" + whole.replace("  0  0  0.0", "  0  1  0.0")).epochs)
        .hasSize(2);
    assertThatThrownBy(() -> read(version2Header(SIX_TYPES) + version2Epoch(0, 2, 2, 1)))
        .isInstanceOf(EOFException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "'   100     1    S1',2e7",
    "'100 2 S1 C1',2e5",
    "'   100',2e5",
    "'   100     0',2e5"
  })
  void version2ScaleFactorsAreApplied(String factor, double codeMeters) throws IOException {
    Observation read =
        first(
                read(
                    version2Header(SIX_TYPES, record(factor, "OBS SCALE FACTOR"))
                        + version2Epoch(0, 1, 1, 1)))
            .get(0);
    assertThat(read.cn0DbHz()).isEqualTo(45);
    assertThat(read.codeMeters()).isEqualTo(codeMeters);
  }

  @ParameterizedTest
  @CsvSource({
    "G01,CA LA P1 L1,1C 1W",
    "G01,CB LB CC LC,1X 2X",
    "J01,CA LA CC LC,1C 2X",
    "R01,CA LA CD LD,1C 2C",
    "G01,CA L1 P2 L2,1C 2W"
  })
  void letterCodesHavePhasesOfTheirOwn(String satellite, String types, String signals)
      throws IOException {
    String text =
        version2Header("4 " + types)
            + " 24  5  1  0  0  0.0000000  0  1"
            + satellite
            + "\n"
            + values(1, 2, 3, 4);
    List<Observation> read = first(read(text));
    assertThat(read).map(one -> one.signal().toString()).containsExactly(signals.split(" "));
    assertThat(read).map(Observation::phaseCycles).containsExactly(2.0, 4.0);
  }

  @Test
  void aNonPhysicalMarkerIsAVirtualStation() throws IOException {
    assertThat(read(header(record("NON_PHYSICAL", "MARKER TYPE"))).notices)
        .map(Notice::key)
        .containsExactly("virtual_station");
    assertThat(read(header(record("GEODETIC", "MARKER TYPE"))).notices).isEmpty();
  }
}
