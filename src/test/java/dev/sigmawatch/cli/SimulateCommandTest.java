package dev.sigmawatch.cli;

import static dev.sigmawatch.testing.Outcome.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.testing.Collected;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulateCommandTest {
  @TempDir private Path folder;

  private final Collected decoded = new Collected();
  private final StreamDecoder decoder =
      new StreamDecoder(decoded, DecoderOptions.forRecording(null, GpsTime.ofUtc(Instant.now())));

  private Outcome simulate(String file, String options) {
    List<Object> words = new ArrayList<>(List.of("simulate", "--out", folder.resolve(file)));
    words.addAll(List.of(options.split(" ")));
    return Outcome.ofCommand(words.toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"rtcm3", "msm4", "ubx"})
  void writesTheChosenStationTheSameEachTime(String format) throws IOException {
    String options =
        "--duration 100 --interval 5 --systems ge --satellites 12 --start 2024-03-01T12:00 --format "
            + format;
    assertThat(simulate("one", options).status()).isZero();
    simulate("two", options);

    byte[] bytes = Files.readAllBytes(folder.resolve("one"));
    decoder.feed(bytes, 0, bytes.length);
    decoder.endOfStream();
    assertThat(folder.resolve("two")).hasBinaryContent(bytes);
    assertThat(decoded.epochs).hasSize(20);
    Epoch last = decoded.epochs.get(19);
    assertThat(last.time()).hasToString("2024-03-01 12:01:35 GPS");
    assertThat(last.satellites())
        .hasSize(12)
        .extracting(one -> one.satellite().constellation())
        .containsOnly(Constellation.GPS, Constellation.GALILEO);
  }

  @Test
  void warnsOfFaultsThatCannotShow() {
    Outcome outcome =
        simulate(
            "out",
            "--duration 10 --fault G63:scale=3@5 --fault all:step=1@10 --fault C01:scale=2@0");

    assertThat(outcome.status()).isZero();
    assertThat(outcome.err().lines().filter(line -> line.startsWith("Warning")))
        .satisfiesExactly(
            line -> assertThat(line).contains("G63 is not tracked"),
            line -> assertThat(line).contains("all:step=1@10 never began"));
  }

  @ParameterizedTest
  @CsvSource({
    "--interval 0, --interval must be from 0.01 to 3600",
    "--interval 0.0125, milliseconds",
    "--noise NaN, is not a number",
    "--systems GX, GRECJ",
    "--start yesterday, --start is",
    "--start 1999/01/06, from 2007",
    "--duration 0m, --duration must",
    "--fault G07, WHO:KIND",
    "--listen 0, either"
  })
  void refusesABadOptionBeforeTouchingTheFile(String options, String message) {
    Outcome outcome = simulate("out", options);

    assertRefused(outcome, message);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void refusesAPortInUse() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Outcome outcome =
          Outcome.ofCommand("simulate", "--listen", taken.getLocalPort(), "--duration", 1);

      assertRefused(outcome, "cannot listen on 127.0.0.1:");
    }
  }

  @Test
  void servesThePresentWithOrbitsToWhoeverConnects() throws Exception {
    String[] words = {
      "simulate", "--listen", "127.0.0.1:0", "--interval", "0.2", "--duration", "120"
    };
    StringWriter err = new StringWriter();
    Thread server =
        new Thread(() -> Main.commandLine(words).setErr(new PrintWriter(err)).execute(words));
    GpsTime before = GpsTime.ofUtc(Instant.now());
    server.start();
    try {
      await().atMost(Duration.ofSeconds(30)).until(() -> err.toString().contains("tracking"));
      int port =
          Integer.parseInt(err.toString().lines().findFirst().orElseThrow().replaceAll(".*:", ""));
      for (int client = 0; client < 2; client++) {
        Epoch epoch = readEpoch(port);

        assertThat(decoded.ephemerides).hasSizeGreaterThanOrEqualTo(30);
        assertThat(epoch.time()).isBetween(before, GpsTime.ofUtc(Instant.now()).plusSeconds(0.1));
      }
    } finally {
      server.interrupt();
      server.join();
    }
  }

  private Epoch readEpoch(int port) throws IOException {
    decoder.endOfStream();
    decoded.epochs.clear();
    decoded.ephemerides.clear();
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout(30_000);
      byte[] bytes = new byte[4096];
      while (decoded.epochs.isEmpty()) {
        int count = socket.getInputStream().read(bytes);
        assertThat(count).isPositive();
        decoder.feed(bytes, 0, count);
      }
    }
    return decoded.epochs.get(0);
  }
}
