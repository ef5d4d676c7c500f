package dev.sigmawatch.format.rinex;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.orbit.Orbits;
import dev.sigmawatch.testing.Collected;
import dev.sigmawatch.testing.Needs;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.time.LocalDateTime;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.zip.GZIPInputStream;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.orekit.data.DataSource;
import org.orekit.files.sp3.SP3;
import org.orekit.files.sp3.SP3Parser;
import org.orekit.files.sp3.SP3Segment;
import org.orekit.frames.Frame;
import org.orekit.time.AbsoluteDate;
import org.orekit.utils.PVCoordinates;

class Sp3Test {
  private static final GpsTime MIDNIGHT = GpsTime.ofCalendar(LocalDateTime.of(2010, 1, 1, 0, 0));
  private static final GpsTime NOON = MIDNIGHT.plusSeconds(12 * 3600);
  private static final Satellite G02 = Satellite.of(Constellation.GPS, 2);
  private static final double LIGHT = Signal.SPEED_OF_LIGHT_METERS_PER_SECOND;

  private static String file(int day) throws IOException {
    try (InputStream input =
        new GZIPInputStream(
            Files.newInputStream(Needs.recording("days/gras/igs1564" + day + ".sp3.gz")))) {
      return new String(input.readAllBytes(), ISO_8859_1);
    }
  }

  private static Collected read(String text, Collected into) throws IOException {
    RinexReader reader =
        new RinexReader(new ByteArrayInputStream(text.getBytes(ISO_8859_1)), "x.sp3", into);
    boolean more = true;
    while (more) {
      more = reader.next();
    }
    return into;
  }

  private static OrbitStore store(String... texts) throws IOException {
    OrbitStore store = new OrbitStore();
    for (String text : texts) {
      read(text, new Collected()).ephemerides.forEach(store::add);
    }
    return store;
  }

  /** The first of January with G02's row changed at some quarters of an hour from noon on. */
  private static String withNoonRows(int count, UnaryOperator<String> change) throws IOException {
    StringBuilder text = new StringBuilder(file(5));
    int at = text.indexOf("*  2010  1  1 12  0");
    for (int row = 0; row < count; row++) {
      at = text.indexOf("PG02", at + 1);
      text.replace(at, at + 80, change.apply(text.substring(at, at + 80)));
    }
    return text.toString();
  }

  private static double apartMeters(
      OrbitStore one, OrbitStore other, Satellite which, GpsTime time) {
    return Orbits.position(one.find(which, time), time)
        .distanceMeters(Orbits.position(other.find(which, time), time));
  }

  @Test
  void positionsAndClocksAreOrekitsAcrossThreeFilesInAnyOrder() throws IOException {
    OrbitStore ours = store(file(6), file(4), file(5));
    String text = file(5);
    SP3 theirs =
        new SP3Parser(3.986004415e14, 11, name -> Frame.getRoot(), RinexAgainstOrekitTest.SCALES)
            .parse(new DataSource("x.sp3", () -> new StringReader(text)));
    int compared = 0;
    for (int number = 2; number <= 32; number++) {
      Satellite satellite = Satellite.of(Constellation.GPS, number);
      SP3Segment segment = theirs.getEphemeris(satellite.toString()).getSegments().get(0);
      var propagator = segment.getPropagator();
      var clock = theirs.getEphemeris(satellite.toString()).extractClockModel();
      for (int seconds = 7200; seconds < 79_000; seconds += 1777) {
        GpsTime time = MIDNIGHT.plusSeconds(seconds);
        AbsoluteDate date = segment.getStart().shiftedBy(seconds);
        Ephemeris orbit = ours.find(satellite, time);
        if (orbit == null) {
          continue;
        }
        PVCoordinates state = propagator.getPVCoordinates(date, Frame.getRoot());
        Vector3D place = state.getPosition();
        assertThat(
                Orbits.position(orbit, time)
                    .distanceMeters(new Ecef(place.getX(), place.getY(), place.getZ())))
            .isLessThan(0.01);
        double offsetMeters = clock.getOffset(date).getOffset() * LIGHT;
        // Orekit's clock is a polynomial, which a missing value near by spoils.
        if (Math.abs(offsetMeters) < 1e6
            && segment.getCoordinates().stream()
                .allMatch(row -> Math.abs(row.getClockCorrection()) < 0.1)) {
          assertThat(Orbits.clockOffsetSeconds(orbit, time) * LIGHT)
              .isCloseTo(
                  offsetMeters - 2 * place.dotProduct(state.getVelocity()) / LIGHT, within(0.3));
          compared++;
        }
      }
    }
    assertThat(compared).isGreaterThan(900);
  }

  @Test
  void oneFileServesToItsMidnightAndNoFurther() throws IOException {
    OrbitStore alone = store(file(5));
    OrbitStore joined = store(file(5) + file(6));
    int served = 0;
    double worstMeters = 0;
    for (int number = 2; number <= 32; number++) {
      Satellite satellite = Satellite.of(Constellation.GPS, number);
      for (int seconds = 85_500; seconds < 86_400; seconds += 30) {
        GpsTime time = MIDNIGHT.plusSeconds(seconds);
        if (alone.find(satellite, time) != null) {
          served++;
          worstMeters = Math.max(worstMeters, apartMeters(alone, joined, satellite, time));
        }
      }
      assertThat(alone.find(satellite, MIDNIGHT.plusSeconds(86_430))).isNull();
      assertThat(alone.find(satellite, MIDNIGHT.plusSeconds(-60))).isNull();
    }
    assertThat(served).isGreaterThan(31 * 30 * 8 / 10);
    assertThat(worstMeters).isLessThan(1);
  }

