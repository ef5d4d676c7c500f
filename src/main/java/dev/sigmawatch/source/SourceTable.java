package dev.sigmawatch.source;

import dev.sigmawatch.source.LinkFailure.Kind;

/** Searches the table that a caster sends in place of a stream, to say why it did. */
final class SourceTable {
  static final int MAX_BYTES = 2 << 20;

  /** Enough of a line for "STR;", a mountpoint and its semicolon. */
  private static final int KEPT_CHARS = 110;

  private final String mountpoint;
  private final StringBuilder line = new StringBuilder();
  private String advice = "check its name, and that the station is on line";
  private boolean listed;
  private int bytesRead;

  SourceTable(String mountpoint) {
    this.mountpoint = mountpoint;
  }

  /** Returns true once there is no point in reading on. */
  boolean feed(byte[] bytes, int offset, int length) {
    for (int i = offset; i < offset + length; i++) {
      if (++bytesRead > MAX_BYTES || (bytes[i] == '\n' && endOfLine())) {
        return true;
      }
      if (bytes[i] != '\n' && line.length() < KEPT_CHARS) {
        line.append((char) (bytes[i] & 0xFF));
      }
    }
    return false;
  }

  private boolean endOfLine() {
    String[] fields = line.toString().strip().split(";", 3);
    line.setLength(0);
    if (!listed
        && fields.length > 1
        && fields[0].equals("STR")
        && fields[1].equalsIgnoreCase(mountpoint)) {
      listed = fields[1].equals(mountpoint);
      advice =
          listed
              ? "the table lists it, so the station is probably off line"
              : "the table spells it '" + fields[1] + "'";
    }
    return fields[0].equals("ENDSOURCETABLE");
  }

  LinkFailure verdict() {
    return new LinkFailure(
        Kind.MOUNTPOINT, "mountpoint unavailable, the caster sent its source table; " + advice);
  }
}
