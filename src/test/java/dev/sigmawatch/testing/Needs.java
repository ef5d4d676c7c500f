package dev.sigmawatch.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Outside things that tests use. A test that lacks one skips and says why, or fails under CI=true.
 */
public final class Needs {
  private Needs() {}

  /**
   * A real recording such as "rtcm/base_all.rtcm3", from the folder that SIGMAWATCH_RECORDINGS
   * names.
   */
  public static Path recording(String name) {
    String folder = System.getenv().getOrDefault("SIGMAWATCH_RECORDINGS", "../shared/recordings");
    Path file = Path.of(folder, name).toAbsolutePath().normalize();
    return Files.exists(file) ? file : missing("the recording " + file);
  }

  /** A small faulty input such as "good.obs", from the folder "cases" beside the recordings. */
  public static Path faultyInput(String name) {
    return recording("../cases/" + name);
  }

  /** A program on the PATH. */
  public static Path program(String name) {
    for (String folder : System.getenv("PATH").split(File.pathSeparator)) {
      Path file = Path.of(folder, name);
      if (Files.isExecutable(file)) {
        return file;
      }
    }
    return missing("the program " + name);
  }

  /** Skips the test for want of {@code what}. */
  public static <T> T missing(String what) {
    String message = "needs " + what;
    return "true".equals(System.getenv("CI")) ? fail(message) : abort(message);
  }
}
