package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Private temporary files, removed on close or when the process is told to stop. */
final class TemporaryFiles implements AutoCloseable {
  private final List<Path> files = new ArrayList<>();
  private @Nullable Thread cleaner;

  synchronized Path newFile() {
    if (cleaner == null) {
      cleaner = new Thread(this::deleteAll, "temporary-files");
      Runtime.getRuntime().addShutdownHook(cleaner);
    }
    try {
      Path file = Files.createTempFile("sigmawatch-", ".tmp");
      files.add(file);
      return file;
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  /**
   * Copies a stream to a new file.
   *
   * @throws IOException if the stream cannot be read to its end; the file keeps the bytes read so
   *     far
   */
  static void copy(InputStream source, Path file) throws IOException {
    byte[] buffer = new byte[1 << 16];
    try (OutputStream target = Files.newOutputStream(file)) {
      for (int count = source.read(buffer); count >= 0; count = source.read(buffer)) {
        try {
          target.write(buffer, 0, count);
        } catch (IOException e) {
          throw unwritable(e);
        }
      }
    }
  }

  private static BadInputException unwritable(IOException cause) {
    return BadInputException.cannot(
        "unpack the input into",
        System.getProperty("java.io.tmpdir") + " (-Djava.io.tmpdir names another folder)",
        cause);
  }

  private synchronized void deleteAll() {
    files.removeIf(file -> file.toFile().delete());
  }

  @Override
  public synchronized void close() {
    deleteAll();
    if (cleaner != null) {
      try {
        Runtime.getRuntime().removeShutdownHook(cleaner);
      } catch (IllegalStateException alreadyStopping) {
        return;
      }
      cleaner = null;
    }
  }
}
