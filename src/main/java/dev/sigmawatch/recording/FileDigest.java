package dev.sigmawatch.recording;

/**
 * A file that was read, as the user has it: still compressed, and an archive as a whole.
 *
 * @param name as typed, or as found in a folder. It is outside text
 * @param sha256 in lower-case hexadecimal, as sha256sum prints it
 * @param orbitsOnly whether it gave orbits and no observations
 */
public record FileDigest(String name, long bytes, String sha256, boolean orbitsOnly) {}
