package dev.sigmawatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The jar without the package's launcher. */
class PlainJarIT {
  @TempDir Path folder;

  @Test
  void aReasonThatTheLocaleWouldGarbleIsRefused() {
    // The shell makes the bytes, so that this JVM's own locale does not matter.
    List<String> command =
        new ArrayList<>(
            List.of("sh", "-c", "LC_ALL=C exec \"$@\" \"$(printf 'K\\303\\266ln')\"", "sh"));
    command.addAll(Outcome.jarCommand("reset", "G07", "--state-dir", folder, "--reason"));
    Outcome.assertRefused(Outcome.ofProgram(command.toArray()), "set LC_ALL=C.UTF-8");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theSerialLibraryLeavesTheHomeFolderAsItWas(boolean hasTemporaryFolder) throws IOException {
    Path home = folder.resolve("home");
    Path others = Files.createDirectories(home.resolve(".jSerialComm/2.9.0"));
    Path library = Files.writeString(others.resolve("libjSerialComm.so"), "another program's");
    Path notAPort = Files.createFile(folder.resolve("port"));
    List<String> command = Outcome.jarCommand("inspect", "serial://" + notAPort, "--seconds=1");
    command.add(1, "-Duser.home=" + home);
    command.add(1, "-Djava.io.tmpdir=" + (hasTemporaryFolder ? folder : folder.resolve("gone")));

    Outcome outcome = Outcome.ofProgram(command.toArray());

    assertThat(outcome.out() + outcome.err())
        .contains("serial port")
        .doesNotContain("native library");
    try (Stream<Path> files = Files.walk(home)) {
      assertThat(files).containsExactly(home, others.getParent(), others, library);
    }
  }
}
