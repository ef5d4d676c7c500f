package dev.sigmawatch.fuzz;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.rinex.RinexReader;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;

/** The RINEX reader, Hatanaka included. It may refuse a file or find it truncated, and no more. */
public final class RinexTarget {
  private RinexTarget() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    RinexReader.typeOf(input);
    try {
      read(input, new Checked());
    } catch (BadInputException | EOFException refusal) {
      Checked.require(refusal.getMessage().indexOf('\n') < 0, "a refusal is one line");
    }
  }

  static void read(byte[] input, ReceiverListener listener) throws IOException {
    RinexReader reader = new RinexReader(new ByteArrayInputStream(input), "input", listener);
    for (int records = 0; reader.next(); records++) {
      Checked.require(records <= input.length, "every record uses up input");
    }
  }
}
