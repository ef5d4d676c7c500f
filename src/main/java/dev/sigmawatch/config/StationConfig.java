package dev.sigmawatch.config;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.source.SourceUri;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One entry of {@code stations}.
 *
 * @param id unique, and safe as a file name
 * @param source with the station's NTRIP settings merged in
 * @param approaches its own, or else those for all stations
 * @param autoCalibrate whether it fits a model if it has none, and checks its model for drift
 * @param relayTo the mountpoint of another caster that its relay is uploaded to
 */
public record StationConfig(
    String id,
    SourceUri source,
    @Nullable Path model,
    @Nullable Ecef position,
    OrbitSources ephemeris,
    List<Approach> approaches,
    boolean autoCalibrate,
    SourceUri.@Nullable Ntrip relayTo) {

  private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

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
