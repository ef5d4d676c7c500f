package dev.sigmawatch.cli;

import static dev.sigmawatch.testing.Outcome.assertRefused;
import static dev.sigmawatch.testing.Outcome.ofCommand;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileOptionsTest {
  private static final String OVERWRITTEN = "is one of the inputs and would be overwritten";

  @TempDir Path folder;

  @Test
  void onlyANewModelMayReplaceTheModel() throws IOException {
    Path data = folder.resolve("data");
    Path model = folder.resolve("model.yaml");
    ofCommand("simulate", "--out", data, "--systems", "G", "--interval", 30, "--duration", 10800);
    assertThat(ofCommand("calibrate", data, "--out", model).status()).isZero();
    String text = Files.readString(model);
    Path link = Files.createSymbolicLink(folder.resolve("link"), model);
    Path config =
        Files.writeString(
            folder.resolve("config.yaml"),
            "stations: [{source: 'tcp://127.0.0.1:1', model: model.yaml}]");
    Path other = folder.resolve("other.yaml");

    assertRefused(ofCommand("replay", data, "--model", model, "--report", model), OVERWRITTEN);
    assertRefused(ofCommand("replay", data, "--config", config, "--samples", link), OVERWRITTEN);
    assertRefused(
        ofCommand("calibrate", data, "--model", model, "--out", other, "--report", model),
        OVERWRITTEN);
    assertRefused(ofCommand("calibrate", data, "--config", config, "--out", config), OVERWRITTEN);
    assertRefused(ofCommand("calibrate", data, "--out", other, "--report", other), "named twice");
    assertThat(model).hasContent(text);
    assertThat(ofCommand("calibrate", data, "--model", model, "--out", model).status()).isZero();
  }

  @Test
  void aDesignReportMayNotReplaceTheConfiguration() throws IOException {
    Path config = Files.writeString(folder.resolve("config.yaml"), "leap_seconds: 18");
    assertRefused(ofCommand("design", "--config", config, "--report", config), OVERWRITTEN);
    assertThat(config).hasContent("leap_seconds: 18");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "replay data --nav=",
        "replay data --model=",
        "run --check --source tcp://127.0.0.1:1 --state-dir=",
        "reset all --reason repair --state-dir=",
        "design --report=",
        "simulate --out="
      })
  void anEmptyNameIsNotTakenForTheWorkingFolder(String command) {
    assertRefused(ofCommand((Object[]) command.split(" ")), "a file name is empty");
  }

  @Test
  void aFileIsRefusedAsTheStateFolder() throws IOException {
    Path file = Files.createFile(folder.resolve("file"));
    assertRefused(
        ofCommand("run", "--check", "--source", "tcp://127.0.0.1:1", "--state-dir", file),
        "it is a file");
  }

  @Test
  void aResultThatCannotBePrintedIsNoSuccess() throws IOException {
    Writer closed = Writer.nullWriter();
    closed.close();
    StringWriter err = new StringWriter();
    int status =
        Main.commandLine("design")
            .setOut(new PrintWriter(closed))
            .setErr(new PrintWriter(err))
            .execute("design", "--json", "--fault-ratios", "2");
    assertRefused(new Outcome(status, "", err.toString()), "cannot write to standard output");
  }
}
