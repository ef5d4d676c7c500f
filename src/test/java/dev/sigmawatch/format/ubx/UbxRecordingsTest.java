package dev.sigmawatch.format.ubx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.orbit.CoarsePosition;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.orbit.SatelliteView;
import dev.sigmawatch.orbit.Sky;
import dev.sigmawatch.testing.Collected;
import dev.sigmawatch.testing.Convbin;
import dev.sigmawatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UbxRecordingsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "pygpsdata_testobsdata.log, 1800, 0",
    "pygpsdata_testobsnavdata.log, 75, 15",
    "20230919-114418.ubx, 36, 30",
    "gnss_1730.ubx, 536, 12",
    "20210809-115907-ubx-nmea-data.ubx, 99, 33",
    "ublox-neo-m8t.log, 39, 0"
  })
  void observationsAndOrbitsEqualConvbins(String name, int epochs, int orbits) throws IOException {
    Collected ours = UbxBytes.recording(name);
    Convbin convbin = Convbin.ofUbx(Needs.recording("ubx/" + name), folder);

    assertThat(ours.epochs).hasSize(epochs);
    Map<GpsTime, Epoch> byMillisecond = new HashMap<>();
    ours.epochs.forEach(epoch -> byMillisecond.put(toMillisecond(epoch.time()), epoch));
    int compared = 0;
    for (Convbin.Row row : convbin.epochs()) {
      Epoch epoch = byMillisecond.get(toMillisecond(GpsTime.ofCalendar(row.time())));
      assertThat(epoch).as("epoch %s", row.time()).isNotNull();
      compared += compare(epoch, row);
    }
    assertThat(compared).isGreaterThan(10 * epochs);
    List<Ephemeris> theirOrbits = ConvbinOrbits.of(convbin);
    assertThat(theirOrbits).hasSizeGreaterThanOrEqualTo(orbits);
    theirOrbits.forEach(theirs -> ConvbinOrbits.assertAmong(theirs, ours.ephemerides));
    if (orbits > 0) {
      assertSameLookAngles(ours, theirOrbits);
    }
  }

  private static OrbitStore storeOf(List<Ephemeris> orbits) {
    OrbitStore store = new OrbitStore();
    orbits.forEach(store::add);
    return store;
  }

  private static void assertSameLookAngles(Collected ours, List<Ephemeris> theirOrbits) {
    Epoch last = ours.epochs.get(ours.epochs.size() - 1);
    Ecef station = CoarsePosition.solve(last, storeOf(ours.ephemerides));
    assertThat(station).isNotNull();
    Sky ourSky = new Sky(storeOf(ours.ephemerides));
    Sky theirSky = new Sky(storeOf(theirOrbits));
    int compared = 0;
    for (SatelliteObservations observed : last.satellites()) {
      SatelliteView their = theirSky.look(observed.satellite(), last.time(), station);
      if (their != null) {
        LookAngles our = ourSky.look(observed.satellite(), last.time(), station).angles();
        assertThat(our.elevationDeg()).isCloseTo(their.angles().elevationDeg(), within(0.1));
        assertThat(our.azimuthDeg()).isCloseTo(their.angles().azimuthDeg(), within(0.1));
        compared++;
      }
    }
    assertThat(compared).isGreaterThanOrEqualTo(10);
  }

  /** Convbin reads neither this receiver's Galileo pages nor its E5a, E6, B1C and B2a signals. */
  @Test
  void aTripleBandReceiverIsConsistentWithItself() throws IOException {
    Collected ours = UbxBytes.recording("gnss_1730.ubx");

    Set<String> signals = new TreeSet<>();
    Epoch epoch = ours.epochs.get(ours.epochs.size() - 1);
    for (SatelliteObservations satellite : epoch.satellites()) {
      for (Observation observation : satellite.observations()) {
        signals.add(satellite.satellite().constellation().letter() + "" + observation.signal());
        double phaseMeters =
            observation.phaseCycles() * satellite.wavelengthMeters(observation.signal());
        // The receiver starts each phase near its code, so a wrong band would be off by kilometres.
        assertThat(Math.abs(phaseMeters - observation.codeMeters()) > 1000).isFalse();
      }
    }
    assertThat(signals)
        .containsExactly("C1P", "C5P", "C6I", "E1C", "E5Q", "E6B", "G1C", "G2L", "G5Q");
    Ecef own = CoarsePosition.solve(epoch, storeOf(ours.ephemerides));
    assertThat(own.distanceMeters(ours.positions.get(ours.positions.size() - 1))).isLessThan(100);
  }

  @Test
  void fnavAndInavGiveTheSameOrbit() throws IOException {
    byte[] recording = Files.readAllBytes(Needs.recording("ubx/gnss_1730.ubx"));
    Map<String, KeplerEphemeris> inav = galileoOrbits(recording, 1);
    Map<String, KeplerEphemeris> fnav = galileoOrbits(recording, 3);
    fnav.keySet().retainAll(inav.keySet());

    assertThat(fnav).hasSize(7);
    fnav.forEach(
        (name, orbit) -> {
          KeplerEphemeris other = inav.get(name);
          assertThat(orbit.referenceTime()).isEqualTo(other.referenceTime());
          assertThat(orbit.elements()).isEqualTo(other.elements());
          assertThat(orbit.harmonics()).isEqualTo(other.harmonics());
          assertThat(orbit.clock().biasSeconds())
              .isCloseTo(other.clock().biasSeconds(), within(1e-8));
        });
    // E14 was out of service: E5a in one message, E1-B and E5b in the other.
    assertThat(fnav.get("E14/45").health()).isEqualTo(0b000_010_000);
    assertThat(inav.get("E14/45").health()).isEqualTo(0b010_000_010);
  }

  /** From the SFRBX messages of one Galileo signal alone, by satellite and issue. */
  private static Map<String, KeplerEphemeris> galileoOrbits(byte[] recording, int sigId) {
    Collected collected = new Collected();
    UbxDecoder decoder = new UbxDecoder(collected, UbxBytes.OPTIONS);
    byte[] start = {(byte) 0xB5, 0x62, 0x02, 0x13, 40, 0, 2};
    for (int at = 0; at + 48 <= recording.length; at++) {
      if (Arrays.equals(recording, at, at + 7, start, 0, 7) && recording[at + 8] == sigId) {
        decoder.decode(0x02, 0x13, recording, at + 6, 40);
      }
    }
    Map<String, KeplerEphemeris> orbits = new HashMap<>();
    for (Ephemeris ephemeris : collected.ephemerides) {
      KeplerEphemeris orbit = (KeplerEphemeris) ephemeris;
      orbits.put(orbit.satellite() + "/" + orbit.issue(), orbit);
    }
    return orbits;
  }

  private static GpsTime toMillisecond(GpsTime time) {
    return new GpsTime((time.nanos() + 500_000) / 1_000_000 * 1_000_000);
  }

  /** Every value that convbin prints must be ours too. Returns how many there were. */
  private static int compare(Epoch epoch, Convbin.Row row) {
    Map<String, Observation> ours = new HashMap<>();
    for (SatelliteObservations satellite : epoch.satellites()) {
      satellite.observations().forEach(o -> ours.put(satellite.satellite() + " " + o.signal(), o));
    }
    int compared = 0;
    for (String satellite : row.satellites().keySet()) {
      if (Constellation.ofLetter(satellite.charAt(0)) == null) {
        continue;
      }
      for (var entry : row.satellites().get(satellite).entrySet()) {
        Observation our = ours.get(satellite + " " + entry.getKey().substring(1));
        Convbin.Value their = entry.getValue();
        if (our == null || !agrees(our, entry.getKey().charAt(0), their)) {
          throw new AssertionError(row.time() + " " + satellite + " " + entry + " but " + our);
        }
        compared++;
      }
    }
    return compared;
  }

  private static boolean agrees(Observation our, char kind, Convbin.Value their) {
    double value = kind == 'C' ? our.codeMeters() : kind == 'L' ? our.phaseCycles() : our.cn0DbHz();
    boolean flagsAgree =
        kind != 'L' || our.halfCycleUnresolved() == ((their.lossOfLock() & 2) != 0);
    return flagsAgree && Math.abs(value - their.value()) <= 0.00051;
  }
}
