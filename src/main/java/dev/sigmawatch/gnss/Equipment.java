package dev.sigmawatch.gnss;

/**
 * The receiver and antenna types that a stream names, as untrusted text. One that it does not name
 * is empty.
 */
public record Equipment(String receiver, String antenna) {
  public static final Equipment UNKNOWN = new Equipment("", "");

  public Equipment {
    // A model file reads a no-break space as a plain one.
    antenna = antenna.replace('\u00A0', ' ').strip();
  }

  // Hand-written for speed; see GpsTime.equals.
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
