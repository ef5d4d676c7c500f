package dev.sigmawatch.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** What a finished command printed and returned. */
public record Outcome(int status, String out, String err) {
  /** Runs a sigmawatch command inside this JVM. Log lines are not captured. */
  public static Outcome ofCommand(Object... arguments) {
    String[] words = words(arguments).toArray(String[]::new);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.commandLine(words)
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err))
            .execute(words);
    return new Outcome(status, out.toString(), err.toString());
  }

  /** Runs the built jar to its end. */
  public static Outcome ofJar(Object... arguments) {
    return ofProgram(jarCommand(arguments).toArray());
  }

  /** The command line that starts the built jar in the heap that one station is promised. */
  public static List<String> jarCommand(Object... arguments) {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    Path jar = Path.of("target", "sigmawatch.jar").toAbsolutePath();
    List<String> command =
        words(java, "-Xmx64m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-jar", jar);
    command.addAll(words(arguments));
    return command;
  }

  /** Runs any program to its end, for five minutes at most. */
  public static Outcome ofProgram(Object... command) {
    try {
      Path out = Files.createTempFile("sigmawatch", ".out");
      Path err = Files.createTempFile("sigmawatch", ".err");
      Process process =
          new ProcessBuilder(words(command))
              .redirectOutput(out.toFile())
              .redirectError(err.toFile())
              .start();
      try {
        process.getOutputStream().close();
        if (!process.waitFor(5, TimeUnit.MINUTES)) {
          throw new AssertionError("did not finish: " + words(command));
        }
        return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
      } finally {
        process.destroyForcibly();
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError(e);
    }
  }

  /** Bad input must give status 2 and one line that names the cause. */
  public static void assertRefused(Outcome outcome, String cause) {
    assertThat(outcome.err()).hasLineCount(1).contains(cause);
    assertThat(outcome.status()).isEqualTo(2);
  }

  private static List<String> words(Object... arguments) {
    return new ArrayList<>(Arrays.stream(arguments).map(String::valueOf).toList());
  }
}
