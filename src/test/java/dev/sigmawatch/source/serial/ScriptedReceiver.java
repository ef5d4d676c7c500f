package dev.sigmawatch.source.serial;

import static org.awaitility.Awaitility.await;

import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;

/** The far end of a pseudo-terminal. Making one plugs a receiver in, and closing it unplugs it. */
final class ScriptedReceiver implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofSeconds(60);

  /** RAM layer only; RAWX and SFRBX once an epoch on UART1. */
  static final String UART1_REQUEST = "b562068a0e0000010000a5029120013202912001de6b";

  static final String UART1_OFF = "b562068a0e0000010000a5029120003202912000dc64";
  static final String USB_REQUEST = "b562068a0e0000010000a7029120013402912001e289";
  static final byte[] ACK = HexFormat.of().parseHex("b56205010200068a98c1");
  static final byte[] NAK = HexFormat.of().parseHex("b56205000200068a97bc");

  private final Path link;
  private final Process socat;

  ScriptedReceiver(Path link) throws IOException {
    this.link = link;
    socat =
        new ProcessBuilder(Needs.program("socat").toString(), "PTY,rawer,link=" + link, "STDIO")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    await().atMost(PATIENCE).until(() -> Files.exists(link));
  }

  void send(byte[] bytes) {
    try {
      socat.getOutputStream().write(bytes);
      socat.getOutputStream().flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The rate that the host has set. A pseudo-terminal keeps it and ignores it. */
  int baud() {
    Outcome stty = Outcome.ofProgram(Needs.program("stty"), "-F", link, "speed");
    return stty.status() == 0 ? Integer.parseInt(stty.out().strip()) : 0;
  }

  /** How many bytes the host has written that have not been looked at. */
  int unreadBytes() throws IOException {
    return socat.getInputStream().available();
  }

  /** Waits for the next CFG-VALSET, and gives it in hex. Polls of the settings are refused. */
  String nextRequest() throws IOException {
    while (true) {
      String header = take(6);
      String frame = header + take(HexFormat.fromHexDigits(header, 8, 10) + 2);
      if (!frame.startsWith("b562068b")) {
        return frame;
      }
      send(HexFormat.of().parseHex("b56205000200068b98bd"));
    }
  }

  private String take(int length) throws IOException {
    InputStream written = socat.getInputStream();
    await().atMost(PATIENCE).until(() -> written.available() >= length);
    return HexFormat.of().formatHex(written.readNBytes(length));
  }

  @Override
  public void close() {
    socat.destroy();
    socat.onExit().join();
  }
}
