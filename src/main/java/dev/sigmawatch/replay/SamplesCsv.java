package dev.sigmawatch.replay;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.NoiseReading;
import dev.sigmawatch.monitor.status.TestedSample;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Writes a CSV row for each tested sample. */
public final class SamplesCsv implements Consumer<StationReport>, AutoCloseable {
  private static final String HEADER =
      "gps_week,gps_tow_s,satellite,signals,elevation_deg,noise_m,sigma_nominal_m,z,cusum,azimuth_deg,cn0_dbhz\n";

  private final Path file;
  private final Writer writer;

  public SamplesCsv(Path file) {
    this.file = file;
    try {
      writer = Files.newBufferedWriter(file);
      writer.write(HEADER);
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }

  @Override
  public void accept(StationReport report) {
    try {
      for (TestedSample sample : report.samples()) {
        writer.write(
            Text.format(
                "%s,%.3f,%s,%s,%.3f,%.5f,%.5f,%.5f,%.5f,%s\n",
                sample.time().isDated() ? sample.time().week() : "",
                sample.time().secondsOfWeek(),
                sample.satellite(),
                sample.signals(),
                sample.elevationDeg(),
                sample.noiseMeters(),
                sample.sigmaNominalMeters(),
                sample.z(),
                sample.cusum(),
                azimuthAndStrength(sample, report)));
      }
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }

  /** The C/N0 is that of the pair's first signal, and empty if the receiver gave none. */
  private static String azimuthAndStrength(TestedSample sample, StationReport report) {
    for (SatelliteReport satellite : report.satellites()) {
      LookAngles angles = satellite.angles();
      NoiseReading reading = satellite.noise();
      if (satellite.satellite().equals(sample.satellite()) && angles != null && reading != null) {
        double strength = reading.firstCn0DbHz();
        return Text.format(
            "%.3f,%s",
            angles.azimuthDeg(), Double.isNaN(strength) ? "" : Text.format("%.2f", strength));
      }
    }
    return ",";
  }

  @Override
  public void close() {
    try {
      writer.close();
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }
}
