package dev.sigmawatch.cli;

import dev.sigmawatch.config.ListenAddress;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.FaultTarget;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Writes or serves the bytes of a simulated station. */
@Command(
    name = "simulate",
    description = "Simulates a receiver, and writes its RTCM3 or UBX or serves it on a TCP port.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExamples:",
      "  sigmawatch simulate --out hour.rtcm3 --fault C01:nominal=3@600",
      "  sigmawatch simulate --format ubx --systems GE --duration 600 --out - | sigmawatch replay -",
      "  sigmawatch simulate --listen 127.0.0.1:2101 & sigmawatch run --source tcp://127.0.0.1:2101"
    })
final class SimulateCommand implements Callable<Integer> {
  private static final int DEFAULT_FILE_SECONDS = 3600;

  @Spec private CommandSpec spec;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The file to write, or - for standard output.")
  private @Nullable Path out;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "Serve the bytes on this port instead, paced like a receiver.")
  private @Nullable String listen;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "rtcm3 (MSM7, the default), msm4 or ubx.")
  private StreamFormat format = StreamFormat.RTCM3;

  @Option(
      names = "--duration",
      paramLabel = "DURATION",
      converter = Converters.Seconds.class,
      description = "Of simulated time, as 600, 90m or 7d (default: endless when paced, else 1h).")
  private @Nullable Double duration;

  @Option(
      names = "--speed",
      paramLabel = "FACTOR",
      description =
          "Pace the output at so many simulated seconds a second (default: 1 with --listen, else unpaced).")
  private @Nullable Double speed;

  @Option(names = "--no-orbits", description = "Send no ephemerides, like most low-cost bases.")
  private boolean noOrbits;

  @Mixin private ScenarioOptions station;

  /** Writes or sends the stream's next epoch. */
  private interface Sink {
    void take(SimulatedStream stream) throws IOException;
  }

  @Override
  public Integer call() throws InterruptedException {
    if ((out == null) == (listen == null)) {
      throw new BadInputException(
          "give either --out FILE (- for standard output) or --listen HOST:PORT");
    }
    double seconds =
        duration != null
            ? ScenarioOptions.within("--duration", duration, 0.001, 1e9)
            : isPaced() ? Double.POSITIVE_INFINITY : DEFAULT_FILE_SECONDS;
    double pace = speed == null ? 1 : ScenarioOptions.within("--speed", speed, 0.01, 1e6);
    Simulator simulator = new Simulator(station.scenario(isPaced()));
    if (out != null) {
      write(out, simulator, seconds, pace);
    } else if (listen != null) {
      serve(ListenAddress.parse(listen), simulator, seconds, pace);
    }
    return 0;
  }

  private boolean isPaced() {
    return listen != null || speed != null;
  }

  private void write(Path file, Simulator simulator, double seconds, double pace)
      throws InterruptedException {
    boolean standard = file.toString().equals("-");
    try (OutputStream bytes =
        new BufferedOutputStream(
            standard ? new FileOutputStream(FileDescriptor.out) : Files.newOutputStream(file),
            1 << 16)) {
      play(
          simulator,
          seconds,
          pace,
          stream -> {
            bytes.write(stream.next());
            if (isPaced()) {
              bytes.flush();
            }
          });
    } catch (IOException e) {
      throw BadInputException.cannot("write", standard ? "standard output" : file, e);
    }
  }

  private void serve(ListenAddress address, Simulator simulator, double seconds, double pace)
      throws InterruptedException {
    try (FeedServer server = new FeedServer(address)) {
      tell("Serving on tcp://" + new ListenAddress(address.host(), server.port()));
      play(
          simulator,
          seconds,
          pace,
          stream -> {
            if (server.admit()) {
              stream.repeatSoon();
            }
            server.send(stream.next());
          });
    } catch (IOException e) {
      throw BadInputException.cannot("serve on", address, e);
    }
  }

  private void play(Simulator simulator, double seconds, double pace, Sink sink)
      throws IOException, InterruptedException {
    SimulatedStream stream = new SimulatedStream(simulator, format);
    if (noOrbits) {
      stream.withoutOrbits();
    }
    tell("From " + simulator.time() + ", tracking " + names(simulator.highestFor(0)));
    List<Fault> pendingFaults = new ArrayList<>(station.faults());
    // A start within 2 s of now is aligned to the host clock, so no epoch is sent before its time.
    double leadSeconds = simulator.time().secondsSince(GpsTime.ofUtc(Instant.now()));
    long originNanos =
        System.nanoTime() + (Math.abs(leadSeconds) <= 2 ? (long) (leadSeconds * 1e9) : 0);
    try (Progress progress = new Progress("Simulating")) {
      while (simulator.elapsedSeconds() < seconds) {
        double elapsedSeconds = simulator.elapsedSeconds();
        if (isPaced()) {
          TimeUnit.NANOSECONDS.sleep(
              originNanos + (long) (elapsedSeconds / pace * 1e9) - System.nanoTime());
        } else {
          progress.accept(elapsedSeconds / seconds);
        }
        pendingFaults.removeIf(fault -> hasBegun(fault, simulator));
        sink.take(stream);
      }
    }
    pendingFaults.forEach(
        fault ->
            tell("Warning: the fault " + fault + " never began: the output ends before its time"));
  }

  /** Whether the fault has begun. Warns if it begins on a satellite that is not tracked. */
  private boolean hasBegun(Fault fault, Simulator simulator) {
    if (simulator.elapsedSeconds() < fault.startSeconds()) {
      return false;
    }
    List<Satellite> tracked = simulator.highestFor(0);
    for (FaultTarget part : fault.target().parts()) {
      if (tracked.stream().noneMatch(part::contains)) {
        tell(
            Text.format(
                "Warning: %s is not tracked when its fault begins, and shows it only once it is. Tracked then: %s",
                part, names(tracked)));
      }
    }
    return true;
  }

  private static String names(List<Satellite> satellites) {
    return satellites.stream().sorted().map(Satellite::toString).collect(Collectors.joining(" "));
  }

  private void tell(String line) {
    spec.commandLine().getErr().println(line);
    spec.commandLine().getErr().flush();
  }

  /** A receiver's TCP port: every client gets the same bytes, and a slow one is dropped. */
  private static final class FeedServer implements AutoCloseable {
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
}
