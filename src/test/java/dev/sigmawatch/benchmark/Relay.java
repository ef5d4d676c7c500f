package dev.sigmawatch.benchmark;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import dev.sigmawatch.testing.RunningDaemon;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.Objects;
import org.awaitility.Awaitility;

/**
 * RTKLIB's str2str, passing bytes from one connection to another and doing nothing else. Under
 * socket_wrapper its sockets are files in a folder, so it cannot touch the network.
 */
final class Relay implements AutoCloseable {
  private static final int FROM_PORT = 2101;
  private static final int TO_PORT = 2102;

  private final Process process;
  private final SocketChannel upstream;
  private final SocketChannel downstream;

  Relay(Path folder) throws IOException {
    if (!Outcome.ofProgram("env", "LD_PRELOAD=libsocket_wrapper.so", "true").err().isEmpty()) {
      Needs.missing("the library libsocket_wrapper.so");
    }
    ProcessBuilder builder =
        new ProcessBuilder(
            Needs.program("str2str").toString(),
            "-s",
            "0", // never time out
            "-in",
            "tcpcli://127.0.0.1:" + FROM_PORT,
            "-out",
            "tcpcli://127.0.0.1:" + TO_PORT);
    builder.environment().put("LD_PRELOAD", "libsocket_wrapper.so");
    builder.environment().put("SOCKET_WRAPPER_DIR", folder.toString());
    builder.environment().put("SOCKET_WRAPPER_MTU", "32768");
    try (ServerSocketChannel from = listen(folder, FROM_PORT);
        ServerSocketChannel to = listen(folder, TO_PORT)) {
      process = builder.redirectErrorStream(true).redirectOutput(Redirect.DISCARD).start();
      upstream = accept(from);
      downstream = accept(to);
    }
  }

  /** The file by which socket_wrapper knows a TCP port of 127.0.0.1. */
  private static ServerSocketChannel listen(Path folder, int port) throws IOException {
    Path file = folder.resolve(Text.format("T01%04X", port));
    return ServerSocketChannel.open(StandardProtocolFamily.UNIX)
        .bind(UnixDomainSocketAddress.of(file));
  }

  private static SocketChannel accept(ServerSocketChannel server) throws IOException {
    server.configureBlocking(false);
    return Awaitility.await()
        .atMost(RunningDaemon.PATIENCE)
        .until(server::accept, Objects::nonNull);
  }

  /** From the write until the last byte has come back. */
  double passMillis(byte[] bytes) throws IOException {
    ByteBuffer back = ByteBuffer.allocate(bytes.length);
    long startNanos = System.nanoTime();
    upstream.write(ByteBuffer.wrap(bytes));
    while (back.hasRemaining()) {
      if (downstream.read(back) < 0) {
        throw new IOException("str2str has ended");
      }
    }
    return (System.nanoTime() - startNanos) / 1e6;
  }

  @Override
  public void close() throws IOException, InterruptedException {
    process.destroyForcibly().waitFor();
    upstream.close();
    downstream.close();
  }
}
