package dev.sigmawatch.gnss;

/** What a stream says of its hardware, as outside text. A part that it does not name is empty. */
public record Equipment(String receiver, String antenna) {
  public static final Equipment UNKNOWN = new Equipment("", "");
}
