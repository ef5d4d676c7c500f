package dev.sigmawatch.store;

import dev.sigmawatch.monitor.status.DetectorKey;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.CRC32;

/**
 * Identifies a journal entry, with a checksum of the latches and exclusions in force after it.
 *
 * @param loggedMillis the entry's time, which tells it from another station's; 0 if unknown
 */
record JournalPosition(long sequence, long loggedMillis, int checksum) {
  static JournalPosition after(
      JournalEntry entry, Set<DetectorKey> held, StandingEntries standing) {
    return new JournalPosition(
        entry.sequence(), entry.logged().toEpochMilli(), checksum(held, standing));
  }

  /** Of the latches, the exclusions and a loss of latches. docs/files.md gives the text. */
  static int checksum(Set<DetectorKey> held, StandingEntries standing) {
    Set<String> lines = new TreeSet<>();
    for (DetectorKey key : held) {
      lines.add(key.detector() + " " + key.satellite());
    }
    for (JournalEntry entry : standing.entries()) {
      if (entry.restricts()) {
        lines.add(entry.type() + " " + entry.sequence());
      }
    }
    CRC32 crc = new CRC32();
    crc.update(String.join("\n", lines).getBytes(StandardCharsets.UTF_8));
    return (int) crc.getValue();
  }
}
