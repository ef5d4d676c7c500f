package dev.sigmawatch.source.serial;

import static dev.sigmawatch.source.serial.ScriptedReceiver.ACK;
import static dev.sigmawatch.source.serial.ScriptedReceiver.NAK;
import static dev.sigmawatch.source.serial.ScriptedReceiver.PATIENCE;
import static dev.sigmawatch.source.serial.ScriptedReceiver.UART1_REQUEST;
import static dev.sigmawatch.source.serial.ScriptedReceiver.USB_REQUEST;
import static dev.sigmawatch.testing.GuidanceClient.available;
import static dev.sigmawatch.testing.GuidanceClient.reason;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sigmawatch.testing.GuidanceClient;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import dev.sigmawatch.testing.RunningDaemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The built jar on a pseudo-terminal, with a real recording as the receiver's output. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SerialReceiverIT {
  private static final int BAUD = 460_800;

  @TempDir Path folder;
  private Path link;
  private byte[] beginning;
  private byte[] remainder;

  @BeforeEach
  void cutTheRecordingWithinAFrame() throws IOException {
    link = folder.resolve("usb-u-blox_GNSS_receiver-if00");
    byte[] recording = Files.readAllBytes(Needs.recording("ubx/20230919-114418.ubx"));
    int cut = recording.length * 3 / 4;
    beginning = Arrays.copyOf(recording, cut);
    remainder = Arrays.copyOfRange(recording, cut, recording.length);
  }

  private RunningDaemon run(String options) {
    String source = "serial://" + link + "?baud=" + BAUD + options;
    return RunningDaemon.start(
        "run", "--source", source, "--date", "2023-09-19", "--state-dir", folder.resolve("state"));
  }

  private static void awaitOpened(ScriptedReceiver receiver) {
    await().atMost(PATIENCE).until(() -> receiver.baud() == BAUD);
  }

  @Test
  void monitoringResumesAfterAReplugAndNothingIsWritten() throws IOException {
    try (RunningDaemon daemon = run("")) {
      GuidanceClient client = daemon.connect();
      client.await(reason("no_data"));
      daemon.awaitLog("no such device");

      try (ScriptedReceiver receiver = new ScriptedReceiver(link)) {
        awaitOpened(receiver);
        receiver.send(beginning);
        client.await(reason("warming_up"));
        assertThat(receiver.unreadBytes()).isZero();
      }
      double lastSecond = client.await(reason("no_data")).path("gps_tow_s").asDouble();
      daemon.awaitLog("the port is gone");

      try (ScriptedReceiver receiver = new ScriptedReceiver(link)) {
        awaitOpened(receiver);
        receiver.send(remainder);
        assertThat(client.await(reason("warming_up").or(available())).path("gps_tow_s").asDouble())
            .isGreaterThan(lastSecond);
        assertThat(daemon.terminate()).isZero();
        assertThat(receiver.unreadBytes()).isZero();
      }
      assertThat(daemon.log()).doesNotContain("Exception");
    }
  }

  @Test
  void stoppingBeforeMeasurementsComePutsThePortBack() throws IOException {
    try (ScriptedReceiver receiver = new ScriptedReceiver(link);
        RunningDaemon daemon = run("&configure=true")) {
      assertThat(receiver.nextRequest()).isEqualTo(UART1_REQUEST);
      receiver.send(ACK);
      daemon.awaitLog("the receiver acknowledged CFG-VALSET");
      assertThat(daemon.terminate()).isZero();
      String next = receiver.nextRequest();
      while (next.equals(UART1_REQUEST)) {
        next = receiver.nextRequest();
      }
      assertThat(next).isEqualTo(ScriptedReceiver.UART1_OFF);
    }
  }

  /** A pseudo-terminal has no RS-485 mode, so the test watches for the calls that would set one. */
  @Test
  void theRs485ModeOfAPortIsLeftAlone() throws IOException {
    Path calls = folder.resolve("calls");
    List<Object> command =
        new ArrayList<>(List.of(Needs.program("strace"), "-f", "-e", "trace=ioctl", "-o", calls));
    command.addAll(Outcome.jarCommand("inspect", "serial://" + link + ":" + BAUD, "--seconds", 2));
    try (ScriptedReceiver receiver = new ScriptedReceiver(link)) {
      Outcome.ofProgram(command.toArray());
      assertThat(receiver.unreadBytes()).isZero();
    }
    assertThat(Files.readString(calls)).contains("TCSETS").doesNotContain("RS485");
  }

  @Test
  void setUpIsAcknowledgedThenRepeatedAfterAReplugAndARefusalIsReported() throws IOException {
    try (RunningDaemon daemon = run("&configure=true")) {
      GuidanceClient client = daemon.connect();

      try (ScriptedReceiver receiver = new ScriptedReceiver(link)) {
        assertThat(receiver.nextRequest()).isEqualTo(UART1_REQUEST);
        receiver.send(ACK);
        daemon.awaitLog("the receiver acknowledged CFG-VALSET");
        receiver.send(beginning);
        client.await(reason("warming_up"));
      }
      client.await(reason("no_data"));

      try (ScriptedReceiver receiver = new ScriptedReceiver(link)) {
        assertThat(receiver.nextRequest()).isEqualTo(UART1_REQUEST);
        receiver.send(NAK);
        daemon.awaitLog("the receiver refused (NAK) CFG-VALSET");
        String next = receiver.nextRequest();
        // On a slow machine the first request has been repeated by now.
        while (next.equals(UART1_REQUEST)) {
          next = receiver.nextRequest();
        }
        assertThat(next).isEqualTo(USB_REQUEST);
        receiver.send(remainder);
        client.await(reason("warming_up").or(available()));
      }
    }
  }
}
