package dev.sigmawatch.config;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.source.SourceUri;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One entry of {@code stations}.
 *
 * @param id unique, and safe as a file name
 * @param source with the station's NTRIP settings merged in
 */
public record StationConfig(
    String id,
    SourceUri source,
    @Nullable Path model,
    @Nullable Ecef position,
    OrbitSources ephemeris) {

  private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  /** The station of a bare {@code --source}. */
  public static StationConfig of(SourceUri source) {
    return new StationConfig(defaultId(source, 1), source, null, null, OrbitSources.NONE);
  }

  static boolean isValidId(String id) {
    return ID.matcher(id).matches();
  }

  /** The mountpoint, else "ref" and the station's place in the list. */
  static String defaultId(SourceUri source, int place) {
    return source instanceof SourceUri.Ntrip ntrip && isValidId(ntrip.mountpoint())
        ? ntrip.mountpoint()
        : "ref" + place;
  }
}
