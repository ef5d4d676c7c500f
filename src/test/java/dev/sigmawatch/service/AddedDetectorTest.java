package dev.sigmawatch.service;

import static dev.sigmawatch.testing.GuidanceClient.type;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.ListenAddress;
import dev.sigmawatch.config.OrbitSources;
import dev.sigmawatch.monitor.detect.SampleTest;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.track.ChannelEpoch;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.store.Journals;
import dev.sigmawatch.testing.GuidanceClient;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A detector that no output code knows, in the daemon with its real ports and state folder. */
class AddedDetectorTest {
  private static final DetectorKind KIND =
      new DetectorKind(
          "trivial",
          DetectorKind.Scope.SATELLITE,
          "trivial_count",
          null,
          true,
          "the trivial monitor");

  @TempDir Path folder;
  private volatile boolean tripping;
  private Listeners listeners;
  private MonitoringService service;
  private List<ProcessingThread> threads;

  /** Once told to, it alarms on the next satellite that it is shown. */
  private final class TrivialDetector implements SampleTest {

    @Override
    public void test(ChannelTrack satellite, ChannelEpoch epoch) {
      if (tripping) {
        tripping = false;
        epoch.latches().alarm(KIND, satellite.satellite(), 7, 5);
      }
    }

    @Override
    public Reading reading() {
      return Reading.of(KIND, 1, 5, false);
    }

    @Override
    public double statistic(ChannelTrack satellite) {
      return 1;
    }
  }

  private GuidanceClient start() {
    ListenAddress anyPort = ListenAddress.parse("127.0.0.1:0");
    DaemonPlan plan =
        new DaemonPlan(
            Config.defaults(),
            Mode.SIMULATED,
            DemoReceiver.DATE,
            anyPort,
            anyPort,
            null,
            folder,
            OrbitSources.NONE,
            List.of(DemoReceiver.station()));
    threads = ProcessingThread.onEventLoops(1, HostClock.SYSTEM);
    Environment environment =
        new Environment(
            HostClock.SYSTEM, count -> threads, notice -> {}, () -> List.of(new TrivialDetector()));
    service = new MonitoringService(plan, folder, environment);
    listeners = new Listeners(plan, environment, service);
    service.start(listeners.output(), () -> {}, why -> {});
    GuidanceClient client = new GuidanceClient(listeners.guidanceAddress().getPort(), () -> "");
    client.await(type("hello"));
    return client;
  }

  @AfterEach
  void stop() {
    service.sendLastStatuses(Reason.SHUTTING_DOWN);
    listeners.close();
    service.close(HostClock.SYSTEM.nanos());
    threads.get(0).loop().parent().shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
  }

  private String metrics() throws IOException {
    URI uri = URI.create("http://127.0.0.1:" + listeners.httpAddress().getPort() + "/metrics");
    try (InputStream in = uri.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  @Test
  void itsAlarmShowsOnEveryOutputAndAfterARestart() throws IOException {
    String satellite;
    try (GuidanceClient client = start()) {
      tripping = true;
      JsonNode alarm = client.await(type("alarm"));
      satellite = alarm.get("satellite").asText();

      assertThat(alarm.get("monitor").asText()).isEqualTo("trivial");
      assertThat(metrics())
          .containsPattern("sigmawatch_alarms_total\\{monitor=\"trivial\",station=\"demo\"} 1")
          .contains("trivial_count");
    }
    stop();
    assertThat(Journals.events(folder, "demo"))
        .extracting(MonitorEvent::detector)
        .containsExactly("trivial");

    try (GuidanceClient client = start()) {
      JsonNode status = client.await(type("status").and(line -> !line.get("satellites").isEmpty()));

      assertThat(status.get("alarms")).extracting(JsonNode::asText).containsExactly(satellite);
      assertThat(status.get("satellites").findValuesAsText("alarm_monitor")).contains("trivial");
    }
  }
}
