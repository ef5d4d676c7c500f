package dev.sigmawatch.orbit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.recording.Recordings;
import dev.sigmawatch.testing.Collected;
import dev.sigmawatch.testing.Convbin;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Rnx2rtkp;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrbitsOnRecordingsTest {
  @TempDir private Path folder;

  private final OrbitStore orbits = new OrbitStore();

  /** Loads the orbits, and keeps every 30th epoch. */
  private Collected read(String... names) {
    Collected found =
        new Collected() {
          private int count;

          @Override
          public void accept(ReceiverMessage message) {
            if (!(message instanceof EpochMessage) || count++ % 30 == 0) {
              super.accept(message);
            }
          }
        };
    List<Path> files = Stream.of(names).map(Needs::recording).toList();
    DecoderOptions options =
        DecoderOptions.forRecording(null, GpsTime.ofUtc(Instant.parse("2026-12-01T00:00:00Z")));
    try (Recordings recordings = Recordings.open(files, List.of(), options, false)) {
      recordings.read(found, fraction -> {});
    }
    found.ephemerides.forEach(orbits::add);
    return found;
  }

  /** Of the satellites named, C01 to C05, C59 and C60 are geostationary, as is J07. */
  @ParameterizedTest
  @CsvSource({
    "rtcm/dropped-packets-STR24.rtcm3, 2018-07-12T12:00, 30, G01 R01 C01 C04 C06 C14 J01",
    "rtcm/base_all.rtcm3, 2026-06-26T00:00, 300, C01 C02 C03 C06 C19 C42",
    "rtcm/testglo.rtcm3, 2009-12-18T23:00, 5, G03 R08",
    "rtcm/20221213-010900.rtcm, 2022-12-13T01:09, 5, G02 R01 C05 C59 C60 C38 J02",
    "ubx/20230919-114418.ubx, 2023-09-19T11:44, 5, G03 R05 C21 J07"
  })
  void givesRtklibsLookAnglesOnStreams(
      String name, LocalDateTime start, int stepSeconds, String named) throws IOException {
    read(name);
    Path file = Needs.recording(name);
    Convbin files =
        name.startsWith("ubx") ? Convbin.ofUbx(file, folder) : Convbin.ofRtcm3(file, start, folder);

    assertThat(satellitesThatAgree(files, stepSeconds)).contains(named.split(" "));
  }

  /** The one recording from which rnx2rtkp takes Galileo orbits. */
  @Test
  void givesRtklibsLookAnglesOnRinex() throws IOException {
    String stem = "rinex/2022-02-25_00-00-00_GNSS-1";
    read(stem + ".obs", stem + ".nav");

    assertThat(
            satellitesThatAgree(
                new Convbin(Needs.recording(stem + ".obs"), Needs.recording(stem + ".nav")), 120))
        .filteredOn(name -> name.startsWith("E"))
        .hasSizeGreaterThanOrEqualTo(10);
  }

  @ParameterizedTest
  @CsvSource({
    "rtcm/dropped-packets-STR24.rtcm3",
    "rtcm/week-rollover-STR17.rtcm3",
    "rtcm/base_all.rtcm3",
    "rtcm/testglo.rtcm3",
    "rinex/BELE00BRA_R_20240100000_01D_30S_MO.crx.gz rinex/BRDC00IGS_R_20240100000_01D_MN.rnx.gz"
  })
  void findsThePositionThatTheStationStates(String names) {
    Collected found = read(names.split(" "));
    Ecef stated = found.positions.get(0);
    List<Double> errorsMeters =
        found.epochs.stream()
            .map(epoch -> CoarsePosition.solve(epoch, orbits))
            .filter(Objects::nonNull)
            .map(stated::distanceMeters)
            .toList();

    assertThat(errorsMeters)
        .hasSizeGreaterThanOrEqualTo(found.epochs.size() * 95 / 100)
        .allMatch(meters -> meters < 100);
  }

  /** Fails unless each of RTKLIB's look angles is within 0.1° of ours. */
  private Set<String> satellitesThatAgree(Convbin files, int stepSeconds) throws IOException {
    Rnx2rtkp expected = Rnx2rtkp.solve(files, folder, "-sys", "G,R,E,C,J", "-ti", stepSeconds);
    Ecef station = expected.meanPosition();
    Sky sky = new Sky(orbits);
    Set<String> compared = new TreeSet<>();
    for (Rnx2rtkp.Sighting sighting : expected.sightings()) {
      SatelliteView view = sky.look(sighting.satellite(), sighting.time(), station);
      assertThat(view).as("%s", sighting).isNotNull();
      assertThat(view.healthy()).as("%s", sighting).isTrue();
      assertThat(SkyTest.separationDeg(view.angles(), sighting.angles()))
          .as("%s", sighting)
          .isLessThan(0.1);
      compared.add(sighting.satellite().toString());
    }
    return compared;
  }
}
