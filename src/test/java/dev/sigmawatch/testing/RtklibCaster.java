package dev.sigmawatch.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * RTKLIB's caster, reachable on loopback only. Whatever host it is given, str2str listens on every
 * interface. Under socket_wrapper its sockets are files in a folder instead, and two relays lead to
 * them from a loopback port.
 */
public final class RtklibCaster implements AutoCloseable {
  private static final int INNER_PORT = 2101;

  private final Path folder;
  private final int port;
  private final List<Process> processes = new ArrayList<>();

  /** Starts the relays, with their sockets in the folder. */
  public RtklibCaster(Path folder) throws IOException {
    this.folder = folder;
    String socat = Needs.program("socat").toString();
    if (!Outcome.ofProgram("env", "LD_PRELOAD=libsocket_wrapper.so", "true").err().isEmpty()) {
      Needs.missing("the library libsocket_wrapper.so");
    }
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path bridge = folder.resolve("bridge");
    launch(confined(socat, "UNIX-LISTEN:" + bridge + ",fork", "TCP4:127.0.0.1:" + INNER_PORT));
    String listen = "TCP4-LISTEN:" + port + ",bind=127.0.0.1,reuseaddr,nodelay,fork";
    launch(new ProcessBuilder(socat, listen, "UNIX-CONNECT:" + bridge));
  }

  public int port() {
    return port;
  }

  /** Starts str2str, which serves what is written to its standard input. */
  public Process start(String login, String mountpoint) throws IOException {
    String output = "ntripc://" + login + "@:" + INNER_PORT + "/" + mountpoint;
    return launch(confined(Needs.program("str2str").toString(), "-out", output));
  }

  /** Starts str2str as a client of a caster on a loopback port, and has it write to a file. */
  public Process fetch(String login, int casterPort, String mountpoint, Path file)
      throws IOException {
    String socat = Needs.program("socat").toString();
    Path bridge = folder.resolve("client-bridge");
    launch(
        new ProcessBuilder(
            socat, "UNIX-LISTEN:" + bridge + ",fork", "TCP4:127.0.0.1:" + casterPort));
    launch(
        confined(
            socat,
            "TCP4-LISTEN:" + (INNER_PORT + 1) + ",bind=127.0.0.1,fork",
            "UNIX-CONNECT:" + bridge));
    String input = "ntrip://" + login + "@127.0.0.1:" + (INNER_PORT + 1) + "/" + mountpoint;
    return launch(
        confined(
            Needs.program("str2str").toString(),
            "-r",
            "300",
            "-s",
            "0",
            "-in",
            input,
            "-out",
            "file://" + file));
  }

  public static void stop(Process process) {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }

  private ProcessBuilder confined(String... command) {
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put("LD_PRELOAD", "libsocket_wrapper.so");
    builder.environment().put("SOCKET_WRAPPER_DIR", folder.toString());
    // A write above this size is cut short, which str2str takes for a lost client.
    builder.environment().put("SOCKET_WRAPPER_MTU", "32768");
    return builder;
  }

  private Process launch(ProcessBuilder builder) throws IOException {
    Process process =
        builder.redirectErrorStream(true).redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
    processes.add(process);
    return process;
  }

  @Override
  public void close() {
    processes.forEach(RtklibCaster::stop);
  }
}
