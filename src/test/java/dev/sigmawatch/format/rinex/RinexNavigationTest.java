package dev.sigmawatch.format.rinex;

import static dev.sigmawatch.format.rinex.RinexText.END;
import static dev.sigmawatch.format.rinex.RinexText.keplerRecord;
import static dev.sigmawatch.format.rinex.RinexText.navigationRecord;
import static dev.sigmawatch.format.rinex.RinexText.read;
import static dev.sigmawatch.format.rinex.RinexText.version;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.testing.Collected;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class RinexNavigationTest {
  private static List<String> described(Collected found) {
    return found.ephemerides.stream()
        .map(each -> each.satellite() + " " + each.referenceTime() + " " + each.health())
        .toList();
  }

  private static String glonassRecord(String start, int channel) {
    return navigationRecord(
        start, 1e-5, 0, 0, 9412.5, 2.5, 0, 0, -10708.5, -0.25, 0, channel, -21148.25, 1.5, 0, 0);
  }

  @Test
  void version4KeepsTheKnownMessagesAndSkipsTheRest() throws IOException {
    Collected found =
        read(
            version("4.01", "NAVIGATION DATA", "M")
                + END
                + "> STO G01 LNAV\n    2024 05 01 00 00 00 GPUT\n     2.592000000000E+05 1.000000000000E-09\n"
                + "> EPH G01 LNAV\n"
                + keplerRecord("G01 2024 05 01 02 00 00", 266_400, 63)
                + "> EPH G01 CNAV\n"
                + keplerRecord("G01 2024 05 01 01 30 00", 0, 0)
                + "     1.000000000000E+00\n"
                + "> EPH R01 FDMA\n"
                + glonassRecord("R01 2024 05 01 00 15 00", 1)
                + "     1.790000000000E+02\n"
                + "> EPH I02 LNAV\n"
                + keplerRecord("I02 2024 05 01 00 00 00", 259_200, 0)
                + "> EPH C05 D2\n"
                + keplerRecord("C05 2024 05 01 00 00 00", 259_200, 0)
                + "> EPH C20 CNV1\n"
                + keplerRecord("C20 2024 05 01 00 00 00", 259_200, 0)
                + "> EPH E03 FNAV\n"
                + keplerRecord("E03 2024 05 01 00 10 00", 259_800, 0)
                + "> EPH J02 LNAV\n"
                + keplerRecord("J02 2024 05 01 01 00 00", 262_800, 1));
    assertThat(described(found))
        .containsExactly(
            "G01 2024-05-01 02:00:00 GPS 63",
            "G01 2024-05-01 01:30:00 GPS 0",
            "R01 2024-05-01 00:15:18 GPS 0",
            "C05 2024-05-01 00:00:14 GPS 0",
            "E03 2024-05-01 00:10:00 GPS 0",
            "J02 2024-05-01 01:00:00 GPS 1");
    assertThat(found.notices).isEmpty();
  }

  @Test
  void version2MayHoldGalileoRecordsLaidOutAsInVersion3() throws IOException {
    String record = keplerRecord("E11 2024 05 01 02 00 00", 266_400, 0);
    Collected found = read(version("2.12", "N: GNSS NAV DATA", "E: Galileo") + END + record);
    assertThat(found.notices).isEmpty();
    assertThat(found.ephemerides)
        .hasSize(1)
        .isEqualTo(read(version("3.04", "N: GNSS NAV DATA", "M") + END + record).ephemerides);
  }

  @Test
  void version2GlonassIsInUtcAndKilometres() throws IOException {
    Collected found =
        read(
            version("2.01", "GLONASS NAV DATA", "")
                + END
                + glonassRecord(" 2 09 12 18 23 15  0.0", 252));
    assertThat(described(found)).containsExactly("R02 2009-12-18 23:15:15 GPS 0");
    GlonassEphemeris orbit = (GlonassEphemeris) found.ephemerides.get(0);
    assertThat(orbit.channel()).isEqualTo(-4);
    assertThat(orbit.position()).isEqualTo(new Ecef(9_412_500, -10_708_500, -21_148_250));
  }

  @Test
  void anOrbitMayBelongToTheWeekAfterItsClock() throws IOException {
    Collected found =
        read(version("3.04", "N", "G") + END + keplerRecord("G01 2024 05 04 23 59 44", 0, 0));
    assertThat(described(found)).containsExactly("G01 2024-05-05 00:00:00 GPS 0");
  }

  @Test
  void aRecordThatLacksALineIsSkippedAndACutOneReported() throws IOException {
    String day = RinexText.navigationDay(1);
    Collected found = read(day.replaceFirst("\n     1.700000000000D\\+01[^\n]*", ""));
    assertThat(found.ephemerides).isEqualTo(read(day).ephemerides.subList(1, 12));
    assertThat(found.notices).hasSize(1);
    assertThatThrownBy(() -> read(day.substring(0, day.length() - 5)))
        .isInstanceOf(EOFException.class);
  }
}
