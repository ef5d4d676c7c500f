package dev.sigmawatch.format.rinex;

import static dev.sigmawatch.format.rinex.RinexText.END;
import static dev.sigmawatch.format.rinex.RinexText.epochLine;
import static dev.sigmawatch.format.rinex.RinexText.epochs;
import static dev.sigmawatch.format.rinex.RinexText.header;
import static dev.sigmawatch.format.rinex.RinexText.read;
import static dev.sigmawatch.format.rinex.RinexText.record;
import static dev.sigmawatch.format.rinex.RinexText.value;
import static dev.sigmawatch.format.rinex.RinexText.values;
import static dev.sigmawatch.format.rinex.RinexText.version;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.testing.Collected;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RinexObservationsTest {
  private static final GpsTime MAY_FIRST = GpsTime.of(2312, 3 * 86_400);

  private static List<Observation> row(Collected found, int epoch, int satellite) {
    return found.epochs.get(epoch).satellites().get(satellite).observations();
  }

  private static Observation plain(String signal, double code, double phase) {
    return new Observation(Signal.of(signal), code, phase, NaN, false, false);
  }

  @Test
  void headerGivesPositionAndEquipmentWithRadome() throws IOException {
    Collected found = read(header() + epochs(0, 1));
    assertThat(found.positions).containsExactly(new Ecef(4027893.6, 307045.9, 4919475.0));
    assertThat(found.equipment)
        .containsExactly(new Equipment("TRIMBLE NETR9", "ASH701073.1     SNOW"));
    assertThat(found.epochs.get(0).time()).isEqualTo(MAY_FIRST);
    assertThat(row(found, 0, 0))
        .containsExactly(plain("1C", 2.1e7, 1.1e8), plain("2W", 2.1e7, 8.6e7));
  }

  @Test
  void version4WithPicosecondsScaleFactorsAndGlonassChannels() throws IOException {
    Collected found =
        read(
            version("4.02", "OBSERVATION DATA", "M")
                + record("https://doi.org/10.0000/none", "DOI")
                + record("R    4 X1  C1C L1C S1C", "SYS / # / OBS TYPES")
                + record("S    1 C1C", "SYS / # / OBS TYPES")
                + record("R   10   1 S1C", "SYS / SCALE FACTOR")
                + record("  1 R02 -4", "GLONASS SLOT / FRQ #")
                + END
                + "> 2024 05 01 00 00 59.9990000  0  2       0.000123456789 12345\n"
                + "S23"
                + values(3.8e7)
                + "R02"
                + values(7, 2e7, -5.5, 452.5));
    Epoch epoch = found.epochs.get(0);
    assertThat(epoch.time()).isEqualTo(MAY_FIRST.plusSeconds(59.999));
    assertThat(epoch.satellites()).singleElement().matches(each -> each.glonassChannel() == -4);
    assertThat(row(found, 0, 0))
        .containsExactly(new Observation(Signal.of("1C"), 2e7, -5.5, 45.25, false, false));
  }

  @ParameterizedTest
  @CsvSource({"GPS,0", "GAL,0", "BDT,14", "GLO,18"})
  void timeTagsMoveToTheGpsScale(String system, int seconds) throws IOException {
    String first =
        record("  2024     5     1     0     0    0.0000000     " + system, "TIME OF FIRST OBS");
    assertThat(read(header(first) + epochs(0, 1)).epochs.get(0).time())
        .isEqualTo(MAY_FIRST.plusSeconds(seconds));
  }

  @ParameterizedTest
  @CsvSource({"3.02,1I,2I", "3.02,2I,2I", "3.03,2X,2X"})
  void beidou1xBesideB1iIsB1cInEveryVersion(String version, String written, String meant)
      throws IOException {
    Collected found =
        read(
            version(version, "OBSERVATION DATA", "M")
                + record("C    4 C1X L1X C" + written + " L" + written, "SYS / # / OBS TYPES")
                + END
                + epochLine(0, 0, 1)
                + "C21"
                + values(2e7, 1e8, 3e7, 9e7));
    assertThat(row(found, 0, 0)).containsExactly(plain("1X", 2e7, 1e8), plain(meant, 3e7, 9e7));
  }

  @Test
  void version2SlipRecordsAreSkippedWhateverTheirNumbersLookLike() throws IOException {
    Collected found =
        read(
            version("2.11", "OBSERVATION DATA", "G")
                + record("     2    C1    L1", "# / TYPES OF OBSERV")
                + END
                + " 24  5  1  0  0  0.0000000  6  1G05\n"
                + "                        -7.0\n"
                + " 24  5  1  0  0 30.0000000  0  1G05\n"
                + values(2e7, 1e8));
    assertThat(found.notices).isEmpty();
    assertThat(row(found, 0, 0)).containsExactly(plain("1C", 2e7, 1e8));
  }

  @ParameterizedTest
  @CsvSource({"3.02,1I,2I", "3.02,1X,2X", "3.04,1I,2I", "3.04,1X,1X", "3.03,2I,2I"})
  void beidouB1iIsBand2InEveryVersion(String version, String written, String meant)
      throws IOException {
    Collected found =
        read(
            version(version, "OBSERVATION DATA", "M")
                + record("C    2 C" + written + " L" + written, "SYS / # / OBS TYPES")
                + END
                + epochLine(0, 0, 1)
                + "C11"
                + values(2e7, 1e8));
    assertThat(row(found, 0, 0)).containsExactly(plain(meant, 2e7, 1e8));
  }

  @ParameterizedTest
  @CsvSource({
    "0,false,false",
    "1,true,false",
    "2,false,true",
    "3,true,true",
    "4,false,false",
    "5,true,false"
  })
  void lossOfLockIsABitMask(char flag, boolean slip, boolean halfCycle) throws IOException {
    Collected found =
        read(header() + epochLine(0, 0, 1) + "G05" + value(2e7, ' ') + value(1e8, flag) + "\n");
    assertThat(row(found, 0, 0))
        .containsExactly(new Observation(Signal.of("1C"), 2e7, 1e8, NaN, slip, halfCycle));
  }

  @Test
  void zeroIsMissingAndItsSlipWaitsForTheNextPhase() throws IOException {
    Collected found =
        read(
            header()
                + epochLine(0, 0, 1)
                + "G05"
                + value(2e7, ' ')
                + value(0, '1')
                + "\n"
                + epochs(1, 2));
    assertThat(row(found, 0, 0)).containsExactly(plain("1C", 2e7, NaN));
    assertThat(row(found, 1, 0).get(0).slip()).isTrue();
    assertThat(row(found, 2, 0).get(0).slip()).isFalse();
  }

  @Test
  void eventsRestartArcsRedefineTypesAndHoldNoMeasurements() throws IOException {
    Collected found =
        read(
            header()
                + epochs(0, 1)
                + epochLine(0, 6, 1)
                + "G05"
                + values(NaN, 1)
                + epochLine(1, 1, 1)
                + "G05"
                + values(2e7, 1e8)
                + ">                              4  2\n"
                + record("> spliced here", "COMMENT")
                + record("G    2 L5Q C5Q", "SYS / # / OBS TYPES")
                + epochLine(2, 0, 1)
                + "G05"
                + values(8e7, 2e7)
                + ">                              2  0\n"
                + epochLine(3, 0, 1)
                + "G05"
                + values(8e7, 2e7));
    assertThat(found.epochs).extracting(Epoch::restart).containsExactly(false, true, false, true);
    assertThat(row(found, 2, 0)).containsExactly(plain("5Q", 2e7, 8e7));
    assertThat(found.notices).isEmpty();
  }

  @Test
  void version2PairsEachPhaseWithTheBestCodePresent() throws IOException {
    Collected found =
        read(
            version("2.11", "OBSERVATION DATA", "M (MIXED)")
                + record("     6    L1    L2    C1    P1    P2    C2", "# / TYPES OF OBSERV")
                + END
                + " 99 12 31 23 59 30.0000000  0  3  5G07R02\n"
                + values(1e8, 8e7, 21, 22, 23)
                + values(24)
                + values(1e8, 8e7, NaN, 22, NaN)
                + values(24)
                + values(1e8, 8e7, 21, NaN, 23)
                + "\n");
    assertThat(found.epochs.get(0).time().toString()).isEqualTo("1999-12-31 23:59:30 GPS");
    assertThat(found.epochs.get(0).satellites())
        .extracting(each -> each.satellite().toString())
        .containsExactly("G05", "G07", "R02");
    assertThat(row(found, 0, 0))
        .containsExactly(
            plain("1C", 21, 1e8), plain("1W", 22, NaN), plain("2W", 23, 8e7), plain("2X", 24, NaN));
    assertThat(row(found, 0, 1)).containsExactly(plain("1W", 22, 1e8), plain("2X", 24, 8e7));
    assertThat(row(found, 0, 2)).containsExactly(plain("1C", 21, 1e8), plain("2P", 23, 8e7));
  }

  @Test
  void version2WithOnlyPCodesAndAnUndatedEvent() throws IOException {
    Collected found =
        read(
            version("2", "OBSERVATION DATA", "")
                + record("     4    P1    L1    L2    P2", "# / TYPES OF OBSERV")
                + END
                + "                            4  1\n"
                + record("spliced", "COMMENT")
                + " 01  3 24 13 10 36.0000000  0  2G12G09\n"
                + "\n"
                + values(21, 1e8, 8e7, 23));
    assertThat(row(found, 0, 0)).containsExactly(plain("1W", 21, 1e8), plain("2W", 23, 8e7));
    assertThat(found.notices).isEmpty();
  }

  @Test
  void filesJoinedEndToEndReadAsOne() throws IOException {
    assertThat(read(header() + epochs(0, 2) + header() + epochs(2, 2)).epochs)
        .isEqualTo(read(header() + epochs(0, 4)).epochs);
  }

  @Test
  void damagedEpochsAreSkippedWithLineAndCause() throws IOException {
    String cutLine = epochLine(2, 0, 3) + "G05  20000000.0\n";
    String shifted = epochs(4, 1).replace("G05  ", "G05 ");
    Collected found =
        read(
            header()
                + epochs(0, 1).replace("21000000.000", "2100x000.000")
                + epochs(1, 1)
                + cutLine
                + epochs(3, 1)
                + shifted);
    assertThat(found.epochs).isEqualTo(read(header() + epochs(1, 1) + epochs(3, 1)).epochs);
    assertThat(found.notices).hasSize(3);
    assertThat(found.notices.get(0).text())
        .startsWith("sample, line 8: '2100x000.000' in columns 4 to 17");
  }

  @Test
  void aCutAnywhereNeverYieldsAWrongValue() throws IOException {
    String whole = header() + epochs(0, 2);
    Collected clean = read(whole);
    for (int length = (header() + epochs(0, 1)).length() + 1; length < whole.length(); length++) {
      Collected found = new Collected();
      byte[] cut = whole.substring(0, length).getBytes(StandardCharsets.UTF_8);
      try {
        read(new ByteArrayInputStream(cut), found);
        // Cut between two values of the last line, which reads like a trimmed line.
        assertThat(whole.substring(length)).matches("[^\n]*\n");
        for (int i = 1; i < found.epochs.get(1).satellites().size(); i++) {
          assertThat(row(found, 1, i).get(0).codeMeters()).isEqualTo(23000001.0);
        }
      } catch (EOFException truncated) {
        assertThat(found.epochs).isEqualTo(clean.epochs.subList(0, 1));
      }
    }
  }

  @Test
  void limitsAndBadHeadersAreRefusedWithTheLine() {
    assertRefused(header() + "x".repeat(100_000), "line 7: the line is longer than 8192 bytes");
    assertRefused(
        header(record("E  999 C1C", "SYS / # / OBS TYPES")), "line 6: 999 observation types");
    assertRefused(
        header(record("E    3 C1C", "SYS / # / OBS TYPES")),
        "declares 3 observation types but lists 1");
    assertRefused(
        header(record(" ".repeat(48) + "TAI", "TIME OF FIRST OBS")),
        "line 6: the time system 'TAI'");
    assertRefused(header().replace(END, ""), "ends before END OF HEADER");
    assertRefused(header().replace(END, "\n".repeat(30_000)), "no END OF HEADER in 20000 lines");
    assertRefused(header().replace("3.04", "5.00"), "version 2, 3 or 4");
    assertRefused(version("3.04", "O", "M") + END, "no observation types");
  }

  private static void assertRefused(String text, String cause) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("sample, line")
        .hasMessageContaining(cause);
  }

  @Test
  void randomDamageIsReportedAndNeverCrashes() throws IOException {
    Random random = new Random(1);
    int reported = 0;
    for (String text :
        List.of(
            header() + epochs(0, 5),
            HatanakaTest.VERSION_1,
            HatanakaTest.VERSION_3,
            RinexText.navigationDay(1))) {
      for (int trial = 0; trial < 1500; trial++) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        for (int i = 0; i < 3; i++) {
          bytes[random.nextInt(bytes.length)] =
              (byte) "\n 9-&>.DG\0\377".charAt(random.nextInt(11));
        }
        try {
          reported +=
              read(new ByteArrayInputStream(bytes), new Collected()).notices.isEmpty() ? 0 : 1;
        } catch (BadInputException | EOFException refused) {
          reported++;
        }
      }
    }
    assertThat(reported).isGreaterThan(3000);
  }
}
