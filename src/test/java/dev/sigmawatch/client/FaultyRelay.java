package dev.sigmawatch.client;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** A bad network on loopback, which passes on what a daemon sends late or damaged. */
final class FaultyRelay implements AutoCloseable {
  private final InetAddress loopback = InetAddress.getByName("127.0.0.1");
  private final ServerSocket port = new ServerSocket(0, 8, loopback);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final int daemonPort;
  private volatile long delayMillis;
  private volatile boolean damaging;

  FaultyRelay(int daemonPort) throws IOException {
    this.daemonPort = daemonPort;
    threads.submit(
        () -> {
          while (true) {
            Socket client = port.accept();
            threads.submit(() -> relay(client));
          }
        });
  }

  int port() {
    return port.getLocalPort();
  }

  void delay(long millis) {
    delayMillis = millis;
  }

  void damage(boolean on) {
    damaging = on;
  }

  private Void relay(Socket client) throws IOException {
    ScheduledExecutorService later = Executors.newSingleThreadScheduledExecutor();
    try (client;
        Socket daemon = new Socket(loopback, daemonPort)) {
      byte[] buffer = new byte[1 << 16];
      for (int count; (count = daemon.getInputStream().read(buffer)) > 0; ) {
        byte[] bytes = Arrays.copyOf(buffer, count);
        if (damaging) {
          bytes[count / 2] ^= 1;
        }
        later.schedule(() -> pass(bytes, client, daemon), delayMillis, TimeUnit.MILLISECONDS);
      }
    } finally {
      later.shutdownNow();
    }
    return null;
  }

  private static Void pass(byte[] bytes, Socket client, Socket daemon) throws IOException {
    try {
      client.getOutputStream().write(bytes);
    } catch (IOException gone) {
      daemon.close();
    }
    return null;
  }

  @Override
  public void close() throws IOException {
    port.close();
    threads.shutdownNow();
  }
}
