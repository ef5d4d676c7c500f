package dev.sigmawatch.orbit;

import static dev.sigmawatch.format.rinex.RinexText.END;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.Decoding;
import dev.sigmawatch.format.rinex.RinexText;
import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.format.ubx.UbxEncoder;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.orbit.SignalStatus.MessageKind;
import dev.sigmawatch.testing.Needs;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From the bits of each format to the verdict on a pair. */
class HealthTest {
  private static final Ecef STATION = new Ecef(6_378_137, 0, 0);
  private static final GpsTime NOON = Ephemerides.START.plusSeconds(3.5 * 86_400);
  private static final String NAVIGATION = RinexText.version("4.01", "N", "M") + END;

  private static KeplerEphemeris orbit(
      String name, int minutes, int word, MessageKind message, int flags) {
    return ((KeplerEphemeris)
            Ephemerides.of(Satellite.parse(name), NOON.plusSeconds(60 * minutes), word))
        .withSignals(new SignalStatus(message, flags, 3e-9, 5e-9));
  }

  private static SatelliteView view(List<? extends Ephemeris> orbits, Ephemeris at) {
    OrbitStore store = new OrbitStore();
    orbits.forEach(store::add);
    // What is saved and restored must say the same.
    OrbitStore restored = new OrbitStore();
    SatelliteView view = new Sky(store).look(at.satellite(), at.referenceTime(), STATION);
    store.latest().forEach(restored::add);
    assertThat(new Sky(restored).look(at.satellite(), at.referenceTime(), STATION)).isEqualTo(view);
    return view;
  }

  private static List<String> usable(List<? extends Ephemeris> orbits, String... pairs) {
    SatelliteView view = view(orbits, orbits.get(orbits.size() - 1));
    return Stream.of(pairs).filter(pair -> view.isHealthyOn(SignalPair.parse(pair))).toList();
  }

  private static List<String> usableGalileo(Ephemeris... orbits) {
    return usable(List.of(orbits), "1C+5Q", "1C+7Q", "1C+8Q", "5Q+7Q");
  }

  @Test
  void aNewerFnavLeavesTheHealthOfE1Alone() {
    Ephemeris e1Out = orbit("E11", 0, 0b010, MessageKind.MAIN, 0);
    Ephemeris fnav = orbit("E11", 20, 0, MessageKind.FNAV, 0);
    assertThat(usableGalileo(e1Out, fnav)).containsExactly("5Q+7Q");
    assertThat(usableGalileo(e1Out, fnav, orbit("E11", 30, 0, MessageKind.MAIN, 0))).hasSize(4);
  }

  @Test
  void eachGalileoBandCountsForItsOwnPairs() {
    Ephemeris e5aOut = orbit("E11", 0, 0b010_000, MessageKind.FNAV, 0);
    Ephemeris e5bOut = orbit("E11", 10, 0b010_000_000, MessageKind.MAIN, 0);
    assertThat(usableGalileo(e5aOut, orbit("E11", 10, 0, MessageKind.MAIN, 0)))
        .containsExactly("1C+7Q");
    assertThat(usableGalileo(e5bOut)).containsExactly("1C+5Q");
    assertThat(usableGalileo(e5aOut)).as("nothing vouches for E1 or E5b").isEmpty();
    assertThat(usableGalileo(e5bOut, orbit("E11", 10, 0b010, MessageKind.MAIN, 0))).isEmpty();
  }

  @Test
  void qzssFlagsEachBand() {
    assertThat(usable(List.of(orbit("J02", 0, 0b00_1001, MessageKind.MAIN, 0)), "1C+2L", "1C+5Q"))
        .containsExactly("1C+5Q");
  }

  @Test
  void onlyACurrentInavOverrulesAnFnavWithoutAccuracy() {
    Ephemeris fnav = orbit("E11", 0, 0, MessageKind.FNAV, SignalStatus.NO_ACCURACY);
    assertThat(usableGalileo(orbit("E11", -10, 0, MessageKind.MAIN, 0), fnav)).hasSize(4);
    assertThat(usableGalileo(orbit("E11", -240, 0, MessageKind.MAIN, 0), fnav)).isEmpty();
    assertThat(usableGalileo(fnav)).isEmpty();
  }

  @Test
  void theReceiverThatSendsNoAccuracyInEvery1045KeepsItsGalileo() {
    List<Ephemeris> orbits =
        new Decoding().read(Needs.recording("rtcm/20221213-010900.rtcm")).ephemerides;
    List<Ephemeris> fnav =
        orbits.stream().filter(one -> BandHealth.message(one) == MessageKind.FNAV).toList();
    assertThat(fnav)
        .hasSizeGreaterThan(8)
        .allSatisfy(
            one -> {
              assertThat(BandHealth.flags(one)).isEqualTo(SignalStatus.NO_ACCURACY);
              assertThat(view(orbits, one).healthy()).isTrue();
            });
  }

