package dev.sigmawatch.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.testing.Convbin;
import dev.sigmawatch.testing.Rnx2rtkp;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatedStreamTest {
  @TempDir private Path folder;

  /** Convbin reads no Galileo orbit from UBX, not even a real receiver's. */
  @ParameterizedTest
  @CsvSource({"RTCM3,G", "RTCM3,R", "RTCM3,E", "RTCM3,C", "MSM4,GRECJ", "UBX,GRCJ"})
  void letsRtklibFindTheStation(StreamFormat format, String systems) throws IOException {
    List<Constellation> chosen =
        systems.chars().mapToObj(letter -> Constellation.ofLetter((char) letter)).toList();
    Simulator simulator =
        new Simulator(
            new Scenario()
                .systems(chosen)
                .satellites(64)
                .intervalSeconds(30)
                .noiseRatio(0.1)
                .clockStepSeconds(1000));
    List<Satellite> high = simulator.highestFor(7800).subList(0, 4);
    SimulatedStream stream = new SimulatedStream(simulator, format);
    Path file = folder.resolve("station");
    try (OutputStream out = Files.newOutputStream(file)) {
      // Long enough for every system to change its ephemerides.
      while (simulator.elapsedSeconds() < 7800) {
        out.write(stream.next());
      }
    }

    Convbin files =
        format == StreamFormat.UBX
            ? Convbin.ofUbx(file, folder)
            : Convbin.ofRtcm3(file, Scenario.DEFAULT_START.toCalendar(), folder);
    Rnx2rtkp solution = Rnx2rtkp.solve(files, folder, "-sys", String.join(",", systems.split("")));

    assertThat(solution.positions()).hasSize(260);
    // What is left is the difference between our ionosphere and the one that RTKLIB assumes.
    assertThat(solution.meanPosition().distanceMeters(simulator.position())).isLessThan(3);
    assertThat(solution.sightings()).extracting(Rnx2rtkp.Sighting::satellite).containsAll(high);
  }
}
