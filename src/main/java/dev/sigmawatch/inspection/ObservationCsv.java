package dev.sigmawatch.inspection;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes decoded observations, a row for each signal and epoch. */
final class ObservationCsv implements AutoCloseable {
  private static final String HEADER =
      "gps_week,gps_tow_s,satellite,signal,code_m,phase_cycles,cn0_dbhz,slip\n";

  /** MSM7 resolves 0.6 mm of code, 0.0006 cycles of phase and 0.0625 dB-Hz. */
  private static final int DECIMALS = 4;

  private static final double UNITS = Math.pow(10, DECIMALS);

  private final Path file;
  private final Writer writer;
  private final StringBuilder rows = new StringBuilder(HEADER);

  ObservationCsv(Path file) {
    this.file = file;
    try {
      this.writer = Files.newBufferedWriter(file);
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }

  void write(Epoch epoch) {
    GpsTime time = epoch.time();
    BigDecimal seconds =
        BigDecimal.valueOf(Math.floorMod(time.nanos(), GpsTime.NANOS_PER_WEEK), 9)
            .stripTrailingZeros();
    String start =
        (time.isDated() ? time.week() + "," : ",")
            + seconds.setScale(Math.max(3, seconds.scale())).toPlainString()
            + ",";
    for (SatelliteObservations satellite : epoch.satellites()) {
      for (Observation observation : satellite.observations()) {
        rows.append(start).append(satellite.satellite()).append(',');
        rows.append(observation.signal()).append(',');
        append(observation.codeMeters());
        append(observation.phaseCycles());
        append(observation.cn0DbHz());
        rows.append(observation.slip() ? "1\n" : "0\n");
      }
    }
    try {
      writer.append(rows);
      rows.setLength(0);
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }

  private void append(double value) {
    if (Double.isFinite(value)) {
      rows.append(BigDecimal.valueOf(Math.round(value * UNITS), DECIMALS));
    }
    rows.append(',');
  }

  @Override
  public void close() {
    try (writer) {
      writer.append(rows);
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }
}
