package dev.sigmawatch.cli;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.source.SourceUri;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/** The name of a file or folder, as typed on the command line. */
final class FileName {
  private FileName() {}

  static Path parse(String text) {
    // A path would garble a URI, and a message would then show its password.
    if (SourceUri.isUri(text)) {
      throw new BadInputException(
          "a URI was given where a file is needed; only run and inspect read a live source");
    }
    // An unset shell variable gives this, and Java would take it for the working folder.
    if (text.isEmpty()) {
      throw new BadInputException("a file name is empty");
    }
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new BadInputException(
          "this locale cannot spell the name " + text + "; set LC_ALL=C.UTF-8", e);
    }
  }
}
