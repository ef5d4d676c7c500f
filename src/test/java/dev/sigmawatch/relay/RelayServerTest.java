package dev.sigmawatch.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.format.Decoding;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.pipeline.UbloxProtocol;
import dev.sigmawatch.publish.Certificates;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.RelayState;
import dev.sigmawatch.publish.RelayTraffic;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.Tls;
import dev.sigmawatch.publish.TlsFiles;
import dev.sigmawatch.publish.guidance.AddressRange;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.StreamFormat;
import dev.sigmawatch.source.ByteSources;
import dev.sigmawatch.source.SourceUri;
import dev.sigmawatch.testing.ScriptedCaster;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RelayServerTest {
  private static final InetSocketAddress LOOPBACK =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
  private static final String VERSION_1 = "GET /ref1 HTTP/1.0\r\nUser-Agent: NTRIP test\r\n";
  private static final String VERSION_2 = "GET /ref1 HTTP/1.1\r\nNtrip-Version: Ntrip/2.0\r\n";
  private static final int WARM_UP = 20;
  private static List<StationReport> reports;

  @TempDir Path folder;
  private final List<AutoCloseable> open = new ArrayList<>();
  private RelayServer server;
  private RelayTraffic.Mountpoint traffic;

  /** Gets the same reports as the server, and so says what that must send. */
  private final StationRelay twin = new StationRelay(Requirement.AVAILABLE);

  private int next;

  @BeforeAll
  static void monitor(@TempDir Path folder) throws IOException {
    reports =
        new Reports(folder, null)
            .of(new SimulatedStream(Reports.simulator(), StreamFormat.RTCM3), 700)
            .all;
  }

  @AfterEach
  void close() throws Exception {
    for (AutoCloseable one : open) {
      one.close();
    }
  }

  private static RelaySettings settings(String allow, TlsFiles tls, int maxClients, Path users) {
    return new RelaySettings(
        allow == null ? List.of() : List.of(AddressRange.parse(allow)),
        tls,
        maxClients,
        users,
        Requirement.AVAILABLE);
  }

  private void build(InetSocketAddress address, RelaySettings settings) {
    server = new RelayServer(address, settings, List.of("ref1"), Mode.LIVE, HostClock.SYSTEM);
    open.add(server);
    traffic = server.traffic().stations().get("ref1");
  }

  private void start(RelaySettings settings) {
    build(LOOPBACK, settings);
    server.start();
    publish(WARM_UP, false);
    await()
        .pollInterval(Duration.ofMillis(5))
        .until(() -> traffic.state.get() == RelayState.SENDING);
  }

  private byte[] publish(int epochs, boolean wanted) {
    List<byte[]> bytes = new ArrayList<>();
    for (int end = next + epochs; next < end; next++) {
      publish(reports.get(next), 600);
      bytes.add(twin.next(reports.get(next), wanted));
    }
    return Decoding.join(bytes);
  }

  private void publish(StationReport report, long validSeconds) {
    long now = HostClock.SYSTEM.nanos();
    server.onStatus(
        new StationStatus(
            "ref1",
            report,
            Mode.LIVE,
            now,
            now + validSeconds * 1_000_000_000L,
            null,
            new StationStatus.LinkStatus("", true, "", 0),
            StationStatus.FrameCounts.NONE,
            Double.NaN,
            null,
            null,
            null,
            null));
  }

  private Socket connect() throws IOException {
    Socket socket = new Socket();
    open.add(socket);
    socket.setReceiveBufferSize(4096);
    socket.connect(server.address());
    socket.setSoTimeout(30_000);
    return socket;
  }

  private static InputStream ask(Socket socket, String request) throws IOException {
    socket.getOutputStream().write((request + "\r\n").getBytes(StandardCharsets.UTF_8));
    return socket.getInputStream();
  }

  private static String head(InputStream in) throws IOException {
    StringBuilder head = new StringBuilder();
    while (!head.toString().endsWith("\r\n\r\n")) {
      head.append((char) new DataInputStream(in).readUnsignedByte());
    }
    return head.toString();
  }

  private static void assertReads(InputStream in, byte[] expected) throws IOException {
    assertThat(in.readNBytes(expected.length)).isNotEmpty().isEqualTo(expected);
  }

  private static byte[] chunk(byte[] bytes) {
    return Decoding.join(
        List.of(
            (Integer.toHexString(bytes.length) + "\r\n").getBytes(StandardCharsets.US_ASCII),
            bytes,
            new byte[] {'\r', '\n'}));
  }

  private static String login(String text) {
    return "Authorization: Basic "
        + Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8))
        + "\r\n";
  }

  @Test
  void bothVersionsGetTheGreetingAtOnceAndThenEachEpochThatHasNotExpired() throws IOException {
    start(settings(null, null, 10, null));
    InputStream first = ask(connect(), VERSION_1 + "\r\n$GPGGA,ignored");
    InputStream second = ask(connect(), VERSION_2);
    assertThat(head(first)).isEqualTo("ICY 200 OK\r\n\r\n");
    assertThat(head(second))
        .startsWith("HTTP/1.1 200 OK")
        .contains("Transfer-Encoding: chunked", "gnss/data");
    assertReads(first, twin.greeting());
    assertReads(second, chunk(twin.greeting()));
    assertThat(Reports.decode(twin.greeting()))
        .matches(
            read ->
                read.positions.size() == 1
                    && read.ephemerides.size() == 30
                    && read.epochs.isEmpty());

    byte[] epoch = publish(1, true);
    assertReads(first, epoch);
    assertReads(second, chunk(epoch));
    assertThat(traffic.clients).hasValue(2);
    assertThat(traffic.bytes).hasValue(2L * (twin.greeting().length + epoch.length));

    publish(reports.get(next++), 0);
    assertReads(first, publish(1, true));
  }

  @ParameterizedTest
  @CsvSource({
    "GET / HTTP/1.0, 1, SOURCETABLE 200 OK, STR;ref1;ref1;RTCM 3.3;",
    "GET /other HTTP/1.0, 1, SOURCETABLE 200 OK, ;35.00;135.00;0;0;sigmawatch;none;B;",
    "GET / HTTP/1.1, 2, HTTP/1.1 200 OK, ENDSOURCETABLE",
    "GET /other HTTP/1.1, 2, HTTP/1.1 404, Ntrip/2.0",
    "GET /ref1 HTTP/1.0, 1, HTTP/1.0 401, WWW-Authenticate: Basic",
    "POST /ref1 HTTP/1.1, 2, HTTP/1.1 405, Allow: GET",
    "SOURCE secret /ref1, 1, HTTP/1.0 400, Content-Length: 0"
  })
  void anyOtherRequestIsAnsweredAndClosed(String line, int version, String status, String part)
      throws IOException {
    start(settings(null, null, 10, Files.writeString(folder.resolve("users"), "rover:secret")));
    InputStream in = ask(connect(), line + "\r\nNtrip-Version: Ntrip/" + version + ".0\r\n");
    assertThat(new String(in.readAllBytes(), StandardCharsets.US_ASCII))
        .startsWith(status)
        .contains(part);
  }

  @Test
  void onlyAListedLoginGetsAStreamAndOnlyUpToTheLimit() throws IOException {
    TlsFiles tls = Certificates.selfSigned(folder, "caster");
    start(
        settings(
            "127.0.0.0/8",
            tls,
            1,
            Files.writeString(folder.resolve("users"), "# Rovers\na:b\r\nrover:se:cret\n")));
    Tls client = Tls.forClient(tls.certificate(), null, null);
    List<String> replies = new ArrayList<>();
    for (String fields :
        List.of(
            login("rover:b"), "Authorization: Basic !\r\n", login("rover:se:cret"), login("a:b"))) {
      replies.add(
          head(ask(client.secure(connect(), "127.0.0.1"), VERSION_2 + fields)).substring(9, 12));
    }
    assertThat(replies).containsExactly("401", "401", "200", "503");
    assertThat(server.traffic().refused()).hasValue(3);
  }

  @Test
  void anAddressOutsideTheAllowListGetsNothing() throws IOException {
    start(settings("192.0.2.0/24", null, 10, null));
    assertThat(connect().getInputStream().read()).isEqualTo(-1);
  }

  @Test
  void unsafeSettingsAreRefusedBeforeAnyPortOpens() throws IOException {
    assertThatThrownBy(() -> build(new InetSocketAddress(0), RelaySettings.DEFAULTS))
        .hasMessageContaining("relay.users_file or relay.allow");
    Path users = Files.writeString(folder.resolve("users"), "a:b\nsecret\n");
    assertThatThrownBy(() -> build(LOOPBACK, settings(null, null, 1, users)))
        .hasMessageContaining("users:2: expected NAME:PASSWORD")
        .hasMessageNotContaining("secret");
  }

  @Test
  void aClientThatDoesNotReadIsDroppedWhileAnotherGetsEverything() throws IOException {
    start(settings(null, null, 10, null));
    head(ask(connect(), VERSION_1));
    InputStream reader = ask(connect(), VERSION_1);
    head(reader);
    assertReads(reader, twin.greeting());
    while (next < reports.size()) {
      assertReads(reader, publish(1, true));
    }
    await().until(() -> traffic.dropped.get() == 1 && traffic.clients.get() == 1);
  }

  @ParameterizedTest
  @CsvSource({":pw, SOURCE pw /BASE, OK", "me:pw, POST /BASE HTTP/1.1, HTTP/1.1 200 OK"})
  void anUploadLogsInAndReconnects(String login, String request, String reply) throws IOException {
    ScriptedCaster caster = new ScriptedCaster();
    ByteSources links = new ByteSources(new UbloxProtocol(), HostClock.SYSTEM);
    open.addAll(List.of(caster, links));
    boolean version2 = request.startsWith("POST");
    build(null, settings(null, null, 1, null));
    server.addUpload(
        "ref1",
        (SourceUri.Ntrip) SourceUri.parse(caster.uri().replace("//", "//" + login + "@")),
        links,
        notice -> {});
    publish(WARM_UP, false);
    server.start();

    caster.accept().answer("ERROR - Mount Point Taken or Invalid\r\n").close();
    ScriptedCaster.Client peer = caster.accept();
    assertThat(traffic.upload.get())
        .matches(
            link ->
                !link.connected()
                    && link.text().contains("mountpoint")
                    && !link.toString().contains("pw"));
    peer.answer(reply + "\r\n\r\n");
    assertThat(peer.request())
        .startsWith(request + "\r\n")
        .contains(version2 ? login(login) : "Source-Agent: NTRIP");
    assertReads(peer.input(), version2 ? chunk(twin.greeting()) : twin.greeting());
    byte[] epoch = publish(1, true);
    assertReads(peer.input(), version2 ? chunk(epoch) : epoch);
    assertThat(traffic.upload.get().connected()).isTrue();
  }
}
