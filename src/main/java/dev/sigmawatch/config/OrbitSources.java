package dev.sigmawatch.config;

import dev.sigmawatch.source.SourceUri;
import java.nio.file.Path;
import java.util.List;

/** An {@code ephemeris} list, sorted into live streams and files. */
public record OrbitSources(List<SourceUri> streams, List<Path> files) {
  public static final OrbitSources NONE = new OrbitSources(List.of(), List.of());
}
