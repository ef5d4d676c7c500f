package dev.sigmawatch.format.rinex;

import java.io.IOException;

/** The part of a file after its header. */
interface Records {
  /** Whether reading can begin, or begin again after damage, at this line. */
  boolean canResumeAt(Columns line);

  /**
   * Reads the record that starts at the current line, and delivers it if it is of a kind in use.
   *
   * @throws java.io.EOFException if the file ends within it
   */
  void read() throws IOException, DamagedRecordException;

  /** Whether an empty line can start a record. */
  default boolean readsEmptyLines() {
    return false;
  }

  /**
   * Delivers what was held back, at the end of the file.
   *
   * @return false if the file lacks an end mark that its format has
   */
  default boolean finish() {
    return true;
  }
}
