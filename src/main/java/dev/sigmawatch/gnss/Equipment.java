package dev.sigmawatch.gnss;

/** What a stream says of its hardware, as outside text. A part that it does not name is empty. */
public record Equipment(String receiver, String antenna) {
  public static final Equipment UNKNOWN = new Equipment("", "");

  public Equipment {
    // A model file reads a no-break space as a plain one.
    antenna = antenna.replace('\u00A0', ' ').strip();
  }

  // Written out for the same reason as GpsTime's.
  @Override
  public boolean equals(Object other) {
    return other instanceof Equipment equipment
        && receiver.equals(equipment.receiver)
        && antenna.equals(equipment.antenna);
  }

  @Override
  public int hashCode() {
    return 31 * receiver.hashCode() + antenna.hashCode();
  }
}
