package dev.sigmawatch.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;

/** The RMS of a quantity in each patch of the sky. */
final class SkyMap extends Figure {
  private static final int AZIMUTH_STEP_DEG = 15;
  private static final int ELEVATION_STEP_DEG = 10;
  private static final int SECTORS = 360 / AZIMUTH_STEP_DEG;
  private static final int RINGS = 90 / ELEVATION_STEP_DEG;

  /** A patch with fewer values is left blank, as its RMS would be mostly chance. */
  private static final int MIN_VALUES = 3;

  private final String label;
  private final double[] sumsOfSquares = new double[RINGS * SECTORS];
  private final long[] counts = new long[RINGS * SECTORS];

  /** The label names the colour scale with its unit, as in "RMS noise (m)". */
  SkyMap(String title, String label) {
    super(title);
    this.label = label;
  }

  /** Counts one value, unless it lies below the horizon or anything about it is unknown. */
  void add(double azimuthDeg, double elevationDeg, double value) {
    if (elevationDeg >= 0 && Double.isFinite(azimuthDeg) && Double.isFinite(value)) {
      int ring = Math.min(RINGS - 1, (int) (elevationDeg / ELEVATION_STEP_DEG));
      int sector = Math.floorMod((int) Math.floor(azimuthDeg / AZIMUTH_STEP_DEG), SECTORS);
      sumsOfSquares[ring * SECTORS + sector] += value * value;
      counts[ring * SECTORS + sector]++;
    }
  }

  @Override
  void writeMembers(JsonGenerator json) throws IOException {
    json.writeStringField("label", label);
    json.writeNumberField("azimuthStep", AZIMUTH_STEP_DEG);
    json.writeNumberField("elevationStep", ELEVATION_STEP_DEG);
    json.writeArrayFieldStart("patches");
    for (int patch = 0; patch < counts.length; patch++) {
      if (counts[patch] >= MIN_VALUES) {
        json.writeStartObject();
        json.writeNumberField("azimuth", patch % SECTORS * AZIMUTH_STEP_DEG);
        json.writeNumberField("elevation", patch / SECTORS * ELEVATION_STEP_DEG);
        json.writeNumberField("rms", Math.sqrt(sumsOfSquares[patch] / counts[patch]));
        json.writeNumberField("count", counts[patch]);
        json.writeEndObject();
      }
    }
    json.writeEndArray();
  }
}
