package dev.sigmawatch.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.client.FlightRequirements;
import dev.sigmawatch.client.ReferenceClient;
import dev.sigmawatch.client.Usability;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.publish.Tls;
import dev.sigmawatch.source.HostPort;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Connects the reference client to a daemon, and shows the levels and alarms that it accepts. */
@Command(
    name = "watch",
    description = {
      "Shows a running daemon's protection levels and alarms, as a guidance computer sees them.",
      "Checks the sequence, CRC and expiry of every line, and reconnects until stopped."
    },
    footer = {"%nExample:", "  sigmawatch watch 127.0.0.1:5640 --station ref1"},
    sortOptions = false)
final class WatchCommand implements Callable<Integer> {
  private static final int DEFAULT_PORT = 5640;
  private static final int CONNECT_MILLIS = 10_000;
  private static final int RETRY_MILLIS = 1_000;
  private static final int EXPIRY_CHECK_MILLIS = 50;

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "HOST:PORT",
      arity = "0..1",
      description = "The guidance port (default: ${DEFAULT-VALUE}).")
  private String address = "127.0.0.1:" + DEFAULT_PORT;

  @Option(names = "--station", paramLabel = "ID", description = "Only this station. Repeatable.")
  private List<String> stations = new ArrayList<>();

  @Option(
      names = "--satellites",
      paramLabel = "ID",
      split = ",",
      description = "Show the levels for a receiver that has only these, such as G05,G07,E12.")
  private List<String> satellites = new ArrayList<>();

  @Option(
      names = "--flight",
      description =
          "Also require live, assured data, the default risks, and time tags that fit this host's clock.")
  private boolean flight;

  @Option(names = "--case-id", paramLabel = "ID", description = "Accept only this case id.")
  private @Nullable String caseId;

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

  private boolean helloReceived;
  private boolean anyHelloReceived;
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
    ReferenceClient client =
        flight
            ? ReferenceClient.forFlight(FlightRequirements.PAPER)
            : ReferenceClient.notForFlight();
    client.pinCase(caseId);
    WatchDisplay display =
        new WatchDisplay(
            client,
            ownSatellites(),
            spec.commandLine().getOut(),
            spec.commandLine().getColorScheme().ansi());
    while (!outputClosed()) {
      IOException failure = null;
      try (Socket plain = new Socket()) {
        plain.connect(new InetSocketAddress(daemon.host(), daemon.port()), CONNECT_MILLIS);
        plain.setSoTimeout(CONNECT_MILLIS);
        follow(tls == null ? plain : tls.secure(plain, daemon.host()), client, display);
      } catch (IOException e) {
        failure = e;
      }
      client.disconnected();
      display.disconnected();
      report(daemon, failure, display);
      if (noReconnect) {
        return failure == null ? ExitCode.OK : ExitCode.SOFTWARE;
      }
      Thread.sleep(RETRY_MILLIS);
    }
    return ExitCode.OK;
  }

  private Set<String> ownSatellites() {
    Set<String> own = new HashSet<>();
    for (String name : satellites) {
      Satellite satellite = Satellite.parse(name.strip());
      if (satellite == null) {
        throw new BadInputException(
            "--satellites takes ids such as G05,G07,E12, not " + Text.printable(name));
      }
      own.add(satellite.toString());
    }
    return own;
  }

  /** Returns when the daemon closes the connection, or nobody reads the output any more. */
  private void follow(Socket socket, ReferenceClient client, WatchDisplay display)
      throws IOException {
    socket.setSoTimeout(EXPIRY_CHECK_MILLIS);
    client.connected(WatchDisplay.nowMillis());
    byte[] buffer = new byte[16 << 10];
    helloReceived = false;
    boolean subscribed = false;
    for (int count = 0; count >= 0 && !outputClosed(); count = read(socket, buffer)) {
      client.feed(
          ByteBuffer.wrap(buffer, 0, count),
          WatchDisplay.nowMillis(),
          message -> take(message, display));
      if (helloReceived && !subscribed) {
        subscribed = true;
        subscribe(socket);
      }
      if (client.link(WatchDisplay.nowMillis()) == Usability.SILENT) {
        throw new IOException(
            Text.format(
                "nothing came for %d s%s",
                client.silenceMillis() / 1000,
                helloReceived ? "" : " (a port with TLS needs --tls)"));
      }
      display.expire();
    }
    if (!helloReceived && !outputClosed()) {
      throw new IOException(
          "closed without a hello (check guidance.allow, guidance.max_clients and --tls)");
    }
  }

  /** Returns 0 after a read timeout, so that the caller can check for expired statuses. */
  private static int read(Socket socket, byte[] buffer) throws IOException {
    try {
      return socket.getInputStream().read(buffer);
    } catch (SocketTimeoutException quiet) {
      return 0;
    }
  }

  private void take(JsonNode message, WatchDisplay display) {
    if (message.path("seq").asLong() == 0) {
      requireStations(message);
      helloReceived = true;
      anyHelloReceived = true;
      lastProblem = "";
    }
    JsonNode station = message.get("station");
    // Other stations' lines may be on their way before the subscription arrives.
    if (station == null || stations.isEmpty() || stations.contains(station.asText())) {
      display.show(message);
    }
  }

  private void requireStations(JsonNode hello) {
    List<String> known = hello.path("stations").valueStream().map(JsonNode::asText).toList();
    for (String station : stations) {
      if (!known.contains(station)) {
        throw new BadInputException(
            Text.format(
                "the daemon has no station %s; it has %s%s",
                station,
                String.join(", ", known.subList(0, Math.min(known.size(), 10))),
                known.size() > 10 ? " and more" : ""));
      }
    }
  }

  private void subscribe(Socket socket) throws IOException {
    if (!stations.isEmpty()) {
      JsonWriter request = new JsonWriter(64).beginObject().name("subscribe").beginArray();
      stations.forEach(request::text);
      socket
          .getOutputStream()
          .write((request.endArray().endObject() + "\n").getBytes(StandardCharsets.UTF_8));
    }
  }

  /** Says why the connection ended, or refuses to go on when trying again cannot help. */
  private void report(HostPort daemon, @Nullable IOException failure, WatchDisplay display) {
    String problem = failure == null ? "the daemon closed the connection" : describe(failure);
    boolean permanent =
        noReconnect
            || failure instanceof SSLException
            || failure instanceof UnknownHostException
            || failure instanceof ProtocolException;
    if (!anyHelloReceived && permanent) {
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
}
