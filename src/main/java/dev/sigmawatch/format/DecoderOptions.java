package dev.sigmawatch.format;

import dev.sigmawatch.gnss.GpsTime;
import java.time.LocalDate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a decoder needs to know beyond the bytes, all of it to put a date on time tags.
 *
 * @param date a day within three days of the stream's start; it outranks all other evidence
 * @param orbitDateHint the time of orbits that came from elsewhere, or null while there are none
 * @param now the host's clock when the decoder was made
 * @param live whether the bytes are meant to be arriving as they are observed
 * @param leapSeconds GPS time minus UTC, or null for the built-in table
 */
public record DecoderOptions(
    @Nullable LocalDate date,
    Supplier<@Nullable GpsTime> orbitDateHint,
    GpsTime now,
    boolean live,
    @Nullable Integer leapSeconds) {

  /** For a file, with no orbits from elsewhere. */
  public static DecoderOptions forRecording(@Nullable LocalDate date, GpsTime now) {
    return new DecoderOptions(date, () -> null, now, false, null);
  }
}
