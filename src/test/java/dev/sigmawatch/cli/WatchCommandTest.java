package dev.sigmawatch.cli;

import static dev.sigmawatch.testing.Outcome.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.client.ReplayLines;
import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.publish.Certificates;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.Statuses;
import dev.sigmawatch.publish.TlsFiles;
import dev.sigmawatch.publish.guidance.GuidanceMessages;
import dev.sigmawatch.publish.guidance.GuidanceServer;
import dev.sigmawatch.publish.guidance.GuidanceSettings;
import dev.sigmawatch.publish.guidance.Message;
import dev.sigmawatch.testing.Outcome;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class WatchCommandTest {
  private static final Message HELLO =
      GuidanceMessages.hello(
          Mode.LIVE,
          Map.of("ref1", List.of()),
          MonitorSettings.DEFAULTS,
          IntegritySettings.DEFAULTS);

  private final Statuses ref1 = new Statuses("ref1");
  private final Statuses ref2 = new Statuses("ref2");
  private final StringWriter shown = new StringWriter();
  private final PrintWriter out = new PrintWriter(shown);
  private final ScheduledExecutorService publisher = Executors.newSingleThreadScheduledExecutor();
  private GuidanceServer server;

  @AfterEach
  void stop() {
    // As when the reader of a pipe goes away, which ends the command.
    out.close();
    out.println();
    publisher.shutdownNow();
    if (server != null) {
      server.close();
    }
  }

  @Test
  void showsLevelsAnAlarmLevelsWithoutThatSatelliteAndThenExpiry() {
    start(0, null);
    // As a daemon does, or the client would give the connection up as silent.
    Future<?> repeats =
        publisher.scheduleWithFixedDelay(
            () -> server.onStatus(ref1.next()), 0, 200, TimeUnit.MILLISECONDS);
    watch(address(), "--station", "ref1");
    awaitShown("ref1 available   VPL 6.42 m  HPL 3.92 m  8 of 8 satellites  assured");
    publisher.execute(() -> server.onStatus(ref1.alarm("G07").next()));
    awaitShown("ref1 ALARM       G07: variance", "7 of 8", "alarms: G07", "G05 G06 G08");
    repeats.cancel(false);
    publisher.execute(() -> server.onStatus(ref1.lifetime(Duration.ofMillis(500)).next()));
    awaitShown("G06 G08", "ref1 unavailable");
    assertThat(shown.toString()).doesNotContain("ref2", "\u001b", "uncalibrated");
  }

  @Test
  void explainsOnceWhyLevelsAreNotAssured() {
    start(0, null);
    ref1.troubledClaim();
    Future<?> repeats =
        publisher.scheduleWithFixedDelay(
            () -> server.onStatus(ref1.next()), 0, 200, TimeUnit.MILLISECONDS);
    watch(address(), "--station", "ref1");
    awaitShown("8 of 8 satellites  not assured: no_prediction", NotAssured.NO_PREDICTION.remedy());
    publisher.execute(() -> server.onStatus(ref1.alarm("G07").next()));
    awaitShown("7 of 8");
    repeats.cancel(false);
    assertThat(shown.toString()).containsOnlyOnce(NotAssured.NO_PREDICTION.meaning());
  }

  @Test
  void survivesARestartOfTheDaemon() {
    start(0, null);
    int port = server.address().getPort();
    watch(address());
    awaitShown("ref2 available");
    server.close();
    awaitShown("ref2 unavailable no connection", "trying again");
    start(port, null);
    awaitShown("trying again", "connected to sigmawatch", "ref2 available");
  }

  @Test
  void aSkippedOrDamagedLineWithdrawsTheLevels() throws Exception {
    Message status = GuidanceMessages.replayed("ref1", ref1.next().report()).get(0);
    Outcome skipped = against(HELLO.line(0), status.line(1), status.line(3));
    assertThat(skipped.status()).isOne();
    assertThat(skipped.out())
        .containsSubsequence("VPL", "unavailable", "seq 3 came where 2 was due");

    byte[] damaged = status.line(1);
    damaged[200] ^= 1;
    Outcome corrupt = against(HELLO.line(0), damaged);
    assertThat(corrupt.status()).isOne();
    assertThat(corrupt.out()).contains("line 1 fails its CRC").doesNotContain("VPL");
    assertThat(against(HELLO.line(0), status.line(1)).status()).isZero();
  }

  @Test
  void showsApproachesAndOwnSatellitesAndRefusesAReplayForFlight(@TempDir Path folder)
      throws Exception {
    ReplayLines.Sample sample = ReplayLines.availableSample(folder);
    byte[][] lines = {
      ReplayLines.signed(sample.hello(), 0), ReplayLines.signed(sample.status(), 1)
    };
    List<String> ids =
        sample.status().at("/approaches/0/satellites").valueStream().map(JsonNode::asText).toList();
    double meters = Math.ceil(100 * sample.status().at("/approaches/1/vpl_m").asDouble()) / 100;
    assertThat(against(lines).out())
        .contains(Text.format("ref1/table available   VPL %.2f m  LPL", meters));

    List<String> own = ids.subList(2, ids.size());
    assertThat(against(List.of("--satellites", String.join(",", own)), lines).out())
        .contains(
            "using       " + String.join(" ", own) + "\n", " m  " + own.size() + " satellites");
    assertThat(against(List.of("--satellites", ids.get(0)), lines).out())
        .contains("ref1 unavailable too_few_satellites")
        .doesNotContain("VPL");
    assertThat(against(List.of("--flight"), lines).out())
        .contains("ref1 unavailable not_live")
        .doesNotContain("VPL");
  }

  @Test
  void mistakesGetOneLineAndStatusTwo() throws Exception {
    start(0, null);
    assertRefused(Outcome.ofCommand("watch", address(), "--station", "x"), "it has ref1, ref2");
    assertRefused(Outcome.ofCommand("watch", address(), "--satellites", "G1,X9"), "not X9");
    assertRefused(Outcome.ofCommand("watch", "no port:x"), "HOST:PORT");
    assertRefused(Outcome.ofCommand("watch", address(), "--ca-file", "absent.pem"), "absent.pem");
    assertRefused(against(new byte[] {'h', 'i', '\n'}), "guidance port");
  }

  @Test
  void tlsAdmitsOnlyTheRightCertificatesOnBothSides(@TempDir Path folder) {
    TlsFiles ours = Certificates.selfSigned(folder, "server");
    TlsFiles client = Certificates.selfSigned(folder, "client");
    start(0, new TlsFiles(ours.certificate(), ours.key(), client.certificate()));
    String trust = "--ca-file=" + ours.certificate();
    String certificate = "--cert-file=" + client.certificate();
    String key = "--key-file=" + client.key();
    String otherName = "localhost:" + server.address().getPort();
    assertRefused(Outcome.ofCommand("watch", address(), certificate, key), "TLS failed");
    assertRefused(Outcome.ofCommand("watch", otherName, trust, certificate, key), "TLS failed");
    assertRefused(Outcome.ofCommand("watch", address(), trust, "--no-reconnect"), "cannot watch");
    watch(address(), trust, certificate, key);
    awaitShown("ref1 available");
  }

  private void start(int port, TlsFiles tls) {
    server =
        GuidanceServer.start(
            new GuidanceSettings(new InetSocketAddress("127.0.0.1", port), List.of(), tls, 9),
            IntegritySettings.DEFAULTS,
            List.of(ref1.next(), ref2.next()),
            HostClock.SYSTEM);
  }

  private String address() {
    return "127.0.0.1:" + server.address().getPort();
  }

  private void watch(String... arguments) {
    new Thread(() -> new CommandLine(new WatchCommand()).setOut(out).execute(arguments)).start();
  }

  private void awaitShown(String... parts) {
    await()
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(() -> assertThat(shown.toString()).containsSubsequence(parts));
  }

  private static Outcome against(byte[]... lines) throws Exception {
    return against(List.of(), lines);
  }

  /** Watches a server that sends these lines and hangs up. */
  private static Outcome against(List<String> options, byte[]... lines) throws Exception {
    try (ServerSocket port = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      List<Object> words = new ArrayList<>(List.of("watch", port.getLocalPort(), "--no-reconnect"));
      words.addAll(options);
      CompletableFuture<Outcome> outcome =
          CompletableFuture.supplyAsync(() -> Outcome.ofCommand(words.toArray()));
      try (Socket socket = port.accept()) {
        for (byte[] line : lines) {
          socket.getOutputStream().write(line);
        }
      }
      return outcome.get(60, TimeUnit.SECONDS);
    }
  }
}
