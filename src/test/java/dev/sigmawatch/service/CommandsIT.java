package dev.sigmawatch.service;

import static dev.sigmawatch.testing.GuidanceClient.type;
import static dev.sigmawatch.testing.Outcome.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sigmawatch.store.Journals;
import dev.sigmawatch.testing.GuidanceClient;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import dev.sigmawatch.testing.RunningDaemon;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A command that reports success has taken effect in the running daemon, which is the jar. */
class CommandsIT {
  @TempDir Path folder;
  private Path state;

  @BeforeEach
  void nameTheStateFolder() {
    state = folder.resolve("state");
  }

  private Outcome exclude(String satellite) {
    return Outcome.ofCommand("exclude", satellite, "--reason", "notice", "--state-dir", state);
  }

  private Outcome secondDaemon() {
    List<String> command =
        Outcome.jarCommand(
            "demo", "--state-dir", state, "--guidance", "127.0.0.1:0", "--http", "127.0.0.1:0");
    command.addAll(0, List.of("timeout", "20"));
    return Outcome.ofProgram(command.toArray());
  }

  private SocketChannel connect() throws IOException {
    return SocketChannel.open(UnixDomainSocketAddress.of(state.resolve("control.sock")));
  }

  @Test
  void aDaemonThatCannotWriteItsFolderIsNotTakenForStopped() throws IOException {
    assumeTrue("root".equals(System.getProperty("user.name")), "only root can act as another user");
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    Files.createDirectories(state.resolve("stations/demo"));
    List<String> command = Outcome.jarCommand("demo", "--state-dir", state);
    int jar = command.indexOf("-jar") + 1;
    command.set(jar, Files.copy(Path.of(command.get(jar)), folder.resolve("copy.jar")).toString());
    String setpriv = Needs.program("setpriv").toString();
    command.addAll(0, List.of(setpriv, "--reuid=65534", "--regid=65534", "--clear-groups"));

    try (RunningDaemon daemon = RunningDaemon.start(Map.of(), command)) {
      assertRefused(exclude("G02"), "process " + daemon.pid());
      assertRefused(secondDaemon(), "process " + daemon.pid());
      assertThat(Journals.entries(state, "demo")).isEmpty();
    }
    assertThat(exclude("G02").out()).contains("excluded G02");
  }

  @Test
  void aRemovedLockOrFolderLetsNoSecondDaemonInAndIsMadeAgain() throws IOException {
    try (RunningDaemon daemon = RunningDaemon.start("demo", "--state-dir", state)) {
      assertThat(exclude("G02").status()).isZero();

      // Stopped, so that it cannot make the lock again before the second daemon looks.
      daemon.signal("STOP");
      Files.delete(state.resolve("lock"));
      assertRefused(secondDaemon(), "another sigmawatch is using");
      daemon.signal("CONT");
      daemon.awaitLog("was removed or replaced");

      Files.move(state, folder.resolve("removed"));
      assertThat(exclude("G03").out()).contains("excluded: G02 G03");
      daemon.awaitLog("exclude G03");
    }
  }

  @Test
  void anAbandonedRequestIsNotApplied() throws IOException {
    try (RunningDaemon daemon = RunningDaemon.start("demo", "--state-dir", state)) {
      daemon.signal("STOP");
      try (DataOutputStream abandoned = new DataOutputStream(Channels.newOutputStream(connect()))) {
        abandoned.writeInt(1);
        for (String field : List.of("EXCLUDE", "", "G05", "given up")) {
          abandoned.writeUTF(field);
        }
        abandoned.writeLong(0);
      }
      daemon.signal("CONT");
      daemon.awaitLog("G05");
      assertThat(exclude("G02").out()).contains("excluded: G02\n");
    }
  }

  @Test
  void silentClientsDelayNobody() throws IOException {
    List<SocketChannel> silent = new ArrayList<>();
    try (RunningDaemon daemon = RunningDaemon.start("demo", "--state-dir", state)) {
      for (int i = 0; i < 40; i++) {
        silent.add(connect());
      }
      long start = System.nanoTime();
      assertThat(exclude("G03").out()).contains("excluded: G03\n");
      assertThat(Duration.ofNanos(System.nanoTime() - start)).isLessThan(Duration.ofSeconds(4));
      daemon.awaitLog("exclude G03");
    } finally {
      for (SocketChannel client : silent) {
        client.close();
      }
    }
  }

  @Test
  void guidanceClientsThatSubscribeToNothingGiveWayOnlyWhenNoPlaceIsFree() throws IOException {
    try (RunningDaemon daemon = RunningDaemon.start("demo")) {
      GuidanceClient real = daemon.connect();
      List<GuidanceClient> idle = new ArrayList<>();
      for (int i = 0; i < 260; i++) {
        GuidanceClient client = daemon.connect();
        // The error shows that the request has been taken.
        client.send("{\"subscribe\":[\"none\"]}");
        client.await(type("error"));
        idle.add(client);
      }

      daemon.connect().await(type("status"));
      await().until(() -> idle.subList(0, 6).stream().allMatch(GuidanceClient::hasEnded));
      assertThat(idle.subList(6, 260)).noneMatch(GuidanceClient::hasEnded);
      assertThat(real.hasEnded()).isFalse();
    }
  }
}
