package dev.sigmawatch.recording;

import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.Decoding;
import dev.sigmawatch.testing.Collected;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A folder into which a test puts files, and from which it reads them. */
record Shelf(Path folder) {
  static final DecoderOptions OPTIONS = DecoderOptions.forRecording(null, Decoding.NOW);

  Path put(String name, byte[] content) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.write(file, content);
  }

  Path put(String name, String text) throws IOException {
    return put(name, Packing.utf8(text));
  }

  Collected read(byte[] content) throws IOException {
    return read(put("any name (1).txt", content));
  }

  static Collected read(Path... inputs) {
    return read(new Collected(), OPTIONS, inputs);
  }

  static Collected read(Collected found, DecoderOptions options, Path... inputs) {
    try (Recordings recordings = Recordings.open(List.of(inputs), List.of(), options, false)) {
      recordings.read(found, fraction -> {});
    }
    return found;
  }
}
