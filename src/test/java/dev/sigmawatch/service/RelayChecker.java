package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.Decoding;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusObserver;
import dev.sigmawatch.relay.Requirement;
import dev.sigmawatch.relay.StationRelay;
import dev.sigmawatch.testing.SimulatedClock;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** Relays a station's statuses, decodes the result, and holds each epoch against its status. */
final class RelayChecker implements StatusObserver {
  private final SimulatedClock clock;
  private final Requirement requirement;
  private final Consumer<String> count;
  private StationRelay relay;
  private GpsTime lastTime;

  RelayChecker(SimulatedClock clock, Requirement requirement, Consumer<String> count) {
    this.clock = clock;
    this.requirement = requirement;
    this.count = count;
    onRestart();
  }

  void onRestart() {
    relay = new StationRelay(requirement);
    lastTime = null;
  }

  @Override
  public void onStatus(StationStatus status) {
    StationReport report = status.reportAt(clock.nanos());
    byte[] bytes = relay.next(report, true);
    boolean repeated = Objects.equals(report.time(), lastTime);
    lastTime = report.time();
    if (bytes.length == 0) {
      return;
    }
    assertThat(repeated).as("a repeated status was relayed").isFalse();
    Decoding sent =
        new Decoding(DecoderOptions.forRecording(lastTime.toCalendar().toLocalDate(), Decoding.NOW))
            .feed(bytes)
            .end();
    List<Satellite> ok =
        report.satellites().stream()
            .filter(one -> one.state() == SatelliteState.OK)
            .map(SatelliteReport::satellite)
            .toList();
    for (Epoch epoch : sent.epochs) {
      assertThat(report.available()).isTrue();
      assertThat(requirement == Requirement.AVAILABLE || report.notAssured().isEmpty()).isTrue();
      assertThat(epoch.time().secondsOfWeek()).isEqualTo(lastTime.secondsOfWeek());
      assertThat(
              ok.containsAll(
                  epoch.satellites().stream().map(SatelliteObservations::satellite).toList()))
          .as("only ok satellites are relayed")
          .isTrue();
      count.accept(report.alarms().isEmpty() ? "relayed" : "relayed during an alarm");
    }
  }
}
