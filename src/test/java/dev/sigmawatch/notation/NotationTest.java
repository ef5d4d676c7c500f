package dev.sigmawatch.notation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NotationTest {
  @ParameterizedTest
  @CsvSource({
    "600, 600",
    "1e3, 1000",
    "90m, 5400",
    "1h, 3600",
    "1d, 86400",
    "7D, 604800",
    "1.5h, 5400",
    "1h30m, 5400",
    "1h 30min 5s, 5405",
    "2 hours, 7200",
    "2w, 1209600",
    "75ms, 0.075",
    "01:30:00, 5400",
    "0, 0"
  })
  void aDurationTakesItsUnit(String text, double seconds) {
    assertThat(Durations.parseSeconds(text)).isEqualTo(seconds);
  }

  @Test
  void aNumberAloneIsInTheSettingsOwnUnit() {
    assertThat(Durations.parseHours("150")).isEqualTo(150);
    assertThat(Durations.parseHours("150d")).isEqualTo(3600);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "h", "1f", "1mo", "-1h", "1h30", "1m1h", "1,5h", "1:30", "NaN", "1e999"})
  void anUnclearDurationIsRefused(String text) {
    assertThatThrownBy(() -> Durations.parseSeconds(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("is not a duration");
  }

  @ParameterizedTest
  @ValueSource(strings = {"2d", "2f", "0x10", "NaN", "Infinity", "1,5", ""})
  void javasOwnSpellingsAreNotNumbers(String text) {
    assertThatThrownBy(() -> Numbers.parse(text)).hasMessageContaining("is not a number");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"2025-02-06", "2025/02/06", "2025/2/6", "2025.02.06", "20250206", "2025-037"})
  void aDateStartsWithItsYear(String text) {
    assertThat(Times.parseDate(text)).isEqualTo(LocalDate.of(2025, 2, 6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"01/06/2025", "25-01-06", "2025-02-30", "2025-366", "01062025", "today"})
  void anyOtherDateIsRefused(String text) {
    assertThatThrownBy(() -> Times.parseDate(text)).isInstanceOf(BadInputException.class);
  }

  /** Monday, 6 January 2025 is in GPS week 2348, when GPS time was 18 s ahead of UTC. */
  @ParameterizedTest
  @CsvSource({
    "2025/01/06, 86400",
    "2025-01-06T09:00, 118800",
    "2025/01/06 9:00:01.5, 118801.5",
    "2025-01-06 09:00:00 GPS, 118800",
    "2025/01/06 09:00:00.000 GPST, 118800",
    "2025-01-06T09:00:00Z, 118818",
    "2025-01-06 09:00 utc, 118818",
    "2025-01-06T11:00:00+02:00, 118818"
  })
  void aTimeIsGpsTimeUnlessItSaysOtherwise(String text, double secondsOfWeek) {
    assertThat(Times.parse(text)).isEqualTo(GpsTime.of(2348, secondsOfWeek));
  }

  /** A worked example of WGS 84 from the EPSG's guidance note 7-2. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "3771793.968,140253.342,5124304.349",
        "[3771793.968, 140253.342, 5124304.349]",
        "53.80939444,2.12955,73",
        "53.80939444 2.12955 73.0",
        "53.80939444 N, 2.12955 E, 73 m",
        "53.80939444 N 2.12955 E 73 m",
        "N53.80939444;E2.12955;73",
        "53\u00B048'33.82\"N 2\u00B007'46.38\"E 73",
        "53\u00B0 48' 33.82\" N, 2\u00B0 7' 46.38\" E, 73",
        "53:48:33.82,2:07:46.38,73"
      })
  void aPositionIsEcefOrLatitudeLongitudeAndHeight(String text) {
    assertThat(Positions.parse(text).distanceMeters(new Ecef(3771793.968, 140253.342, 5124304.349)))
        .isLessThan(0.002);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-53.80939444,-2.12955,73",
        "\u221253.80939444,357.87045,73",
        "53.80939444S,2.12955W,73",
        "-53:48:33.82 -2:07:46.38 73"
      })
  void southAndWestAreNegative(String text) {
    Ecef mirrored = new Ecef(3771793.968, -140253.342, -5124304.349);
    assertThat(Positions.parse(text).distanceMeters(mirrored)).isLessThan(0.002);
  }

  @Test
  void aPoleInEcefIsNotTakenForDegrees() {
    assertThat(Positions.parse("10,20,-6359500")).isEqualTo(new Ecef(10, 20, -6359500));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "35,135 | needs three",
        "135,35,50 | latitude comes first",
        "35E,135N,50 | N or S",
        "-35S,135,50 | N or S",
        "35,135,50000 | height",
        "0,0,0 | three zeros",
        "4027.8,307.0,4919.4 | not near the Earth's surface",
        "35,5,135,5,50,0 | LAT,LON,HEIGHT"
      })
  void aMistakenPositionIsNamed(String text, String cause) {
    assertThatThrownBy(() -> Positions.parse(text)).hasMessageContaining(cause);
  }
}
