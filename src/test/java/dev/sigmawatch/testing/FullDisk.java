package dev.sigmawatch.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Makes each write to a station's journal and saved state fail with "No space left". */
public record FullDisk(Path station) {
  public static FullDisk under(Path station) throws IOException {
    Path device = Path.of("/dev/full");
    Path full = Files.exists(device) ? device : Needs.missing("/dev/full");
    Files.move(station.resolve("journal.jsonl"), station.resolve("aside"));
    Files.createSymbolicLink(station.resolve("journal.jsonl"), full);
    Files.createSymbolicLink(station.resolve("state.bin.new"), full);
    return new FullDisk(station);
  }

  public void free() throws IOException {
    Files.delete(station.resolve("state.bin.new"));
    Files.delete(station.resolve("journal.jsonl"));
    Files.move(station.resolve("aside"), station.resolve("journal.jsonl"));
  }
}
