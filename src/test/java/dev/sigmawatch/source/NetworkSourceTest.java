package dev.sigmawatch.source;

import static dev.sigmawatch.testing.ScriptedCaster.CHUNKED;
import static dev.sigmawatch.testing.ScriptedCaster.ICY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Geodetic;
import dev.sigmawatch.pipeline.UbloxProtocol;
import dev.sigmawatch.publish.Certificates;
import dev.sigmawatch.publish.TlsFiles;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.RtklibCaster;
import dev.sigmawatch.testing.ScriptedCaster;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkSourceTest {
  private static final int REAL_TIME = 1000;
  private static final byte[] DATA = new byte[50_000];

  static {
    new Random(3).nextBytes(DATA);
  }

  @TempDir Path folder;

  private final Heard heard = new Heard();
  private final List<AutoCloseable> opened = new ArrayList<>();
  private EventLoopGroup loops = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable next : opened) {
      next.close();
    }
    loops.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
  }

  private <T extends AutoCloseable> T keep(T resource) {
    opened.add(0, resource);
    return resource;
  }

  private ByteSource open(String uri, int millisPerSecond) {
    ByteSources sources =
        keep(new ByteSources(new UbloxProtocol(), new FastClock(1000 / millisPerSecond)));
    return keep(sources.open(SourceUri.parse(uri), loops.next()));
  }

  @Test
  void aVersion2RequestCarriesTheLoginAndAChunkedReplyArrivesWhole() throws IOException {
    ScriptedCaster caster = keep(new ScriptedCaster());
    Path password = Files.writeString(folder.resolve("pw"), "open sesame\n");
    open(
            "ntrip://Aladdin@localhost:" + caster.port() + "/BASE?password_file=" + password,
            REAL_TIME)
        .start(heard);

    ScriptedCaster.Client client = caster.accept().answer(CHUNKED).sendChunk(DATA);

    assertThat(client.request())
        .startsWith("GET /BASE HTTP/1.1\r\nHost: localhost:" + caster.port() + "\r\n")
        .contains("\r\nNtrip-Version: Ntrip/2.0\r\n", "\r\nUser-Agent: NTRIP sigmawatch/")
        // The example of RFC 7617.
        .contains("\r\nAuthorization: Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==\r\n");
    assertThat(heard.awaitBytes(DATA.length)).isEqualTo(DATA);
  }

  @Test
  void everyKindOfFailureIsExplainedAndOutlasted() throws Exception {
    ScriptedCaster caster = keep(new ScriptedCaster());
    open(caster.uri().replace("//", "//u:hunter2@") + "?ntrip_version=1", 100).start(heard);

    assertThat(caster.accept().answer(ScriptedCaster.SOURCE_TABLE).request())
        .startsWith("GET /BASE HTTP/1.0\r\n")
        .doesNotContain("Ntrip-Version");
    assertThat(heard.nextNotice())
        .startsWith(caster.uri() + ": mountpoint unavailable")
        .endsWith("in 1 s");
    ScriptedCaster.Client client = caster.accept().answer(ICY);
    heard.awaitLinkUps(1);
    client.reset();
    assertThat(heard.nextNotice()).contains("reset").containsPattern("in [23] s");
    caster.accept().answer(ScriptedCaster.UNAUTHORIZED);
    assertThat(heard.nextNotice())
        .contains("401")
        .doesNotContain("hunter2")
        .containsPattern("in 1\\d s");
    caster.accept().answer(ICY).send(DATA);
    assertThat(heard.awaitBytes(DATA.length)).isEqualTo(DATA);
  }

  @Test
  void aCasterThatAsksForAPauseGetsIt() throws Exception {
    ScriptedCaster caster = keep(new ScriptedCaster());
    open(caster.uri(), 50).start(heard);

    caster.accept().answer("HTTP/1.1 429 Too Many Requests\r\nRetry-After: 40\r\n\r\n");
    long answeredNanos = System.nanoTime();
    assertThat(heard.nextNotice())
        .contains("too many requests (429)")
        .containsPattern("in [45]\\d s");
    caster.accept();
    assertThat(System.nanoTime() - answeredNanos)
        .isGreaterThan(TimeUnit.MILLISECONDS.toNanos(30 * 50));
  }

  @Test
  void aCasterThatOmitsTheBlankLineStillGetsItsGga() throws Exception {
    ScriptedCaster caster = keep(new ScriptedCaster());
    ByteSource source = open(caster.uri() + "?gga=true", 500);
    source.setPosition(new Geodetic(0.6, 2.3, 50).toEcef());
    source.start(heard);

    ScriptedCaster.Client client = caster.accept().answer("HTTP/1.1 200 OK\r\n");
    assertThat(client.readLine()).startsWith("$GPGGA");
    byte[] frame = {(byte) 0xD3, 0, 0, 0x47, (byte) 0xEA, 0x4B};
    client.send(frame);
    assertThat(heard.awaitBytes(frame.length)).isEqualTo(frame);
  }

  @Test
  void onlyLastingValidDataResetsTheBackOff() throws Exception {
    ScriptedCaster server = keep(new ScriptedCaster());
    ByteSource source = open("tcp://127.0.0.1:" + server.port(), 20);
    source.start(heard);
    for (String wait : List.of("1", "[23]", "[45]")) {
      server.accept().send(DATA).close();
      assertThat(heard.nextNotice())
          .containsPattern("closed the connection; next try in " + wait + " s");
    }

    ScriptedCaster.Client client = server.accept();
    heard.awaitLinkUps(4);
    // On the source's own loop and as often as it ticks, so that load slows both alike.
    for (int second = 0; second < 12; second++) {
      loops.schedule(source::markValidData, 20, TimeUnit.MILLISECONDS).sync();
    }
    client.close();
    assertThat(heard.nextNotice()).endsWith("next try in 1 s");
  }

  @Test
  void aCasterThatNeverRepliesIsLeft() throws Exception {
    open(keep(new ScriptedCaster()).uri(), 5).start(heard);
    assertThat(heard.nextNotice()).contains("no reply in 20 s");
  }

  @Test
  void bytesWithoutObservationsDoNotKeepALinkAlive() throws Exception {
    ScriptedCaster server = keep(new ScriptedCaster());
    ByteSource source = open("tcp://127.0.0.1:" + server.port(), 5);
    source.pause();
    source.start(heard);
    server.accept().send(new byte[1000]);
    source.resume();

    assertThat(heard.nextNotice()).contains("1000 bytes but no usable observations in 90 s");
    assertThat(heard.nextNotice()).contains("no data for 90 s");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPausedSourceLosesNothingAndDoesNotTimeOut(boolean epoll) throws Exception {
    if (epoll && Epoll.isAvailable()) {
      loops.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
      loops = new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());
    }
    ScriptedCaster server = keep(new ScriptedCaster());
    ByteSource source = open("tcp://127.0.0.1:" + server.port(), 3);
    source.pause();
    source.start(heard);
    server.accept().send(DATA);

    assertThat(server.isLeftAloneFor(500)).isTrue();
    assertThat(heard.bytes.size()).isZero();
    source.resume();
    assertThat(heard.awaitBytes(DATA.length)).isEqualTo(DATA);
  }

  @Test
  void aClosedPortIsExplained() throws Exception {
    ScriptedCaster gone = new ScriptedCaster();
    gone.close();
    open(gone.uri(), REAL_TIME).start(heard);
    assertThat(heard.nextNotice())
        .contains("cannot connect (connection refused); check host and port");
  }

  @Test
  void closingHangsUpForGood() throws Exception {
    ScriptedCaster server = keep(new ScriptedCaster());
    ByteSource source = open("tcp://127.0.0.1:" + server.port(), 50);
    source.start(heard);
    ScriptedCaster.Client client = server.accept();
    source.close();

    assertThatThrownBy(client::readLine).hasMessageContaining("closed");
    assertThat(server.isLeftAloneFor(300)).isTrue();
    assertThat(heard.notices).isEmpty();
  }

  @Test
  void thePositionIsSentOnceKnownAndThenRepeated() throws Exception {
    ScriptedCaster caster = keep(new ScriptedCaster());
    ByteSource source = open(caster.uri() + "?gga=true", 20);
    source.pause();
    source.start(heard);
    ScriptedCaster.Client client = caster.accept().answer(ICY);
    source.resume();
    assertThat(heard.nextNotice()).contains("no position is known");
    source.pause();

    source.setPosition(new Ecef(4027894.006, 307045.600, 4919474.910));
    assertThat(List.of(client.readLine(), client.readLine()))
        .allMatch(line -> line.matches("\\$GPGGA,.*,N,004.*\r\n"));
  }

  @Test
  void ggaNeverShowsSixtyMinutes() {
    Ecef position = new Geodetic(Math.toRadians(-33.99999999), Math.toRadians(-70.5), 520).toEcef();
    assertThat(NtripRequest.gga(position, Instant.parse("2024-05-06T07:08:09Z")))
        .asString(StandardCharsets.US_ASCII)
        .isEqualTo(
            "$GPGGA,070809.00,3400.00000,S,07030.00000,W,1,12,1.0,520.000,M,0.000,M,,*53\r\n");
  }

  @Test
  void tlsNeedsATrustedCertificateForTheRightName() throws Exception {
    TlsFiles files = Certificates.selfSigned(folder, "caster");
    Path certificate = files.certificate();
    Path key = files.key();
    JdkSslContext tls =
        (JdkSslContext) SslContextBuilder.forServer(certificate.toFile(), key.toFile()).build();

    for (String wrong : List.of("127.0.0.1:%d/BASE", "localhost:%d/BASE?ca_file=" + certificate)) {
      try (ScriptedCaster caster = new ScriptedCaster(tls.context().getServerSocketFactory());
          ByteSource source = open("ntrips://" + wrong.formatted(caster.port()), REAL_TIME)) {
        Heard refused = new Heard();
        source.start(refused);
        assertThatThrownBy(() -> caster.accept().answer(ICY)).isInstanceOf(IOException.class);
        assertThat(refused.nextNotice()).contains("certificate is not trusted", "ca_file");
      }
    }

    ScriptedCaster caster = keep(new ScriptedCaster(tls.context().getServerSocketFactory()));
    open("ntrips://127.0.0.1:" + caster.port() + "/BASE?ca_file=" + certificate, REAL_TIME)
        .start(heard);
    caster.accept().answer(CHUNKED).sendChunk(DATA);
    assertThat(heard.awaitBytes(DATA.length)).isEqualTo(DATA);

    assertThatThrownBy(() -> open("ntrips://localhost/BASE?ca_file=" + key, REAL_TIME))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("holds no certificate");
  }

  @Test
  void tlsTowardAPlainCasterSaysSo() throws Exception {
    ScriptedCaster caster = keep(new ScriptedCaster());
    open(caster.uri().replace("ntrip:", "ntrips:"), REAL_TIME).start(heard);
    caster.accept().send("HTTP/1.1 400 Bad Request\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
    assertThat(heard.nextNotice()).contains("handshake failed; if the port does not speak TLS");
  }

  @Test
  void rtklibsCasterServesARecordingAndItsRefusalsAreUnderstood() throws Exception {
    byte[] recording =
        Arrays.copyOf(
            Files.readAllBytes(Needs.recording("rtcm/dropped-packets-STR24.rtcm3")), 20_000);
    RtklibCaster rtklib = keep(new RtklibCaster(folder));
    Process caster = rtklib.start("u:pw", "BASE");
    String address = "127.0.0.1:" + rtklib.port();

    open("ntrip://u:pw@" + address + "/BASE", 200).start(heard);
    heard.awaitLinkUps(1);
    caster.getOutputStream().write(recording);
    caster.getOutputStream().flush();
    assertThat(heard.awaitBytes(recording.length)).isEqualTo(recording);

    Heard wrongPassword = new Heard();
    Heard wrongName = new Heard();
    open("ntrip://u:no@" + address + "/BASE", REAL_TIME).start(wrongPassword);
    open("ntrip://u:pw@" + address + "/NONE", REAL_TIME).start(wrongName);
    assertThat(wrongPassword.nextNotice()).contains("refused the login");
    assertThat(wrongName.nextNotice()).contains("mountpoint unavailable");
  }
}