  @ParameterizedTest
  @CsvSource({"G07,MAIN", "J02,MAIN", "C21,MAIN", "E11,MAIN", "E11,FNAV"})
  void noAccuracyComesThroughRtcmAndUbx(String name, MessageKind message) {
    for (int flags : new int[] {0, SignalStatus.NO_ACCURACY}) {
      Ephemeris sent = orbit(name, 0, 0, message, flags);
      for (byte[] bytes :
          List.of(
              new RtcmEncoder(0, 7).ephemeris(sent, NOON),
              new UbxEncoder().ephemeris(sent, NOON))) {
        List<Ephemeris> read = new Decoding().feed(bytes).end().ephemerides;
        assertThat(BandHealth.message(read.get(0))).isEqualTo(message);
        assertThat(view(read, read.get(0)).healthy()).isEqualTo(flags == 0);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "G07,0,true",
    "G07,4096,false",
    "G07,48,true",
    "G07,11.3,true",
    "G07,8,true",
    "G07,64,false",
    "G07,14,false",
    "C21,64,false",
    "C21,32,true",
    "G07,8192,false",
    "G07,32767,false",
    "G07,15,false",
    "J02,8192,false",
    "E11,3.12,true",
    "E11,107,true",
    "E11,-1,false",
    "E11,255,false"
  })
  void rinexGivesTheAccuracyInMetresOrAsAnIndex(String name, double value, boolean healthy)
      throws IOException {
    String record =
        RinexText.keplerRecord(name + " 2024 05 01 02 00 00", 266_400, 0)
            .replace(" 2.000000000000D+00", Text.format("%19.12E", value));
    List<Ephemeris> read = RinexText.read(NAVIGATION + record).ephemerides;
    assertThat(view(read, read.get(0)).healthy()).isEqualTo(healthy);
  }

  @ParameterizedTest
  @CsvSource({"0,0", "1,0", "2,1", "3,0", "4,0", "6,1", "7,0", "999999999.999,0"})
  void rinexGivesCnInTheFifthGlonassLine(double flags, int health) throws IOException {
    String record =
        RinexText.navigationRecord(
            "R01 2024 05 01 00 15 00",
            0,
            0,
            0,
            9412.5,
            2.5,
            0,
            0,
            -10708.5,
            0,
            0,
            1,
            -21148.25,
            1.5,
            0,
            0,
            179,
            0,
            2,
            flags);
    assertThat(RinexText.read(NAVIGATION + record + record).ephemerides)
        .map(Ephemeris::health)
        .containsExactly(health, health);
  }

  @ParameterizedTest
  @CsvSource({"10,0", "11,1", "14,1", "15,0", "999999999.999,0"})
  void rinexGivesFtInTheFifthGlonassLine(double index, int health) throws IOException {
    String record =
        RinexText.navigationRecord(
            "R01 2024 05 01 00 15 00",
            0,
            0,
            0,
            9412.5,
            2.5,
            0,
            0,
            -10708.5,
            0,
            0,
            1,
            -21148.25,
            1.5,
            0,
            0,
            179,
            0,
            index,
            0);
    assertThat(RinexText.read(NAVIGATION + record).ephemerides)
        .map(Ephemeris::health)
        .containsExactly(health);
  }

  @Test
  void rinex4GivesL5InCnav() throws IOException {
    String text =
        NAVIGATION
            + "> EPH G01 CNAV\n"
            + RinexText.keplerRecord("G01 2024 05 01 01 30 00", 0, 1)
            + "> EPH G01 LNAV\n"
            + RinexText.keplerRecord("G01 2024 05 01 02 00 00", 266_400, 0);
    assertThat(usable(RinexText.read(text).ephemerides, "1C+2W", "1C+5Q")).containsExactly("1C+2W");
  }

  @ParameterizedTest
  @CsvSource({"20230919-114418.ubx", "gnss_1730.ubx"})
  void realCnavFlagsGpsL5AndNothingElse(String name) {
    List<Ephemeris> orbits = new Decoding().read(Needs.recording("ubx/" + name)).ephemerides;
    assertThat(orbits.stream().filter(one -> BandHealth.message(one) == MessageKind.CNAV))
        .hasSizeGreaterThan(3)
        .allSatisfy(
            one -> {
              assertThat(view(orbits, one).unusableBands()).isEqualTo(SignalStatus.band(5));
              assertThat(view(orbits, one).healthy()).isTrue();
            });
    // Frame 5 of the first has a string 14 that would read as R01 being out of service.
    assertThat(orbits)
        .filteredOn(one -> one.satellite().constellation() == Constellation.GLONASS)
        .allMatch(one -> one.health() == 0);
  }

  @Test
  void theRealAlmanacThatFlagsR11IsHeeded() {
    Decoding decoding =
        new Decoding().read(Needs.recording("ubx/20210809-115907-ubx-nmea-data.ubx"));
    GpsTime now = decoding.epochs.get(decoding.epochs.size() - 1).time();
    for (String name : List.of("R10", "R11")) {
      decoding.feed(new UbxEncoder().ephemeris(Ephemerides.of(Satellite.parse(name), now, 0), now));
      Ephemeris last = decoding.ephemerides.get(decoding.ephemerides.size() - 1);
      assertThat(last.satellite() + " " + last.health()).isIn("R10 0", "R11 1").startsWith(name);
    }
  }

  /** With a first delay of 3 ns and a second of 5 ns. */
  @ParameterizedTest
  @CsvSource({
    "G07,MAIN,1C,3", "G07,MAIN,2W,4.941", "G07,MAIN,5Q,NaN", "C21,MAIN,2I,3", "C21,MAIN,7I,5",
    "C21,MAIN,6I,0", "C21,MAIN,7D,NaN", "C21,MAIN,1P,NaN", "E11,MAIN,1C,5", "E11,MAIN,7Q,8.516",
    "E11,MAIN,5Q,7.380", "E11,FNAV,1C,3", "E11,FNAV,5Q,5.380"
  })
  void groupDelaysFollowTheInterfaceDocuments(
      String name, MessageKind message, String signal, double nanos) {
    assertThat(Orbits.groupDelaySeconds(orbit(name, 0, 0, message, 0), Signal.of(signal)) * 1e9)
        .isCloseTo(nanos, within(0.001));
  }
}
