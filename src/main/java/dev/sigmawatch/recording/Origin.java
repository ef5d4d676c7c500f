package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.recording.Recordings.FileDigest;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** The user's file or pipe that an {@link InputFile} is, or was unpacked from. */
sealed interface Origin {
  FileDigest digest(boolean orbitsOnly);

  /** A file on disk. Its digest takes a second read, which most runs do not need. */
  record Stored(Path path) implements Origin {
    @Override
    public FileDigest digest(boolean orbitsOnly) {
      try (Streamed bytes = new Streamed(path.toString(), Files.newInputStream(path))) {
        bytes.transferTo(OutputStream.nullOutputStream());
        return bytes.digest(orbitsOnly);
      } catch (IOException e) {
        throw BadInputException.cannot("read", path, e);
      }
    }
  }

  /** A stream that cannot be read again. Its digest is that of the bytes read so far. */
  final class Streamed extends MeteredStream implements Origin {
    private final String name;
    private final MessageDigest sha256;

    Streamed(String name, InputStream source) {
      super(source);
      this.name = name;
      try {
        this.sha256 = MessageDigest.getInstance("SHA-256");
      } catch (NoSuchAlgorithmException e) {
        throw new IllegalStateException("every Java runtime has SHA-256", e);
      }
    }

    @Override
    void onRead(byte[] bytes, int offset, int length) {
      sha256.update(bytes, offset, length);
    }

    @Override
    public FileDigest digest(boolean orbitsOnly) {
      try {
        // Taking a digest resets it, so it is taken of a copy.
        byte[] digest = ((MessageDigest) sha256.clone()).digest();
        return new FileDigest(name, bytesRead(), HexFormat.of().formatHex(digest), orbitsOnly);
      } catch (CloneNotSupportedException e) {
        throw new IllegalStateException(e);
      }
    }
  }
}
