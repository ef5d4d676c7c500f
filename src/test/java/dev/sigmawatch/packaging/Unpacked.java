package dev.sigmawatch.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.stream.Stream;

/** The built Debian package, unpacked where any user can run it. */
record Unpacked(Path archive, Path root) {
  static Unpacked into(Path folder) throws IOException {
    Path archive;
    try (Stream<Path> built = Files.list(Path.of("target"))) {
      archive =
          built
              .filter(file -> file.toString().endsWith(".deb"))
              .max(Comparator.comparing(file -> file.toFile().lastModified()))
              .orElseThrow();
    }
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    // With a space, which the launcher must survive.
    Path root = folder.resolve("un packed");
    succeed(Needs.program("dpkg-deb"), "--raw-extract", archive, root);
    return new Unpacked(archive, root);
  }

  Path launcher() {
    return root.resolve("usr/bin/sigmawatch");
  }

  /** Runs a program that must succeed, and returns all that it printed. */
  static String succeed(Object... command) {
    Outcome outcome = Outcome.ofProgram(command);
    assertThat(outcome.status()).as(outcome.out() + outcome.err()).isZero();
    return outcome.out() + outcome.err();
  }
}
