package dev.sigmawatch.benchmark;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sigmawatch.gnss.GpsTime;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A guidance client that reads only the head of each status. It shares the processor with the
 * daemon, and parsing 8 MB of JSON a second would slow what it measures.
 */
final class StatusTap implements AutoCloseable {
  /** Told of each status that has a time, on the tap's thread. An available one has no reason. */
  interface Listener {
    void onStatus(int station, GpsTime time, @Nullable String reason, long arrivalNanos);
  }

  private static final int HEAD_BYTES = 256;
  private static final Pattern HEAD =
      Pattern.compile(
          "\\{\"type\":\"status\",\"seq\":\\d+,\"station\":\"s(\\d+)\",\"gps_week\":(\\d+),\"gps_tow_s\":([\\d.]+),.*?\"reason\":(?:null|\"(\\w+)\")");

  private final Socket socket;
  private final Listener listener;
  private final Thread thread = new Thread(this::read, "tap");
  private volatile boolean connected = true;

  /** Expects stations named s0, s1 and so on. */
  StatusTap(int port, Listener listener) throws IOException {
    this.socket = new Socket(InetAddress.getLoopbackAddress(), port);
    this.listener = listener;
    thread.start();
  }

  boolean isConnected() {
    return connected;
  }

  private void read() {
    byte[] bytes = new byte[1 << 20];
    int held = 0;
    try (InputStream in = socket.getInputStream()) {
      for (int count = in.read(bytes);
          count > 0;
          count = in.read(bytes, held, bytes.length - held)) {
        long arrivalNanos = System.nanoTime();
        int start = 0;
        for (int i = held; i < held + count; i++) {
          if (bytes[i] == '\n') {
            onLine(
                new String(bytes, start, Math.min(HEAD_BYTES, i - start), US_ASCII), arrivalNanos);
            start = i + 1;
          }
        }
        held += count - start;
        System.arraycopy(bytes, start, bytes, 0, held);
      }
    } catch (IOException closed) {
      // By us or by the daemon: either way no more lines come.
    } finally {
      connected = false;
    }
  }

  private void onLine(String head, long arrivalNanos) {
    Matcher status = HEAD.matcher(head);
    if (status.lookingAt()) {
      GpsTime time =
          GpsTime.of(Integer.parseInt(status.group(2)), Double.parseDouble(status.group(3)));
      listener.onStatus(Integer.parseInt(status.group(1)), time, status.group(4), arrivalNanos);
    }
  }

  /** When this returns, all that the listener did is visible to the caller. */
  @Override
  public void close() throws IOException, InterruptedException {
    socket.close();
    thread.join();
  }
}
