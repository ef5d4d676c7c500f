package dev.sigmawatch.format;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import java.time.LocalDate;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a decoder needs to know beyond the bytes.
 *
 * @param date a day within three days of the stream's start; it overrides every other source of the
 *     date
 * @param orbitDateHint the time of the orbits from other sources, or null while there are none
 * @param now the host's clock when the decoder was made
 * @param live whether the bytes come from a real-time source and not from a file
 * @param leapSeconds GPS time minus UTC, or null for the built-in table
 * @param glonassChannels a satellite's channel according to orbits from other sources, or {@link
 *     SatelliteObservations#NO_CHANNEL}. MSM4 and MSM6 give no GLONASS phase without one.
 */
public record DecoderOptions(
    @Nullable LocalDate date,
    Supplier<@Nullable GpsTime> orbitDateHint,
    GpsTime now,
    boolean live,
    @Nullable Integer leapSeconds,
    ToIntFunction<Satellite> glonassChannels) {

  /** For {@code glonassChannels}, when there are no orbits from other sources. */
  public static final ToIntFunction<Satellite> NO_CHANNELS =
      satellite -> SatelliteObservations.NO_CHANNEL;

  /** For a file, with no orbits from other sources. */
  public static DecoderOptions forRecording(@Nullable LocalDate date, GpsTime now) {
    return new DecoderOptions(date, () -> null, now, false, null, NO_CHANNELS);
  }
}
