package dev.sigmawatch.benchmark;

import dev.sigmawatch.format.Bits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** NTRIP clients of the relay, read by one thread. */
final class Rovers implements AutoCloseable {
  private static final String REQUEST = "GET /s0 HTTP/1.0\r\nUser-Agent: NTRIP benchmark\r\n\r\n";
  private static final int GPS_MSM7 = 1077;

  private final Selector selector = Selector.open();
  private final List<SocketChannel> sockets = new ArrayList<>();
  private final Map<Long, Integer> deliveries = new HashMap<>();
  private final Arrivals arrivals;
  private final Thread reader = new Thread(this::read, "rovers");
  private volatile boolean closing;

  /** Told when the last client has had the last byte of an epoch. */
  interface Arrivals {
    void onEpoch(double secondsOfWeek, long arrivalNanos);
  }

  private static final class Rover {
    final ByteBuffer bytes = ByteBuffer.allocate(1 << 15);
    long millisOfWeek;
  }

  Rovers(int port, int count, Arrivals arrivals) throws IOException {
    this.arrivals = arrivals;
    for (int index = 0; index < count; index++) {
      SocketChannel socket =
          SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      sockets.add(socket);
      socket.write(StandardCharsets.US_ASCII.encode(REQUEST));
      socket.configureBlocking(false).register(selector, SelectionKey.OP_READ, new Rover());
    }
    reader.start();
  }

  private void read() {
    try {
      while (!closing) {
        selector.select(this::take);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void take(SelectionKey key) {
    Rover rover = (Rover) key.attachment();
    try {
      if (((SocketChannel) key.channel()).read(rover.bytes) < 0) {
        key.cancel();
      }
    } catch (IOException dropped) {
      key.cancel(); // Its epochs then count as lost.
    }
    byte[] bytes = rover.bytes.array();
    int at = 0;
    while (at + 3 <= rover.bytes.position()) {
      boolean frame = bytes[at] == (byte) 0xD3;
      int length = frame ? 6 + (int) Bits.unsigned(bytes, 8 * at + 14, 10) : 1;
      if (at + length > rover.bytes.position()) {
        break;
      }
      if (frame) {
        onFrame(rover, bytes, 8 * at + 24);
      }
      at += length;
    }
    rover.bytes.flip().position(at).compact();
  }

  private void onFrame(Rover rover, byte[] bytes, int bit) {
    long type = Bits.unsigned(bytes, bit, 12);
    if (type == GPS_MSM7) {
      rover.millisOfWeek = Bits.unsigned(bytes, bit + 24, 30);
    }
    boolean last = type >= GPS_MSM7 && type <= 1127 && Bits.unsigned(bytes, bit + 54, 1) == 0;
    if (last && deliveries.merge(rover.millisOfWeek, 1, Integer::sum) == sockets.size()) {
      arrivals.onEpoch(rover.millisOfWeek / 1000.0, System.nanoTime());
    }
  }

  @Override
  public void close() throws IOException, InterruptedException {
    closing = true;
    selector.wakeup();
    reader.join();
    selector.close();
    for (SocketChannel socket : sockets) {
      socket.close();
    }
  }
}
