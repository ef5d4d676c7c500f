package dev.sigmawatch.service;

import static dev.sigmawatch.testing.GuidanceClient.available;
import static dev.sigmawatch.testing.GuidanceClient.reason;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.AttachingConnector;
import com.sun.jdi.connect.Connector;
import dev.sigmawatch.testing.GuidanceClient;
import dev.sigmawatch.testing.RunningDaemon;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stops the jar's processing thread with the JDK's debugger interface. */
class StallIT {
  @Test
  void aStalledProcessingThreadGivesInternalErrorAndEndsTheProcess(@TempDir Path folder)
      throws Exception {
    try (Playback playback = new Playback(folder)) {
      List<String> command = playback.command("");
      command.add(1, "-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,address=127.0.0.1:0");
      try (RunningDaemon daemon = RunningDaemon.start(Map.of(), command)) {
        GuidanceClient client = daemon.connect();
        double last = playback.accept().send(5);
        client.await(available().and(status -> status.get("gps_tow_s").asDouble() == last));
        client.await(status -> status.path("data_age_ms").asInt() > 500);
        // By now the thread holds no lock, as when it hangs in a long computation.
        attach(daemon).allThreads().stream()
            .filter(thread -> thread.name().startsWith("stations"))
            .findFirst()
            .orElseThrow()
            .suspend();

        client.await(reason("internal_error"));
        assertThat(daemon.get("/healthz").status()).isEqualTo(503);
        assertThat(client.untilEnd()).isNotEmpty().allMatch(reason("internal_error"));
        assertThat(daemon.awaitExit()).isOne();
        assertThat(daemon.log()).contains("a processing thread has stood still");
      }
    }
  }

  private static VirtualMachine attach(RunningDaemon daemon) throws Exception {
    Matcher port = Pattern.compile("dt_socket at address: (\\d+)").matcher(daemon.log());
    assertThat(port.find()).isTrue();
    AttachingConnector connector =
        Bootstrap.virtualMachineManager().attachingConnectors().stream()
            .filter(candidate -> candidate.name().equals("com.sun.jdi.SocketAttach"))
            .findFirst()
            .orElseThrow();
    Map<String, Connector.Argument> arguments = connector.defaultArguments();
    arguments.get("hostname").setValue("127.0.0.1");
    arguments.get("port").setValue(port.group(1));
    return connector.attach(arguments);
  }
}
