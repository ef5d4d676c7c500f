package dev.sigmawatch.control;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Version;
import dev.sigmawatch.store.Account;
import java.io.Closeable;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Where the control socket is, and what passes through it: one request and one reply for each
 * connection, as {@link DataOutput} writes them.
 *
 * <pre>
 * request: version | verb | station, or "" | target | reason | milliseconds, or 0
 *          | SUDO_USER, or "" (from version 2)
 * reply:   done | count | lines; if it was not done, the one line says why
 * </pre>
 */
final class ControlSocket {
  private static final int VERSION = 2;

  /** A little under what the address of a Unix socket holds. */
  private static final int MAX_PATH_BYTES = 100;

  /** A bind or a connect. */
  interface Use {
    void at(UnixDomainSocketAddress address) throws IOException;
  }

  /** A request, and who sent it. */
  record Received(ControlRequest request, Account account) {}

  private ControlSocket() {}

  static Path in(Path stateDir) {
    return stateDir.toAbsolutePath().resolve("control.sock");
  }

  /** A path that is too long for an address is reached through a short link to its folder. */
  static void reach(Path socket, Use use) throws IOException {
    if (socket.toString().getBytes(StandardCharsets.UTF_8).length <= MAX_PATH_BYTES) {
      use.at(UnixDomainSocketAddress.of(socket));
      return;
    }
    Path temporary = Files.createTempDirectory("sigmawatch");
    Path link = temporary.resolve("s");
    try {
      Files.createSymbolicLink(link, socket.resolveSibling(""));
      use.at(UnixDomainSocketAddress.of(link.resolve(socket.getFileName())));
    } finally {
      Files.deleteIfExists(link);
      Files.delete(temporary);
    }
  }

  static void writeRequest(ControlRequest request, String sudoUser, DataOutput out)
      throws IOException {
    out.writeInt(VERSION);
    out.writeUTF(request.verb().name());
    out.writeUTF(Objects.requireNonNullElse(request.station(), ""));
    out.writeUTF(request.target());
    out.writeUTF(request.reason());
    out.writeLong(request.duration() == null ? 0 : request.duration().toMillis());
    out.writeUTF(sudoUser);
  }

  /** {@code peer} is the client's account, from the socket's credentials. */
  static Received readRequest(DataInput in, String peer) throws IOException {
    int version = in.readInt();
    String verb = version >= 1 && version <= VERSION ? in.readUTF() : "";
    ControlRequest.Verb known =
        Arrays.stream(ControlRequest.Verb.values())
            .filter(one -> one.name().equals(verb))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the running daemon, release "
                            + Version.CURRENT
                            + ", does not know this request; restart it after an upgrade"));
    String station = in.readUTF();
    String target = in.readUTF();
    String reason = in.readUTF();
    long millis = in.readLong();
    Account account = new Account(peer, version >= 2 ? in.readUTF() : null);
    return new Received(
        new ControlRequest(
            known,
            station.isEmpty() ? null : station,
            target,
            reason,
            millis == 0 ? null : Duration.ofMillis(millis)),
        account);
  }

  static void writeReply(boolean done, List<String> lines, DataOutput out) throws IOException {
    out.writeBoolean(done);
    out.writeInt(lines.size());
    for (String line : lines) {
      out.writeUTF(line);
    }
  }

  /** Throws the daemon's refusal as a {@link BadInputException}. */
  static List<String> readReply(DataInput in) throws IOException {
    boolean done = in.readBoolean();
    List<String> lines = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      lines.add(in.readUTF());
    }
    if (!done) {
      throw new BadInputException(String.join(" ", lines));
    }
    return lines;
  }

  /** Also ends a read that is blocked on the channel. */
  static void close(Closeable channel) {
    try {
      channel.close();
    } catch (IOException e) {
      // Nothing more was to be read or written.
    }
  }
}
