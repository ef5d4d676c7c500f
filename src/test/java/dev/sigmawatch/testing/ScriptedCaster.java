package dev.sigmawatch.testing;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ServerSocketFactory;

/**
 * A caster or TCP server on loopback that does only what the test tells it, on the test's thread:
 * {@code caster.accept().answer(ICY).send(bytes)}. To stall, send nothing.
 */
public final class ScriptedCaster implements AutoCloseable {
  public static final String ICY = "ICY 200 OK\r\n";
  public static final String CHUNKED =
      "HTTP/1.1 200 OK\r\nContent-Type: gnss/data\r\nTransfer-Encoding: chunked\r\n\r\n";
  public static final String UNAUTHORIZED =
      "HTTP/1.1 401 Unauthorized\r\nWWW-Authenticate: Basic realm=\"/BASE\"\r\n\r\n";
  public static final String SOURCE_TABLE =
      "SOURCETABLE 200 OK\r\nContent-Type: text/plain\r\n\r\n"
          + "STR;OTHER;Elsewhere;RTCM 3.3;;2;GPS;;;0;0;0;0;;none;B;N;0;\r\nENDSOURCETABLE\r\n";

  private static final int PATIENCE_MILLIS = 120_000;

  private final ServerSocket server;
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();

  public ScriptedCaster() throws IOException {
    this(ServerSocketFactory.getDefault());
  }

  /** With an SSL factory it speaks TLS. */
  public ScriptedCaster(ServerSocketFactory factory) throws IOException {
    server = factory.createServerSocket(0, 1024, InetAddress.getLoopbackAddress());
  }

  public int port() {
    return server.getLocalPort();
  }

  /** The URI of the mountpoint BASE, without a login. */
  public String uri() {
    return "ntrip://127.0.0.1:" + port() + "/BASE";
  }

  /** Waits for the next connection. */
  public Client accept() throws IOException {
    server.setSoTimeout(PATIENCE_MILLIS);
    Socket socket = server.accept();
    sockets.add(socket);
    socket.setSoTimeout(PATIENCE_MILLIS);
    socket.setTcpNoDelay(true);
    return new Client(socket);
  }

  /** Whether nobody connects within this time. */
  public boolean isLeftAloneFor(int millis) throws IOException {
    server.setSoTimeout(millis);
    try {
      sockets.add(server.accept());
      return false;
    } catch (SocketTimeoutException e) {
      return true;
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  /** The server's end of one connection. */
  public static final class Client {
    private final Socket socket;
    private String request = "";

    private Client(Socket socket) {
      this.socket = socket;
    }

    /** Reads the NTRIP request, then sends the reply. */
    public Client answer(String reply) throws IOException {
      StringBuilder lines = new StringBuilder();
      while (!lines.toString().endsWith("\r\n\r\n")) {
        lines.append(readLine());
      }
      request = lines.toString();
      return send(reply.getBytes(StandardCharsets.ISO_8859_1));
    }

    /** What {@link #answer} read. */
    public String request() {
      return request;
    }

    public InputStream input() throws IOException {
      return socket.getInputStream();
    }

    /** The next line from the client, with its line end. */
    public String readLine() throws IOException {
      InputStream in = socket.getInputStream();
      StringBuilder line = new StringBuilder();
      for (int next = in.read(); next >= 0; next = in.read()) {
        line.append((char) next);
        if (next == '\n') {
          return line.toString();
        }
      }
      throw new IOException("the client closed the connection");
    }

    public Client send(byte[] bytes) {
      try {
        socket.getOutputStream().write(bytes);
        return this;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    /** Sends one chunk of a {@link #CHUNKED} reply. */
    public Client sendChunk(byte[] bytes) {
      send((Integer.toHexString(bytes.length) + "\r\n").getBytes(StandardCharsets.US_ASCII));
      return send(bytes).send(new byte[] {'\r', '\n'});
    }

    public void close() throws IOException {
      socket.close();
    }

    /** Ends the connection with a TCP reset. */
    public void reset() throws IOException {
      socket.setSoLinger(true, 0);
      socket.close();
    }
  }
}