  @Test
  void theLackOfHealthIsSaidOnceAndNothingIsSavedOrEncoded() throws IOException {
    Collected found = read(file(5), new Collected());
    assertThat(found.notices).map(Notice::text).singleElement().asString().contains("no health");
    assertThat(store(file(5)).latest()).isEmpty();
    assertThat(store(file(5)).dateHint()).isEqualTo(NOON);
    assertThat(new RtcmEncoder(0, 7).ephemeris(found.ephemerides.get(0), NOON)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"GAL,0", "QZS,0", "ccc,0", "UTC,15", "GLO,15", "BDT,14", "TAI,-19"})
  void timeSystemsAreConverted(String system, int leadSeconds) throws IOException {
    Collected found = read(file(5).replace("cc GPS ccc", "cc " + system + " ccc"), new Collected());
    assertThat(found.ephemerides.get(0).referenceTime())
        .isEqualTo(MIDNIGHT.plusSeconds(leadSeconds));
  }

  @Test
  void everyVersionReadsAlike() throws IOException {
    String plain = file(5);
    String first = plain.replace("#cP", "#aP").replace("\nPG0", "\nP  ").replace("\nPG", "\nP ");
    String withVelocities =
        plain
            .replace("#cP", "#dV")
            .replaceAll("(?m)^P(G.*)$", "P$1\nEP  55   55   55\nV$1\nPL51$1");
    for (String text :
        List.of(
            first,
            first.replace("#aP", "#  "),
            plain.replace("#cP", "#bP"),
            withVelocities,
            plain.replace("\n", "\r\n"))) {
      assertThat(apartMeters(store(text), store(plain), G02, NOON.plusSeconds(400))).isZero();
    }
    assertThat(RinexReader.typeOf(withVelocities.getBytes(ISO_8859_1))).hasToString("SP3-d orbits");
  }

  @ParameterizedTest
  @CsvSource({
    "4,'      0.000000      0.000000      0.000000'",
    "46,' 999999.999999'",
    "4,'  not a number'"
  })
  void oneBadRowIsBridgedAndThreeAreAGap(int column, String bad) throws IOException {
    UnaryOperator<String> spoil =
        row -> row.substring(0, column) + bad + row.substring(column + bad.length());
    assertThat(apartMeters(store(withNoonRows(1, spoil)), store(file(5)), G02, NOON))
        .isLessThan(0.02);
    OrbitStore gapped = store(withNoonRows(3, spoil));
    assertThat(gapped.find(G02, NOON.plusSeconds(-800))).isNull();
    assertThat(gapped.find(G02, NOON.plusSeconds(2600))).isNull();
    assertThat(apartMeters(gapped, store(file(5)), G02, NOON.plusSeconds(-1200))).isLessThan(0.1);
  }

  @ParameterizedTest
  @CsvSource({"74,E", "78,M"})
  void nothingIsInterpolatedAcrossAJumpOrAManoeuvre(int column, char flag) throws IOException {
    OrbitStore store =
        store(withNoonRows(1, row -> row.substring(0, column) + flag + row.substring(column + 1)));
    assertThat(store.find(G02, NOON.plusSeconds(-900))).isNotNull();
    assertThat(store.find(G02, NOON.plusSeconds(-800))).isNull();
    assertThat(store.find(G02, NOON.plusSeconds(-100))).isNull();
    assertThat(store.find(G02, NOON)).isNotNull();
  }

  @Test
  void aWrongPositionIsNeverServed() throws IOException {
    OrbitStore right = store(file(5));
    OrbitStore wrong =
        store(
            withNoonRows(
                1,
                row ->
                    row.substring(0, 10)
                        + (row.charAt(10) == '1' ? '2' : '1')
                        + row.substring(11)));
    for (int seconds = -9000; seconds <= 9000; seconds += 60) {
      GpsTime time = NOON.plusSeconds(seconds);
      if (wrong.find(G02, time) != null) {
        assertThat(apartMeters(wrong, right, G02, time)).isLessThan(1);
      }
    }
    assertThat(wrong.find(G02, NOON.plusSeconds(9000))).isNotNull();
  }

  @Test
  void aTruncatedFileGivesItsWholeRows() throws IOException {
    String text = file(5);
    Collected found = new Collected();
    assertThatThrownBy(() -> read(text.substring(0, text.length() / 2), found))
        .isInstanceOf(EOFException.class);
    assertThat(found.ephemerides).hasSizeGreaterThan(29);
  }

  @Test
  void aFileWithoutClocksOrWithAnUnknownTimeSystemIsRefused() throws IOException {
    String text = file(5);
    assertThatThrownBy(() -> store(text.replaceAll("(?m)^(PG.{44}).*$", "$1 999999.999999")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("no satellite clocks");
    assertThatThrownBy(() -> store(text.replace("cc GPS", "cc XYZ"))).hasMessageContaining("'XYZ'");
  }
}
