package dev.sigmawatch.cli;

import dev.sigmawatch.config.ListenAddress;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;

/** A receiver's TCP port: every client gets the same bytes, and a slow one is dropped. */
final class FeedServer implements AutoCloseable {
  private static final int MAX_CLIENTS = 64;

  private final ServerSocketChannel server;
  private final List<SocketChannel> clients = new ArrayList<>();

  FeedServer(ListenAddress address) throws IOException {
    InetSocketAddress resolved = address.resolve();
    server = ServerSocketChannel.open();
    try {
      server.bind(resolved).configureBlocking(false);
    } catch (IOException e) {
      server.close();
      throw new BadInputException(
          "cannot listen on "
              + address
              + ": "
              + Text.cause(e)
              + "; choose another address with --listen",
          e);
    }
  }

  int port() {
    return server.socket().getLocalPort();
  }

  /** Accepts the clients that are waiting, and says whether there were any. */
  boolean admit() throws IOException {
    int before = clients.size();
    for (SocketChannel client = server.accept(); client != null; client = server.accept()) {
      if (clients.size() < MAX_CLIENTS) {
        client.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
        clients.add(client);
      } else {
        client.close();
      }
    }
    return clients.size() > before;
  }

  /** A client that has left, or whose socket buffer is full, is dropped. */
  void send(byte[] bytes) throws IOException {
    for (SocketChannel client : List.copyOf(clients)) {
      if (!takes(client, bytes)) {
        clients.remove(client);
        client.close();
      }
    }
  }

  private static boolean takes(SocketChannel client, byte[] bytes) {
    try {
      return client.write(ByteBuffer.wrap(bytes)) == bytes.length;
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    for (SocketChannel client : clients) {
      client.close();
    }
    server.close();
  }
}
