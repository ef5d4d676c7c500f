package dev.sigmawatch.format.rinex;

import dev.sigmawatch.diagnostic.Text;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What the first lines of a RINEX or SP3 file say of it.
 *
 * @param hundredths the version: 304 for 3.04
 * @param letter the file type: O for observations, N for navigation, and so on; for SP3 its
 *     version, from a to d
 * @param system the satellite system's letter; M for mixed
 * @param compact whether it is Hatanaka-compressed
 */
public record RinexType(int hundredths, char letter, char system, boolean compact) {
  /** Lines that may precede the first header record, such as the header of an e-mail. */
  private static final int MAX_LEADING_LINES = 100;

  /** Reads up to and including the version record. Null if there is none. */
  static @Nullable RinexType read(Lines lines) throws IOException, DamagedRecordException {
    boolean compact = false;
    Columns line = lines.line();
    for (int count = 0; count < MAX_LEADING_LINES && lines.next(); count++) {
      if (!Label.startsFile(line)) {
        continue;
      }
      if (Sp3Records.startsFile(line)) {
        char version = line.at(1) == ' ' ? 'a' : Character.toLowerCase(line.at(1));
        return new RinexType(0, version, 'M', false);
      }
      if (Label.of(line) == Label.VERSION) {
        if (line.at(19) != ' ') {
          throw new DamagedRecordException("the columns of this line are shifted");
        }
        return new RinexType(
            (int) Math.round(line.number(0, 9) * 100),
            Character.toUpperCase(line.at(20)),
            Character.toUpperCase(line.at(40)),
            compact);
      }
      compact = true;
    }
    return null;
  }

  public boolean isObservation() {
    return letter == 'O';
  }

  /** Whether it holds orbits. Version 2 has a file type for each system. */
  public boolean isNavigation() {
    return letter == 'N' || isSp3() || (isVersion2() && "GHELJ".indexOf(letter) >= 0);
  }

  boolean isSp3() {
    return letter >= 'a' && letter <= 'd';
  }

  boolean isVersion2() {
    return hundredths < 300;
  }

  @Override
  public String toString() {
    if (isSp3()) {
      return "SP3-" + letter + " orbits";
    }
    String content =
        isObservation() ? "observations" : isNavigation() ? "navigation" : "of type " + letter;
    return Text.format(
        "RINEX %.2f %s%s", hundredths / 100.0, content, compact ? " (Hatanaka)" : "");
  }
}
