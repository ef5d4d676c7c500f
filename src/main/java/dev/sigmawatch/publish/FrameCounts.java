package dev.sigmawatch.publish;

/** What a station's decoder has met since the start. */
public record FrameCounts(
    long good, long badChecksum, long malformed, long unsupported, long skippedBytes) {
  public static final FrameCounts NONE = new FrameCounts(0, 0, 0, 0, 0);
}
