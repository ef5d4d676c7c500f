package dev.sigmawatch.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;

/** A chart or map, which the report's script draws from JSON. */
abstract sealed class Figure permits Chart, SkyMap {
  private final String title;

  Figure(String title) {
    this.title = title;
  }

  final String title() {
    return title;
  }

  /** Writes the members of the object that report.js takes. */
  abstract void writeMembers(JsonGenerator json) throws IOException;
}
