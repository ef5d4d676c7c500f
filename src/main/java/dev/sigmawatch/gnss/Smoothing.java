package dev.sigmawatch.gnss;

/** The carrier smoothing of the code that a stream declares, in the order of RTCM3 field DF419. */
public enum Smoothing {
  NONE("none"),
  UNDER_30_S("under 30 s"),
  UP_TO_60_S("30 to 60 s"),
  UP_TO_2_MIN("1 to 2 min"),
  UP_TO_4_MIN("2 to 4 min"),
  UP_TO_8_MIN("4 to 8 min"),
  OVER_8_MIN("over 8 min"),
  UNLIMITED("unlimited");

  private final String label;

  Smoothing(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }

  public boolean exceedsOneMinute() {
    return compareTo(UP_TO_60_S) > 0;
  }
}
