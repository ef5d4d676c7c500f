package dev.sigmawatch.benchmark;

import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.RunningDaemon;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;

/**
 * RTKLIB's str2str, passing bytes from one loopback connection to another and doing nothing else.
 */
final class Relay implements AutoCloseable {
  private static final int PATIENCE_MILLIS = (int) RunningDaemon.PATIENCE.toMillis();

  private final Process process;
  private final Socket upstream;
  private final Socket downstream;

  Relay() throws IOException {
    try (ServerSocket from = listen();
        ServerSocket to = listen()) {
      process =
          new ProcessBuilder(
                  Needs.program("str2str").toString(),
                  "-s",
                  "0", // never time out
                  "-in",
                  "tcpcli://127.0.0.1:" + from.getLocalPort(),
                  "-out",
                  "tcpcli://127.0.0.1:" + to.getLocalPort())
              .redirectErrorStream(true)
              .redirectOutput(Redirect.DISCARD)
              .start();
      upstream = from.accept();
      upstream.setTcpNoDelay(true);
      downstream = to.accept();
      downstream.setSoTimeout(PATIENCE_MILLIS);
    }
  }

  private static ServerSocket listen() throws IOException {
    ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    server.setSoTimeout(PATIENCE_MILLIS);
    return server;
  }

  /** From the write until the last byte has come back. */
  double passMillis(byte[] bytes) throws IOException {
    downstream.getInputStream().skipNBytes(downstream.getInputStream().available());
    long startNanos = System.nanoTime();
    upstream.getOutputStream().write(bytes);
    downstream.getInputStream().readNBytes(bytes.length);
    return (System.nanoTime() - startNanos) / 1e6;
  }

  @Override
  public void close() throws IOException, InterruptedException {
    process.destroyForcibly().waitFor();
    upstream.close();
    downstream.close();
  }
}
