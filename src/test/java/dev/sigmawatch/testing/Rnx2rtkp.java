package dev.sigmawatch.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The single-point solution of RTKLIB's rnx2rtkp: a position for each epoch, and look angles. */
public record Rnx2rtkp(List<Ecef> positions, List<Sighting> sightings) {
  /** Look angles, printed to a tenth of a degree. */
  public record Sighting(Satellite satellite, GpsTime time, LookAngles angles) {}

  /** Solves with options such as "-sys", "G,E", and leaves its own files in {@code folder}. */
  public static Rnx2rtkp solve(Convbin files, Path folder, Object... options) throws IOException {
    Path conf =
        Files.write(
            folder.resolve("rnx2rtkp.conf"), List.of("pos1-ionoopt=brdc", "pos1-tropopt=saas"));
    Path solution = folder.resolve("rnx2rtkp.pos");
    List<Object> command =
        new ArrayList<>(
            List.of(Needs.program("rnx2rtkp"), "-k", conf, "-p", 0, "-m", 5, "-e", "-y", 2));
    command.addAll(List.of(options));
    command.addAll(List.of("-o", solution, files.observationFile(), files.navigationFile()));
    assertThat(Outcome.ofProgram(command.toArray()).status()).isZero();

    Rnx2rtkp found = new Rnx2rtkp(new ArrayList<>(), new ArrayList<>());
    for (String line : Files.readAllLines(folder.resolve("rnx2rtkp.pos.stat"))) {
      String[] fields = line.split(",");
      if (fields[0].equals("$POS")) {
        found.positions.add(
            new Ecef(
                Double.parseDouble(fields[4]),
                Double.parseDouble(fields[5]),
                Double.parseDouble(fields[6])));
      } else if (fields[0].equals("$SAT") && Satellite.parse(fields[3]) != null) {
        found.sightings.add(
            new Sighting(
                Satellite.parse(fields[3]),
                GpsTime.of(Integer.parseInt(fields[1]), Double.parseDouble(fields[2])),
                LookAngles.ofDegrees(
                    Double.parseDouble(fields[5]), Double.parseDouble(fields[6]))));
      }
    }
    return found;
  }

  /** The mean of the positions. */
  public Ecef meanPosition() {
    return new Ecef(
        positions.stream().mapToDouble(Ecef::xMeters).average().orElseThrow(),
        positions.stream().mapToDouble(Ecef::yMeters).average().orElseThrow(),
        positions.stream().mapToDouble(Ecef::zMeters).average().orElseThrow());
  }
}
