package dev.sigmawatch.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.publish.JsonWriter;
import dev.sigmawatch.publish.Tls;
import dev.sigmawatch.publish.guidance.BrokenStreamException;
import dev.sigmawatch.publish.guidance.GuidanceReader;
import dev.sigmawatch.source.HostPort;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The reference guidance client. */
@Command(
    name = "watch",
    description = {
      "Shows a running daemon's protection levels and alarms, as a guidance client sees them.",
      "Checks the sequence, CRC and expiry of every line, and reconnects until stopped."
    },
    footer = {"%nExample:", "  sigmawatch watch 127.0.0.1:5640 --station ref1"},
    sortOptions = false)
final class WatchCommand implements Callable<Integer> {
  private static final int DEFAULT_PORT = 5640;
  private static final int CONNECT_MILLIS = 10_000;
  private static final int RETRY_MILLIS = 1_000;
  private static final int EXPIRY_CHECK_MILLIS = 50;

  /** The daemon sends at least once a second, so a connection this quiet is dead. */
  private static final int SILENCE_SECONDS = 10;

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "HOST:PORT",
      arity = "0..1",
      description = "The guidance port (default: ${DEFAULT-VALUE}).")
  private String address = "127.0.0.1:" + DEFAULT_PORT;

  @Option(names = "--station", paramLabel = "ID", description = "Only this station. Repeatable.")
  private List<String> stations = new ArrayList<>();

  @Option(
      names = "--no-reconnect",
      description =
          "Exit when the connection ends: 0 if the daemon closed it, 1 if it broke or a check failed, 2 if none was made.")
  private boolean noReconnect;

  @Option(names = "--tls", description = "Use TLS. The options below imply it.")
  private boolean useTls;

  @Option(
      names = "--ca-file",
      paramLabel = "PEM",
      description = "Trust this authority in place of the system's.")
  private @Nullable Path caFile;

  @Option(names = "--cert-file", paramLabel = "PEM", description = "The client certificate.")
  private @Nullable Path certFile;

  @Option(names = "--key-file", paramLabel = "PEM", description = "Its PKCS#8 key.")
  private @Nullable Path keyFile;

  private boolean everGreeted;
  private String lastProblem = "";

  @Override
  public Integer call() throws InterruptedException {
    HostPort daemon =
        HostPort.parse(address.matches("\\d+") ? "127.0.0.1:" + address : address, DEFAULT_PORT);
    if (daemon == null) {
      throw new BadInputException(
          "expected the guidance port as HOST:PORT, such as 127.0.0.1:5640");
    }
    if ((certFile == null) != (keyFile == null)) {
      throw new BadInputException("give --cert-file and --key-file together");
    }
    Tls tls =
        useTls || caFile != null || certFile != null
            ? Tls.forClient(caFile, certFile, keyFile)
            : null;
    WatchDisplay display =
        new WatchDisplay(spec.commandLine().getOut(), spec.commandLine().getColorScheme().ansi());
    while (!outputClosed()) {
      IOException failure = null;
      try (Socket plain = new Socket()) {
        plain.connect(new InetSocketAddress(daemon.host(), daemon.port()), CONNECT_MILLIS);
        plain.setSoTimeout(CONNECT_MILLIS);
        follow(tls == null ? plain : tls.secure(plain, daemon.host()), display);
      } catch (IOException e) {
        failure = e;
      }
      display.disconnected();
      report(daemon, failure, display);
      if (noReconnect) {
        return failure == null ? ExitCode.OK : ExitCode.SOFTWARE;
      }
      Thread.sleep(RETRY_MILLIS);
    }
    return ExitCode.OK;
  }

  private void follow(Socket socket, WatchDisplay display) throws IOException {
    socket.setSoTimeout(EXPIRY_CHECK_MILLIS);
    GuidanceReader reader = new GuidanceReader(new Ticking(socket.getInputStream(), display));
    JsonNode hello = reader.next();
    if (hello == null) {
      throw new IOException(
          "closed without a hello (check guidance.allow, guidance.max_clients and --tls)");
    }
    subscribe(socket, hello);
    everGreeted = true;
    lastProblem = "";
    for (JsonNode message = hello; message != null && !outputClosed(); message = reader.next()) {
      JsonNode station = message.get("station");
      // Other stations' lines may be on their way before the subscription arrives.
      if (station == null || stations.isEmpty() || stations.contains(station.asText())) {
        display.show(message, System.nanoTime());
      }
    }
  }

  private void subscribe(Socket socket, JsonNode hello) throws IOException {
    if (stations.isEmpty()) {
      return;
    }
    List<String> known = hello.path("stations").valueStream().map(JsonNode::asText).toList();
    JsonWriter request = new JsonWriter(64).beginObject().name("subscribe").beginArray();
    for (String station : stations) {
      if (!known.contains(station)) {
        throw new BadInputException(
            Text.format(
                "the daemon has no station %s; it has %s%s",
                station,
                String.join(", ", known.subList(0, Math.min(known.size(), 10))),
                known.size() > 10 ? " and more" : ""));
      }
      request.text(station);
    }
    socket
        .getOutputStream()
        .write((request.endArray().endObject() + "\n").getBytes(StandardCharsets.UTF_8));
  }

  /** Says why the connection ended, or refuses to go on when trying again cannot help. */
  private void report(HostPort daemon, @Nullable IOException failure, WatchDisplay display) {
    String problem = failure == null ? "the daemon closed the connection" : describe(failure);
    boolean hopeless =
        noReconnect
            || failure instanceof SSLException
            || failure instanceof UnknownHostException
            || failure instanceof BrokenStreamException;
    if (!everGreeted && hopeless) {
      throw new BadInputException(
          Text.format(
              "cannot watch %s: %s. Check that a daemon's guidance port is there, and the TLS options.",
              daemon, problem));
    }
    if (!problem.equals(lastProblem)) {
      display.note(daemon + ": " + problem + (noReconnect ? "" : "; trying again every second"));
    }
    lastProblem = problem;
  }

  private static String describe(IOException failure) {
    if (failure instanceof UnknownHostException) {
      return "unknown host";
    }
    return (failure instanceof SSLException ? "TLS failed: " : "") + Text.cause(failure);
  }

  /** True once the reader of a pipe, such as head, has gone. */
  private boolean outputClosed() {
    return spec.commandLine().getOut().checkError() || System.out.checkError();
  }

  /** Expires statuses while waiting for bytes, and while a line trickles in. */
  private static final class Ticking extends FilterInputStream {
    private final WatchDisplay display;

    Ticking(InputStream socket, WatchDisplay display) {
      super(socket);
      this.display = display;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      long start = System.nanoTime();
      while (System.nanoTime() - start < TimeUnit.SECONDS.toNanos(SILENCE_SECONDS)) {
        display.expire(System.nanoTime());
        try {
          return super.read(buffer, offset, length);
        } catch (SocketTimeoutException quiet) {
          // No failure: the short timeout is there so that expiry times are checked often.
        }
      }
      throw new IOException(
          "nothing came for " + SILENCE_SECONDS + " s (a port with TLS needs --tls)");
    }
  }
}
