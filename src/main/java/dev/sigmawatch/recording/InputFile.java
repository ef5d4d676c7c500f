package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** One file of the input, which is not an archive. */
sealed interface InputFile {
  /** The name to show in messages. */
  String name();

  /** Whether the user named it, rather than a folder or an archive that holds it. */
  boolean named();

  /** The size as stored, still compressed. 0 if unknown. */
  long storedBytes();

  /** The file is refused if it unpacks to more than this. */
  long maxUnpackedBytes();

  Origin origin();

  /** The bytes as stored, still compressed. */
  PeekStream open();

  /** A file that can be read any number of times. */
  record OnDisk(
      String name, boolean named, long storedBytes, Path path, long maxUnpackedBytes, Origin origin)
      implements InputFile {
    @Override
    public PeekStream open() {
      try {
        return new PeekStream(Files.newInputStream(path));
      } catch (IOException e) {
        throw BadInputException.cannot("read", name, e);
      }
    }
  }

  /** A file that can be read once. */
  record Pipe(String name, PeekStream stream, Origin.Streamed origin) implements InputFile {
    @Override
    public long maxUnpackedBytes() {
      return Unpacking.maxBytes(origin.bytesRead());
    }

    @Override
    public boolean named() {
      return true;
    }

    @Override
    public long storedBytes() {
      return 0;
    }

    @Override
    public PeekStream open() {
      if (stream.position() > 0) {
        throw new IllegalStateException(name + " was not opened to be read twice");
      }
      return stream;
    }
  }
}
