package dev.sigmawatch.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.zip.CRC32;

/**
 * A guidance client that shares no code with the product. It reads on its own thread, keeps every
 * line, and fails the next call after a wrong sequence number or CRC.
 */
public final class GuidanceClient implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Socket socket;
  private final Supplier<String> log;
  private final List<String> lines = new ArrayList<>();
  private int cursor;
  private boolean ended;
  private String fault;

  /**
   * @param log is shown when a wait fails
   */
  public GuidanceClient(int port, Supplier<String> log) {
    this.log = log;
    try {
      socket = new Socket(InetAddress.getLoopbackAddress(), port);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Thread thread = new Thread(this::read, "guidance-reader");
    thread.setDaemon(true);
    thread.start();
  }

  /** Matches a status that is available. */
  public static Predicate<JsonNode> available() {
    return line -> line.path("state").asText().equals("available");
  }

  /** Matches a status whose first reason is this one. */
  public static Predicate<JsonNode> reason(String reason) {
    return line -> line.path("reason").asText().equals(reason);
  }

  public static Predicate<JsonNode> type(String type) {
    return line -> line.path("type").asText().equals(type);
  }

  static ObjectNode parse(String text) {
    try {
      return (ObjectNode) JSON.readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void read() {
    StringBuilder line = new StringBuilder();
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = socket.getInputStream()) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        line.append(new String(buffer, 0, count, StandardCharsets.ISO_8859_1));
        for (int end = line.indexOf("\n"); end >= 0; end = line.indexOf("\n")) {
          take(line.substring(0, end));
          line.delete(0, end + 1);
        }
      }
    } catch (IOException reset) {
      // A killed daemon resets the connection, which is an end like any other.
      line.setLength(0);
    }
    synchronized (this) {
      ended = true;
      notifyAll();
    }
  }

  private synchronized void take(String line) {
    int signed = Math.max(0, line.lastIndexOf(",\"crc\""));
    CRC32 crc = new CRC32();
    crc.update(line.substring(0, signed).getBytes(StandardCharsets.ISO_8859_1));
    String tail = ",\"crc\":\"" + HexFormat.of().toHexDigits((int) crc.getValue()) + "\"}";
    if (fault == null && !(line.endsWith(tail) && line.contains("\"seq\":" + lines.size() + ","))) {
      fault = "wrong sequence number or CRC in line " + lines.size() + ": " + line;
    }
    lines.add(line);
    notifyAll();
  }

  /** The first line that matches, after the one that the last call returned. */
  public JsonNode await(Predicate<JsonNode> wanted) {
    List<JsonNode> passed = until(wanted);
    return passed.get(passed.size() - 1);
  }

  /** As {@link #await}, with the lines that came on the way. */
  public List<JsonNode> until(Predicate<JsonNode> wanted) {
    long deadline = System.nanoTime() + RunningDaemon.PATIENCE.toNanos();
    List<JsonNode> passed = new ArrayList<>();
    String last = "";
    for (String line = next(deadline); line != null; line = next(deadline)) {
      last = line;
      passed.add(parse(line));
      if (wanted.test(passed.get(passed.size() - 1))) {
        return passed;
      }
    }
    throw new AssertionError(
        "no such line came. The last began "
            + last.substring(0, Math.min(300, last.length()))
            + "\n"
            + log.get());
  }

  /** The remaining lines, once the daemon has closed the connection. */
  public List<JsonNode> untilEnd() {
    long deadline = System.nanoTime() + RunningDaemon.PATIENCE.toNanos();
    List<JsonNode> passed = new ArrayList<>();
    for (String line = next(deadline); line != null; line = next(deadline)) {
      passed.add(parse(line));
    }
    if (!hasEnded()) {
      throw new AssertionError("the connection stayed open\n" + log.get());
    }
    return passed;
  }

  /** Null at the end or the deadline. */
  private synchronized String next(long deadline) {
    try {
      while (cursor == lines.size() && !ended && deadline - System.nanoTime() > 0) {
        wait(100);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError(e);
    }
    requireIntact();
    return cursor < lines.size() ? lines.get(cursor++) : null;
  }

  /** Every line so far, as text. */
  public synchronized List<String> text() {
    requireIntact();
    return List.copyOf(lines);
  }

  /** Every line so far. */
  public List<JsonNode> lines() {
    return text().stream().<JsonNode>map(GuidanceClient::parse).toList();
  }

  public synchronized boolean hasEnded() {
    return ended;
  }

  private void requireIntact() {
    if (fault != null) {
      throw new AssertionError(fault);
    }
  }

  /** Sends a line, such as a subscription. */
  public void send(String line) throws IOException {
    socket.getOutputStream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
