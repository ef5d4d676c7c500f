package dev.sigmawatch.publish.guidance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.ResetConnections;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.Statuses;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GuidanceServerTest {
  private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);
  private static final GuidanceSettings OPEN = new GuidanceSettings(ANY_PORT, List.of(), null, 256);
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Statuses ref1 = new Statuses("ref1");
  private final Statuses ref2 = new Statuses("ref2");
  private final List<Socket> sockets = new ArrayList<>();
  private GuidanceServer server;

  /** Reads through the reference client's checks, so any skipped or damaged line fails a test. */
  private record Peer(Socket socket, GuidanceReader reader) {
    JsonNode next() throws IOException {
      return reader.next();
    }

    /** The type and station of the next line. */
    String nextKind() throws IOException {
      JsonNode line = next();
      return (line.get("type").asText() + " " + line.path("station").asText()).strip();
    }

    void expect(String... kinds) throws IOException {
      for (String kind : kinds) {
        assertThat(nextKind()).isEqualTo(kind);
      }
    }

    void send(String line) throws IOException {
      socket.getOutputStream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
    }
  }

  @AfterEach
  void stop() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
    server.close();
  }

  @Test
  void greetsWithEachStationsStatusAndSendsAlarmsBeforeTheirStatus() throws IOException {
    start(OPEN, ref1.beforeData(), ref2.beforeData());
    Peer first = connect();
    first.expect("hello", "status ref1", "status ref2");
    server.onStatus(ref2.alarm("G03").next());
    first.expect("alarm ref2", "status ref2");

    Peer late = connect();
    late.expect("hello", "status ref1");
    assertThat(late.next().get("alarms")).hasToString("[\"G03\"]");
  }

  @Test
  void aNewClientIsNotGreetedWithAnExpiredEpoch() throws Exception {
    start(OPEN, ref1.lifetime(Duration.ofMillis(30)).next());
    Thread.sleep(40);
    Peer peer = connect();
    peer.expect("hello");
    assertThat(peer.next().get("reason").asText()).isEqualTo("no_data");
  }

  @Test
  void clientsThatJoinMidStreamGetEveryLaterEpochOnce() throws Exception {
    start(OPEN, ref1.satellites(1).next());
    CompletableFuture<Void> stop = new CompletableFuture<>();
    Thread feed =
        new Thread(
            () -> {
              while (!stop.isDone()) {
                server.onStatus(ref1.next());
                LockSupport.parkNanos(200_000);
              }
            });
    feed.start();
    try {
      for (int i = 0; i < 30; i++) {
        Peer peer = connect();
        peer.expect("hello");
        int first = peer.next().get("gps_tow_s").asInt();
        for (int later = 1; later < 5; later++) {
          assertThat(peer.next().get("gps_tow_s").asInt()).isEqualTo(first + later);
        }
        peer.socket().close();
      }
    } finally {
      stop.complete(null);
      feed.join();
    }
  }

  @Test
  void subscribingNarrowsAndWidensTheStreamAndBadRequestsChangeNothing() throws IOException {
    start(OPEN, ref1.next(), ref2.next());
    Peer peer = connect();
    peer.expect("hello", "status ref1", "status ref2");
    peer.send("{\"subscribe\":[\"ref2\",\"typo\"],\"future\":{\"subscribe\":[]}}");
    assertThat(peer.next().get("text").asText()).isEqualTo("no station typo");
    peer.send("\r\n{\"subscribe\":[1]}\nnot json\n{\"subscribe\":[\"ref1\"");
    peer.expect("error", "error", "error");
    server.onStatus(ref1.alarm("G01").next());
    server.onStatus(ref2.next());
    peer.expect("status ref2");

    peer.send("{\"subscribe\":[\"ref1\",\"ref2\"]}");
    peer.socket().shutdownOutput();
    assertThat(peer.next().get("alarms")).hasToString("[\"G01\"]");
    server.onStatus(ref2.next());
    peer.expect("status ref2");
  }

  @Test
  void oneClientCanDoWithoutTheSatellitesAndHaveThemBack() throws IOException {
    start(OPEN, ref1.next());
    Peer slow = connect();
    Peer other = connect();
    slow.expect("hello", "status ref1");
    other.expect("hello", "status ref1");
    slow.send("{\"satellites\":false,\"subscribe\":[\"ref1\"]}");
    slow.send("{\"subscribe\":[\"ref1\"],\"satellites\":\"no\"}");
    slow.expect("error");
    server.onStatus(ref1.next());
    JsonNode brief = slow.next();
    JsonNode whole = other.next();
    assertThat(brief.findValues("satellites")).isEmpty();
    assertThat(brief.size()).isEqualTo(whole.size() - 1);
    assertThat(brief.get("vpl_m")).isEqualTo(whole.get("vpl_m"));
    slow.send("{\"subscribe\":[\"ref1\"]}");
    assertThat(slow.next().get("satellites")).hasSize(8);
  }

  @Test
  void anEndlessRequestOrAFloodOfThemEndsTheConnection() throws IOException {
    start(OPEN, ref1.next());
    connect().send("x".repeat(8000));
    connect().send("{}\n".repeat(500));
    await().atMost(PATIENCE).until(() -> server.traffic().dropped() == 2);
    assertThat(server.clients()).isZero();
  }

  @Test
  void clientsThatNeverReadAreDroppedByVolumeWhileAReaderMissesNothing() throws IOException {
    start(OPEN, ref1.satellites(30).next());
    for (int i = 0; i < 100; i++) {
      connect();
    }
    Peer reader = connect();
    reader.expect("hello", "status ref1");
    for (int epoch = 2; epoch < 1200; epoch++) {
      server.onStatus(ref1.next());
      assertThat(reader.next().get("gps_tow_s").asInt()).isEqualTo(epoch);
    }
    assertThat(server.traffic().dropped()).isEqualTo(100);
    assertThat(server.clients()).isOne();
    assertThat(server.congested()).isFalse();
  }

  @Test
  void aClientThatNeverReadsIsDroppedByAgeWhenLittleIsSent() throws IOException {
    start(OPEN, ref1.satellites(30).next());
    connect().expect("hello");
    IntStream.range(0, 100).forEach(unused -> server.onStatus(ref1.next()));
    // These get so little that it all fits the socket buffers, where only the kernel sees it age.
    for (int i = 0; i < 20; i++) {
      connect().expect("hello", "status ref1");
    }
    IntStream.range(0, 18).forEach(unused -> server.onStatus(ref1.next()));
    ref1.satellites(0);
    await()
        .atMost(PATIENCE)
        .until(
            () -> {
              server.onStatus(ref1.next());
              return server.clients() == 0;
            });
    await().atMost(PATIENCE).until(() -> server.traffic().dropped() == 21);
    assertThat(server.clients()).isZero();
  }

  @Test
  void anEpochThatExpiresInTheQueueLeavesAsNoData() throws Exception {
    start(OPEN, ref1.satellites(30).next());
    Peer peer = connect();
    peer.expect("hello", "status ref1");
    IntStream.range(0, 100).forEach(unused -> server.onStatus(ref1.next()));
    server.onStatus(ref1.lifetime(Duration.ofMillis(200)).next());
    Thread.sleep(250);
    for (int i = 0; i < 100; i++) {
      assertThat(peer.next().get("state").asText()).isEqualTo("available");
    }
    assertThat(peer.next().get("reason").asText()).isEqualTo("no_data");
  }

  @Test
  void burstsOfAThousandStationsReachAReadingClient() throws IOException {
    List<Statuses> network =
        IntStream.range(0, 1000).mapToObj(i -> new Statuses("s" + i).satellites(30)).toList();
    start(OPEN, network.stream().map(Statuses::next).toArray(StationStatus[]::new));
    Peer peer = connect();
    peer.expect("hello");
    network.forEach(station -> server.onStatus(station.next()));
    for (int i = 0; i < 2000; i++) {
      peer.expect("status s" + i % 1000);
    }
  }

  @Test
  void aReplayIsAskedToPauseForASlowReaderAndThenToGoOn() throws IOException {
    start(OPEN, ref1.mode(Mode.REPLAY).satellites(30).next());
    Peer peer = connect();
    peer.expect("hello", "status ref1");
    int sent = 0;
    while (!server.congested()) {
      server.onStatus(ref1.next());
      LockSupport.parkNanos(2_000_000);
      assertThat(++sent).isLessThan(300);
    }
    for (int i = 0; i < sent; i++) {
      peer.expect("status ref1");
    }
    await().atMost(PATIENCE).until(() -> !server.congested());
    assertThat(server.traffic().dropped()).isZero();
  }

  @Test
  void closingDeliversWhatWasPublishedAndThenEndsTheStream() throws IOException {
    start(OPEN, ref1.next());
    Peer peer = connect();
    peer.expect("hello", "status ref1");
    server.onStatus(ref1.alarm("G01").next());
    server.close();
    peer.expect("alarm ref1", "status ref1");
    assertThat(peer.next()).isNull();
    server.onStatus(ref1.next());
  }

  @Test
  void anAddressOffTheAllowListGetsNothing() throws IOException {
    List<AddressRange> allow = List.of(AddressRange.parse("127.0.0.2/31"));
    start(new GuidanceSettings(ANY_PORT, allow, null, 9), ref1.next());
    assertThat(connect().next()).isNull();
    connectFrom("127.0.0.3").expect("hello");
    assertThat(server.traffic().refused()).isOne();
  }

  @Test
  void theClientLimitHoldsAndAPlaceIsFreedOnLeaving() throws IOException {
    start(new GuidanceSettings(ANY_PORT, List.of(), null, 1), ref1.next());
    Peer first = connect();
    first.expect("hello");
    assertThat(connect().next()).isNull();
    first.socket().close();
    await()
        .atMost(PATIENCE)
        .until(
            () -> {
              server.onStatus(ref1.next());
              return server.clients() == 0;
            });
    connect().expect("hello");
  }

  @ParameterizedTest
  @ValueSource(strings = {"[]", "[\"typo\"]", "[\"ref1\"]"})
  void aClientThatHasGoneFreesItsPlaceThoughNothingIsPublishedForIt(String stations)
      throws IOException {
    start(new GuidanceSettings(ANY_PORT, List.of(), null, 1), ref1.next());
    Peer gone = connect();
    gone.expect("hello", "status ref1");
    gone.send("{\"subscribe\":" + stations + "}");
    // With an answer left unread, closing would send a reset, which the server notices at once.
    if (stations.contains("typo")) {
      gone.expect("error");
    }
    gone.socket().close();

    await().atMost(Duration.ofSeconds(20)).until(() -> server.clients() == 0);
    connect().expect("hello");
    assertThat(server.traffic().dropped()).isZero();
  }

  @Test
  void aClientThatOnlyStopsSendingKeepsItsPlaceAndGetsNoEventTwice() throws IOException {
    start(OPEN, ref1.next());
    Peer peer = connect();
    peer.expect("hello", "status ref1");
    server.onStatus(ref1.alarm("G01").next());
    peer.expect("alarm ref1", "status ref1");
    peer.socket().shutdownOutput();

    peer.expect("status ref1", "status ref1");
    assertThat(server.clients()).isOne();
  }

  @Test
  void connectionsThatAreResetAtOnceLeaveTheLogQuietAndTheirPlacesFree() throws IOException {
    start(new GuidanceSettings(ANY_PORT, List.of(), null, 4), ref1.next());

    try (ResetConnections resets = new ResetConnections()) {
      resets.make(server.address(), 1500);
      await().atMost(PATIENCE).ignoreExceptions().until(() -> connect().next() != null);
      await().atMost(PATIENCE).until(() -> server.clients() == 1);
      assertThat(resets.logLines()).hasSizeLessThan(20).allMatch(line -> line.contains("refused"));
    }
  }

  @Test
  void aPortInUseIsOneClearLine() {
    start(OPEN, ref1.next());
    GuidanceSettings taken = new GuidanceSettings(server.address(), List.of(), null, 1);
    assertThatThrownBy(
            () ->
                GuidanceServer.start(
                    taken, IntegritySettings.DEFAULTS, List.of(ref1.next()), HostClock.SYSTEM))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(
            "cannot listen on 127.0.0.1:" + server.address().getPort() + ": Address already in use")
        .hasMessageContaining("--guidance");
  }

  private void start(GuidanceSettings settings, StationStatus... initial) {
    server =
        GuidanceServer.start(
            settings, IntegritySettings.DEFAULTS, List.of(initial), HostClock.SYSTEM);
  }

  private Peer connect() throws IOException {
    return connectFrom("127.0.0.1");
  }

  private Peer connectFrom(String address) throws IOException {
    Socket socket = new Socket();
    sockets.add(socket);
    // A fixed size, so that the tests know how much the kernel can hide from the server.
    socket.setReceiveBufferSize(64 << 10);
    socket.bind(new InetSocketAddress(address, 0));
    socket.connect(server.address());
    socket.setSoTimeout((int) PATIENCE.toMillis());
    return new Peer(socket, new GuidanceReader(socket.getInputStream()));
  }
}
