package dev.sigmawatch.format.rinex;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Signal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the values of one signal are among a satellite's observation types; {@link #ABSENT} for one
 * that the file lacks. In version 2 a band has one phase, which its signals share.
 */
record SignalColumns(Signal signal, int code, int phase, int strength) {
  static final int ABSENT = -1;

  /**
   * Version 2 code types and their signals, best first within a band. Version 2 does not say how a
   * signal was tracked, so the letters are the usual ones. Version 2.12 gives the civil signals a
   * letter in place of the band, and a phase of their own.
   */
  private static String version2Codes(Constellation constellation) {
    return switch (constellation) {
      case GPS -> "CA=1C C1=1C P1=1W CB=1X P2=2W CC=2X C2=2X C5=5X";
      case GLONASS -> "CA=1C C1=1C P1=1P P2=2P CD=2C C2=2C";
      case GALILEO -> "C1=1X C5=5X C7=7X C8=8X C6=6X";
      case BEIDOU -> "C2=2I C7=7I C6=6I";
      case QZSS -> "CA=1C C1=1C CB=1X CC=2X C2=2X C5=5X C6=6X";
    };
  }

  static List<SignalColumns> ofVersion2(Constellation constellation, List<String> types) {
    List<SignalColumns> found = new ArrayList<>();
    for (String entry : version2Codes(constellation).split(" ", -1)) {
      int code = types.indexOf(entry.substring(0, 2));
      Signal signal = Signal.of(entry.substring(3));
      // A letter code whose own phase is not listed shares that of its band.
      char suffix = types.contains("L" + entry.charAt(1)) ? entry.charAt(1) : entry.charAt(3);
      if (code != ABSENT && found.stream().noneMatch(other -> other.signal.equals(signal))) {
        found.add(
            new SignalColumns(
                signal, code, types.indexOf("L" + suffix), types.indexOf("S" + suffix)));
      }
    }
    return found;
  }

  static List<SignalColumns> of(Constellation constellation, List<String> types, RinexType file) {
    List<SignalColumns> found = new ArrayList<>();
    List<Signal> seen = new ArrayList<>();
    // Writers that kept an old version number call B1C 1X too, but then list B1I beside it.
    boolean oldBand1 =
        file.hundredths() < 304 && types.stream().noneMatch(type -> type.matches("C(2.|1[IQ])"));
    for (String type : types) {
      String name = type.isEmpty() ? "" : type.substring(1);
      Signal signal = signal(constellation, name, oldBand1);
      if (signal != null && "CL".indexOf(type.charAt(0)) >= 0 && !seen.contains(signal)) {
        seen.add(signal);
        found.add(
            new SignalColumns(
                signal,
                types.indexOf("C" + name),
                types.indexOf("L" + name),
                types.indexOf("S" + name)));
      }
    }
    return found;
  }

  /** BeiDou B1I was band 1 in version 3.02. Band 1 has been B1C, 14 MHz away, since 3.04. */
  private static @Nullable Signal signal(
      Constellation constellation, String name, boolean oldBand1) {
    boolean b1i =
        constellation == Constellation.BEIDOU
            && (name.equals("1I") || name.equals("1Q") || (name.equals("1X") && oldBand1));
    return Signal.parse(b1i ? "2" + name.charAt(1) : name);
  }
}
