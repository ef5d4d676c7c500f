package dev.sigmawatch.format.ubx;

import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.testing.Collected;
import dev.sigmawatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;

/** Runs bytes through the real framer. */
final class UbxBytes {
  static final DecoderOptions OPTIONS = DecoderOptions.forRecording(null, GpsTime.of(2450, 0));

  private UbxBytes() {}

  static Collected recording(String name) throws IOException {
    return decode(Files.readAllBytes(Needs.recording("ubx/" + name)));
  }

  static Collected decode(byte[]... parts) {
    Collected collected = new Collected();
    StreamDecoder decoder = new StreamDecoder(collected, OPTIONS);
    for (byte[] part : parts) {
      decoder.feed(part, 0, part.length);
    }
    decoder.endOfStream();
    return collected;
  }
}
