package dev.sigmawatch.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.store.Account;
import dev.sigmawatch.testing.RunningDaemon;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The real client and server, on a real socket. */
class ControlServerTest {
  private static final ControlRequest REQUEST =
      new ControlRequest(
          ControlRequest.Verb.EXCLUDE, "ref1", "g07", "Zürich\nnotice", Duration.ofMinutes(90));

  @TempDir Path folder;

  private final List<ControlRequest> taken = new CopyOnWriteArrayList<>();

  private final List<Account> accounts = new CopyOnWriteArrayList<>();

  private ControlServer serve(Path stateDir) {
    return new ControlServer(
        stateDir,
        () -> true,
        (request, account, clientWaits) -> {
          if (request.verb() == ControlRequest.Verb.RESET) {
            throw new BadInputException("not latched");
          }
          taken.add(request);
          accounts.add(account);
          return List.of("one", "two");
        },
        notice -> {},
        HostClock.SYSTEM);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 200})
  void aRequestAndItsReplyPassWholeHoweverLongThePath(int nameLength) throws IOException {
    Path stateDir = Files.createDirectory(folder.resolve("s".repeat(nameLength)));
    ControlServer server = serve(stateDir);
    try {
      assertThat(ControlClient.submit(stateDir, REQUEST)).containsExactly("one", "two");
      assertThat(taken).containsExactly(REQUEST);
      assertThatThrownBy(
              () ->
                  ControlClient.submit(
                      stateDir,
                      new ControlRequest(ControlRequest.Verb.RESET, null, "all", "r", null)))
          .isInstanceOf(BadInputException.class)
          .hasMessage("not latched");
      assertThat(
              PosixFilePermissions.toString(
                  Files.getPosixFilePermissions(ControlSocket.in(stateDir))))
          .isEqualTo("rw-------");
    } finally {
      server.close();
    }
    assertThat(stateDir).isEmptyDirectory();
  }

  @Test
  void neitherHalfARequestNorADeletedSocketEndsTheService() throws IOException {
    Path socket = ControlSocket.in(folder);
    ControlServer server = serve(folder);
    try {
      for (byte[] rubble :
          List.of(new byte[0], new byte[] {0, 0, 0, 1, 0}, new byte[] {9, 9, 9, 9})) {
        try (SocketChannel client = SocketChannel.open(StandardProtocolFamily.UNIX)) {
          ControlSocket.reach(socket, client::connect);
          client.write(ByteBuffer.wrap(rubble));
        }
      }
      assertThat(ControlClient.submit(folder, REQUEST)).hasSize(2);

      Files.delete(socket);
      await().atMost(RunningDaemon.PATIENCE).until(() -> Files.exists(socket));
      assertThat(ControlClient.submit(folder, REQUEST)).hasSize(2);
    } finally {
      server.close();
    }
  }

  @Test
  void theAccountComesFromTheSocketWhateverTheClientSays() throws IOException {
    ControlServer server = serve(folder);
    try (SocketChannel client = SocketChannel.open(StandardProtocolFamily.UNIX)) {
      ControlSocket.reach(ControlSocket.in(folder), client::connect);
      ControlSocket.writeRequest(
          REQUEST, "alice", new DataOutputStream(Channels.newOutputStream(client)));
      ControlSocket.readReply(new DataInputStream(Channels.newInputStream(client)));
    } finally {
      server.close();
    }
    assertThat(accounts).containsExactly(new Account(Files.getOwner(folder).getName(), "alice"));
  }
}
