package dev.sigmawatch.format;

import java.util.List;

/**
 * What a byte stream has held so far.
 *
 * @param bytes all that was fed
 * @param goodFrames frames with a right checksum, the malformed and unsupported among them
 * @param checksumFailures plausible frame headers whose checksum was wrong
 * @param skippedBytes bytes that belong to no good frame
 * @param malformed good frames of a known type with an impossible length or content
 * @param unsupported good frames of a type that is not read, NMEA included
 * @param messages good frames by type, ordered by protocol and type
 */
public record StreamCounts(
    long bytes,
    long goodFrames,
    long checksumFailures,
    long skippedBytes,
    long malformed,
    long unsupported,
    List<MessageCount> messages) {

  public static final StreamCounts NONE = new StreamCounts(0, 0, 0, 0, 0, 0, List.of());

  /** The good frames of one type, numbered as {@link Protocol#messageName} describes. */
  public record MessageCount(Protocol protocol, int type, long frames) {
    public String name() {
      return protocol.messageName(type);
    }
  }
}
