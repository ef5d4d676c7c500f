package dev.sigmawatch.format;

/** The result of decoding a frame whose checksum was right. */
public enum Decoded {
  /** A message that is understood. */
  USED,
  /** A message of a type or satellite system that is not read. */
  UNSUPPORTED,
  /** A known type whose length or content is impossible. */
  MALFORMED
}
