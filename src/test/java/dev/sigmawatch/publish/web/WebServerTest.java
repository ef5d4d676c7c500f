package dev.sigmawatch.publish.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.publish.Certificates;
import dev.sigmawatch.publish.RelayTraffic;
import dev.sigmawatch.publish.ResetConnections;
import dev.sigmawatch.publish.StatusBoard;
import dev.sigmawatch.publish.Statuses;
import dev.sigmawatch.publish.StoredState;
import dev.sigmawatch.publish.Tls;
import dev.sigmawatch.publish.TlsFiles;
import dev.sigmawatch.publish.guidance.GuidanceTraffic;
import dev.sigmawatch.publish.metrics.Metrics;
import dev.sigmawatch.publish.web.Page.Reply;
import dev.sigmawatch.publish.web.WebServer.HttpSettings;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WebServerTest {
  private static final Page ECHO =
      new Page() {
        @Override
        public Reply get(String path, Map<String, String> query) {
          return path.equals("/") ? Reply.text(200, "page " + query) : null;
        }

        @Override
        public String event(Map<String, String> query) {
          return "event " + query;
        }
      };

  private final Statuses ref1 = new Statuses("ref1");
  private final Statuses ref2 = new Statuses("ref2");
  private final StatusBoard board = new StatusBoard(List.of(ref1.next(), ref2.beforeData()));
  private final List<Socket> sockets = new ArrayList<>();
  private WebServer server;

  @AfterEach
  void stop() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
    if (server != null) {
      server.close();
    }
  }

  @Test
  void readinessFollowsAvailabilityAndExpiry() throws IOException {
    start(null, null);
    assertThat(get("/readyz")).startsWith("HTTP/1.1 503").contains("ref2: no_data");
    assertThat(get("/readyz?station=ref1")).startsWith("HTTP/1.1 200");
    assertThat(get("/readyz?station=other")).startsWith("HTTP/1.1 404");
    board.onStatus(ref2.next());
    assertThat(get("/readyz")).startsWith("HTTP/1.1 200");
    board.onStatus(ref1.lifetime(Duration.ZERO).next());
    assertThat(get("/readyz")).startsWith("HTTP/1.1 503").contains("ref1: no_data");

    JsonNode stations =
        new ObjectMapper().readTree(get("/api/status").split("\r\n\r\n")[1]).get("stations");
    assertThat(stations.at("/0/state").asText()).isEqualTo("unavailable");
    assertThat(stations.at("/1/vpl_m").asDouble()).isEqualTo(6.4121);
  }

  @Test
  void healthIgnoresASilentReceiverButNotAFullDisk() throws IOException {
    start(null, null);
    assertThat(get("/healthz")).startsWith("HTTP/1.1 200");
    board.onStatus(ref1.stateProblem("No space left on device").next());
    assertThat(get("/healthz")).startsWith("HTTP/1.1 503").contains("No space left on device");
  }

  @Test
  void theTokenGuardsAllButTheProbes() throws IOException {
    start(null, "s3cret");
    for (String path : List.of("/", "/metrics", "/api/status", "/api/events", "/other")) {
      assertThat(get(path)).startsWith("HTTP/1.1 401").contains("Basic realm");
    }
    for (String wrong : List.of("Bearer s3cre", "Bearer s3crets", "Bearer", "s3cret", "Basic !")) {
      assertThat(get("/", "Authorization: " + wrong)).startsWith("HTTP/1.1 401");
    }
    assertThat(get("/page/live", "X-Requested-With: sigmawatch"))
        .as("a script is refused without making the browser ask for a login")
        .startsWith("HTTP/1.1 401")
        .doesNotContain("Basic realm");
    String basic = Base64.getEncoder().encodeToString("me:s3cret".getBytes(StandardCharsets.UTF_8));
    assertThat(get("/", "Authorization: Basic " + basic)).startsWith("HTTP/1.1 200");
    assertThat(get("/metrics", "Authorization: bearer s3cret")).contains("sigmawatch_available{");
    assertThat(get("/healthz")).startsWith("HTTP/1.1 200");
    assertThat(get("/readyz")).startsWith("HTTP/1.1 503").doesNotContain("ref2");
  }

  @Test
  void badRequestsGetTheirStatus() throws IOException {
    start(null, null);
    assertThat(exchange(connect(), "POST / HTTP/1.0\r\n\r\n")).startsWith("HTTP/1.1 405");
    assertThat(exchange(connect(), "nonsense\r\n\r\n")).startsWith("HTTP/1.1 400");
    assertThat(get("/%zz")).startsWith("HTTP/1.1 400");
    assertThat(get("/other")).startsWith("HTTP/1.1 404");
    assertThat(get("/" + "x".repeat(3000))).startsWith("HTTP/1.1 414");
    assertThat(exchange(connect(), "GET / HTTP/1.0\r\nContent-Length: 9999\r\n\r\n"))
        .startsWith("HTTP/1.1 413");
  }

  @Test
  void pipelinedRequestsAreAnsweredInOrderAndHeadHasNoBody() throws IOException {
    start(null, null);
    String answers =
        exchange(
            connect(),
            "GET /api/status HTTP/1.1\r\nHost: x\r\n\r\nHEAD /?n=1 HTTP/1.1\r\nHost: x\r\n\r\n"
                + request("/?n=2"));
    assertThat(answers)
        .containsSubsequence("\"stations\"", "HTTP/1.1 200", "HTTP/1.1 200", "page {n=2}")
        .doesNotContain("n=1");
  }

  @Test
  void theEventStreamRepeatsThePagesEvent() throws IOException {
    start(null, null);
    Socket socket = connect();
    socket.getOutputStream().write(request("/api/events?s=1").getBytes(StandardCharsets.UTF_8));
    BufferedReader stream =
        new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
    assertThat(stream.lines().filter(line -> line.startsWith("data:")).limit(2))
        .containsExactly("data: event {s=1}", "data: event {s=1}");
  }

  @Test
  void aSilentConnectionBeyondTheLimitIsClosed() throws IOException {
    start(null, null);
    for (int i = 0; i < WebServer.MAX_CONNECTIONS; i++) {
      connect();
    }
    assertThat(connect().getInputStream().read()).isEqualTo(-1);
    assertThat(exchange(sockets.get(0), request("/healthz"))).startsWith("HTTP/1.1 200");
  }

  @Test
  void probesAndScrapesAreAnsweredHoweverManyStreamsAreOpen() throws IOException {
    start(null, null);
    List<String> answers = new ArrayList<>();
    for (int i = 0; i < 2 * WebServer.MAX_CONNECTIONS; i++) {
      Socket stream = connect();
      stream.getOutputStream().write(request("/api/events").getBytes(StandardCharsets.UTF_8));
      answers.add(new String(stream.getInputStream().readNBytes(12), StandardCharsets.UTF_8));
    }

    assertThat(answers.subList(0, WebServer.MAX_CONNECTIONS)).containsOnly("HTTP/1.1 200");
    assertThat(answers.subList(WebServer.MAX_CONNECTIONS, answers.size()))
        .containsOnly("HTTP/1.1 503");
    assertThat(get("/healthz")).startsWith("HTTP/1.1 200");
    assertThat(get("/metrics")).contains("sigmawatch_available{");
  }

  @Test
  void probesAreAnsweredHoweverManyConnectionsStaySilent() throws IOException {
    start(null, null);
    for (int i = 0; i < 3 * WebServer.MAX_CONNECTIONS; i++) {
      connect();
    }

    assertThat(exchange(connect(), "GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n"))
        .startsWith("HTTP/1.1 200")
        .contains("connection: close");
  }

  @Test
  void connectionsThatAreResetAtOnceLeaveTheLogQuiet() throws IOException {
    start(null, null);

    try (ResetConnections resets = new ResetConnections()) {
      resets.make(server.address(), 1500);
      assertThat(get("/healthz")).startsWith("HTTP/1.1 200");
      assertThat(resets.logLines()).isEmpty();
    }
  }

  @Test
  void servesOverTlsAndNamesAnUnusableKey(@TempDir Path folder) throws IOException {
    TlsFiles files = Certificates.selfSigned(folder, "server");
    assertThatThrownBy(
            () -> start(new TlsFiles(files.certificate(), files.certificate(), null), null))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("PKCS#8");
    TlsFiles other = Certificates.selfSigned(folder, "other");
    assertThatThrownBy(() -> start(new TlsFiles(files.certificate(), other.key(), null), null))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("does not belong");
    start(files, null);
    Socket secure = Tls.forClient(files.certificate(), null, null).secure(connect(), "127.0.0.1");
    assertThat(exchange(secure, request("/healthz"))).startsWith("HTTP/1.1 200").endsWith("ok\n");
  }

  private void start(TlsFiles tls, String token) {
    server =
        WebServer.start(
            new HttpSettings(new InetSocketAddress("127.0.0.1", 0), tls, token),
            board,
            new Metrics(
                board,
                new GuidanceTraffic(),
                RelayTraffic.NONE,
                true,
                StoredState.NONE,
                HostClock.SYSTEM),
            ECHO,
            HostClock.SYSTEM);
  }

  private Socket connect() throws IOException {
    Socket socket = new Socket("127.0.0.1", server.address().getPort());
    socket.setSoTimeout(25_000);
    sockets.add(socket);
    return socket;
  }

  private String get(String path, String... headers) throws IOException {
    return exchange(connect(), request(path, headers));
  }

  private static String request(String path, String... headers) {
    return "GET %s HTTP/1.1\r\nHost: x\r\nConnection: close\r\n%s\r\n"
        .formatted(path, headers.length == 0 ? "" : String.join("\r\n", headers) + "\r\n");
  }

  private static String exchange(Socket socket, String request) throws IOException {
    socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
    return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
  }
}
