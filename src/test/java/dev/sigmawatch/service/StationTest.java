package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.LoadedModel;
import dev.sigmawatch.config.OrbitSources;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.StationSetup;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.testing.SimulatedClock;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** A station on the demonstration's receiver, driven by the test's thread. */
class StationTest {
  private final SimulatedClock clock = new SimulatedClock();
  private final Scheduler thread = clock.newScheduler("stations");
  private final DemoReceiver receiver = new DemoReceiver(thread, clock);
  private final IdleSource source = new IdleSource();
  private final List<MonitorEvent> events = new CopyOnWriteArrayList<>();
  private StationStatus last;
  private Runnable beforeEpoch = () -> {};
  private final Station station = station();

  private Station station() {
    Config config = Config.defaults();
    StationPlan demo = DemoReceiver.station();
    DaemonPlan plan =
        new DaemonPlan(
            config,
            Mode.SIMULATED,
            DemoReceiver.DATE,
            config.guidance().listen(),
            config.http().listen(),
            null,
            null,
            OrbitSources.NONE,
            List.of(demo));
    OrbitStore orbits = new OrbitStore();
    PublishingThread publishing = new PublishingThread(1);
    publishing.start(
        new PublishingThread.Output(
            thread,
            status -> {
              last = status;
              events.addAll(status.report().events());
            },
            () -> false));
    RestartablePipeline.Parts pipeline =
        new RestartablePipeline.Parts(
            (model, isLate) ->
                new StationMonitor(
                    StationSetup.forRecording(
                        config.monitor(), config.integrity(), List.of(), null),
                    model,
                    orbits,
                    n -> {}),
            listener ->
                new StreamDecoder(
                    tripping(listener), plan.decoderOptions(new OrbitStore(), orbits, clock.now())),
            null,
            new NoticeLog("", notice -> {}, clock),
            clock,
            false);
    Station built =
        new Station(
            demo,
            plan,
            LoadedModel.DEFAULT,
            new Station.Parts(source, thread, pipeline, null, publishing, null));
    built.start();
    return built;
  }

  private ReceiverListener tripping(ReceiverListener next) {
    return message -> {
      if (message instanceof EpochMessage) {
        beforeEpoch.run();
      }
      next.accept(message);
    };
  }

  private void feed(int epochs, Consumer<StationReport> each) {
    for (int i = 0; i < epochs; i++) {
      byte[] bytes = receiver.nextEpoch();
      source.listener.onBytes(bytes, 0, bytes.length);
      clock.advanceSeconds(1.0 / DemoReceiver.SPEED);
      each.accept(last.report());
    }
  }

  private void feed(int epochs) {
    feed(epochs, report -> {});
  }

  private long count(MonitorEvent.Type type) {
    return events.stream().filter(event -> event.type() == type).count();
  }

  @Test
  void theDemoAlarmsOnTimeAndKeepsAlarmingAndClearingWhileAvailable() {
    feed(11 * DemoReceiver.SPEED);
    Consumer<StationReport> healthy =
        report -> assertThat(report.available() && report.alarms().size() < 8).isTrue();
    feed(14 * DemoReceiver.SPEED, healthy);
    assertThat(count(MonitorEvent.Type.ALARM)).isZero();
    feed(6 * DemoReceiver.SPEED, healthy);
    assertThat(count(MonitorEvent.Type.ALARM)).isOne();

    feed(5 * 3600, healthy);
    assertThat(count(MonitorEvent.Type.ALARM)).isGreaterThanOrEqualTo(5);
    assertThat(count(MonitorEvent.Type.CLEAR)).isPositive();
    assertThat(events).extracting(MonitorEvent::detector).contains("variance", "quiet", "carrier");
  }

  @Test
  void anExceptionGivesInternalErrorAndTheStationComesBackWithItsLatches() {
    feed(32 * DemoReceiver.SPEED);
    List<Satellite> latched = last.report().alarms();
    long frames = last.frames().good();
    beforeEpoch =
        () -> {
          throw new IllegalStateException("thrown by the test");
        };
    feed(1);
    assertThat(last.report().reasons()).containsExactly(Reason.INTERNAL_ERROR);

    beforeEpoch = () -> {};
    // It rests for a second, less the epoch that failed.
    feed(
        DemoReceiver.SPEED - 1,
        report -> assertThat(report.reasons()).contains(Reason.INTERNAL_ERROR));
    feed(60);
    station.tick();
    feed(210);
    assertThat(last.report().available()).isTrue();
    assertThat(last.report().alarms()).isNotEmpty().isEqualTo(latched);
    assertThat(last.frames().good()).isGreaterThan(frames + 32 * DemoReceiver.SPEED);
  }

  @Test
  void anErrorWithdrawsTheStationAndGoesToTheHandlerThatEndsTheProcess() throws Exception {
    feed(210);
    Error error = new OutOfMemoryError("thrown by the test");
    beforeEpoch =
        () -> {
          throw error;
        };
    List<Throwable> crashes = new CopyOnWriteArrayList<>();
    Thread processing = new Thread(() -> feed(1));
    processing.setUncaughtExceptionHandler((crashed, failure) -> crashes.add(failure));
    processing.start();
    processing.join();

    assertThat(crashes).containsExactly(error);
    assertThat(last.report().reasons()).containsExactly(Reason.INTERNAL_ERROR);
  }
}
