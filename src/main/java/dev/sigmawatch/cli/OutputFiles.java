package dev.sigmawatch.cli;

import dev.sigmawatch.diagnostic.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks that a command's results can be written, and would overwrite no input. */
final class OutputFiles {
  private OutputFiles() {}

  /** Refuses files that could not be written or are named twice. Null stands for none. */
  static void checkWritable(@Nullable Path... outputs) {
    List<Path> taken = new ArrayList<>();
    for (Path output : outputs) {
      if (output == null) {
        continue;
      }
      if (taken.stream().anyMatch(earlier -> same(earlier, output))) {
        throw new BadInputException(
            output + " is named twice and would be overwritten; choose another name");
      }
      taken.add(output);
      Path absolute = output.toAbsolutePath().normalize();
      if (Files.isDirectory(absolute) || !Files.isDirectory(absolute.resolveSibling(""))) {
        String cause = Files.isDirectory(absolute) ? "it is a folder" : "its folder does not exist";
        throw new BadInputException("cannot write " + output + ": " + cause);
      }
    }
  }

  /** Refuses an output that is this input, under whatever name. Null stands for none. */
  static void protect(@Nullable Path input, @Nullable Path... outputs) {
    for (Path output : outputs) {
      if (input != null && output != null && same(input, output)) {
        throw new BadInputException(
            output + " is one of the inputs and would be overwritten; choose another name");
      }
    }
  }

  private static boolean same(Path one, Path other) {
    try {
      return (Files.exists(one) && Files.exists(other))
          ? Files.isSameFile(one, other)
          : one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    } catch (IOException e) {
      throw BadInputException.cannot("write", other, e);
    }
  }

  /**
   * Flushes, and reports a failed write. PrintWriter and System.out both hide one, which would
   * leave a short file and a good exit status.
   */
  static void flush(PrintWriter standardOutput) {
    if (standardOutput.checkError() || System.out.checkError()) {
      throw new BadInputException(
          "cannot write to standard output: it was closed, or its disk is full");
    }
  }
}
