package dev.sigmawatch.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.format.Decoding;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.orbit.Horizon;
import dev.sigmawatch.publish.RelayState;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StationRelayTest {
  @TempDir Path folder;
  private final StationRelay relay = new StationRelay(Requirement.AVAILABLE);
  private final Simulator simulator = Reports.simulator();
  private final Satellite victim = simulator.highestFor(120).get(0);
  private Reports reports;

  /** Runs the monitor on altered epochs with a configured position, and gives what is relayed. */
  private byte[] relayed(int epochs, boolean wanted, UnaryOperator<Epoch> change)
      throws IOException {
    if (reports == null) {
      reports = new Reports(folder, simulator.position());
      simulator.ephemerides().forEach(orbit -> reports.feed.accept(new EphemerisMessage(orbit)));
    }
    List<byte[]> bytes = new ArrayList<>();
    for (int epoch = 0; epoch < epochs; epoch++) {
      reports.feed.accept(new EpochMessage(change.apply(simulator.next())));
      bytes.add(relay.next(reports.last(), wanted));
    }
    return Decoding.join(bytes);
  }

  private UnaryOperator<Epoch> changing(UnaryOperator<Observation> change) {
    return epoch ->
        epoch.withSatellites(
            epoch.satellites().stream()
                .map(
                    one ->
                        one.satellite() != victim
                            ? one
                            : new SatelliteObservations(
                                victim,
                                one.glonassChannel(),
                                one.observations().stream().map(change).toList()))
                .toList());
  }

  private List<Observation> ofVictim(Epoch epoch) {
    return epoch.satellites().stream()
        .filter(one -> one.satellite() == victim)
        .flatMap(one -> one.observations().stream())
        .toList();
  }

  @Test
  void anEpochIsSentOnceAndNeverAfterItWasWithheld() throws IOException {
    relayed(20, true, epoch -> epoch);
    assertThat(relay.state()).isEqualTo(RelayState.SENDING);
    assertThat(relay.next(reports.last().repeated(), true)).isEmpty();

    reports.feed.accept(new EpochMessage(simulator.next()));
    assertThat(Reports.decode(relay.next(reports.last().withdrawn(Reason.LATE_DATA), true)).epochs)
        .isEmpty();
    assertThat(relay.next(reports.last(), true)).isEmpty();
    assertThat(relay.state()).isEqualTo(RelayState.UNAVAILABLE);
  }

  @Test
  void aStationThatIsNotAssuredGivesItsPositionAndOrbitsOnly() throws IOException {
    relayed(20, true, epoch -> epoch);
    StationRelay strict = new StationRelay(Requirement.ASSURED);
    Decoding sent = Reports.decode(strict.next(reports.last(), true));
    assertThat(strict.state()).isEqualTo(RelayState.NOT_ASSURED);
    assertThat(sent.epochs).isEmpty();
    assertThat(sent.positions).hasSize(1);
    assertThat(sent.ephemerides).hasSize(30);
  }

  @Test
  void aSlipThatOnlyTheMonitorSawIsFlaggedAlthoughNobodyListenedThen() throws IOException {
    byte[] before = relayed(30, true, epoch -> epoch);
    // The same number of cycles on both carriers hardly moves the geometry-free phase.
    UnaryOperator<Epoch> slipped = changing(one -> one.withPhase(one.phaseCycles() + 2));
    assertThat(relayed(3, false, slipped)).isEmpty();
    List<Epoch> epochs = Reports.decode(before, relayed(10, true, slipped)).epochs;

    List<Observation> flagged =
        epochs.stream()
            .flatMap(epoch -> epoch.satellites().stream())
            .flatMap(one -> one.observations().stream())
            .filter(Observation::slip)
            .toList();
    assertThat(flagged)
        .hasSize(2)
        .isSubsetOf(epochs.stream().flatMap(epoch -> ofVictim(epoch).stream()).toList());
  }

  @Test
  void theReceiversLockTimeIsKeptAndOtherSignalsAreLeftOut() throws IOException {
    UnaryOperator<Epoch> locked =
        changing(
            one ->
                new Observation(
                    one.signal(), one.codeMeters(), one.phaseCycles(), 40, false, false, 4194.304));
    List<Epoch> epochs =
        Reports.decode(relayed(20, true, epoch -> withThirdSignal(locked.apply(epoch)))).epochs;
    assertThat(ofVictim(epochs.get(epochs.size() - 1)))
        .map(Observation::lockSeconds)
        .containsExactly(4194.304, 4194.304);
  }

  private static Epoch withThirdSignal(Epoch epoch) {
    List<SatelliteObservations> all = new ArrayList<>();
    for (SatelliteObservations one : epoch.satellites()) {
      List<Observation> signals = new ArrayList<>(one.observations());
      signals.add(
          new Observation(
              Signal.of("1X"), signals.get(0).codeMeters(), Double.NaN, 40, false, false));
      all.add(new SatelliteObservations(one.satellite(), one.glonassChannel(), signals));
    }
    return epoch.withSatellites(all);
  }

  @Test
  void aSatelliteWithACarrierWarningIsLeftOut() throws IOException {
    relayed(30, true, epoch -> epoch);
    simulator.setFaults(List.of(Fault.parse(victim + ":carrier=0.03@0")));
    int warned = 0;
    for (int step = 0; step < 60; step++) {
      List<Epoch> epochs = Reports.decode(relayed(1, true, epoch -> epoch)).epochs;
      SatelliteReport one =
          reports.last().satellites().stream()
              .filter(any -> any.satellite() == victim)
              .findAny()
              .orElseThrow();
      if (one.state() == SatelliteState.OK
          && one.readings().stream()
              .anyMatch(
                  reading -> reading.isWarning() && reading.kind().name().equals("carrier"))) {
        warned++;
        assertThat(ofVictim(epochs.get(0))).isEmpty();
      }
    }
    assertThat(warned).isPositive();
  }

  @Test
  void aTimeTagBetweenMillisecondsKeepsTheTimeOfTransmission() throws IOException {
    List<Epoch> epochs =
        Reports.decode(
                relayed(
                    20,
                    true,
                    epoch ->
                        new Epoch(
                            epoch.time().plusSeconds(2e-6),
                            epoch.satellites(),
                            false,
                            epoch.smoothing())))
            .epochs;
    SatelliteObservations given =
        reports.last().satellites().stream()
            .filter(any -> any.satellite() == victim)
            .findAny()
            .orElseThrow()
            .observed();
    double earlierMeters = 2e-6 * Signal.SPEED_OF_LIGHT_METERS_PER_SECOND;
    assertThat(ofVictim(epochs.get(epochs.size() - 1)))
        .hasSize(2)
        .allSatisfy(
            sent -> {
              Observation original = given.find(sent.signal());
              assertThat(sent.codeMeters())
                  .isCloseTo(original.codeMeters() - earlierMeters, within(0.001));
              assertThat(sent.phaseCycles())
                  .isCloseTo(
                      original.phaseCycles()
                          - earlierMeters / given.wavelengthMeters(sent.signal()),
                      within(0.002));
            });
  }

  private Decoding relayedFrom(StreamFormat format, Ecef configured) throws IOException {
    reports = new Reports(folder, configured).of(new SimulatedStream(simulator, format), 40);
    return Reports.decode(
        Decoding.join(reports.all.stream().map(report -> relay.next(report, true)).toList()));
  }

  @Test
  void aConfiguredPositionReplacesTheStreams() throws IOException {
    Ecef configured = new Horizon(simulator.position()).moved(new Enu(3, 0, 0));
    Decoding sent = relayedFrom(StreamFormat.RTCM3, configured);
    assertThat(sent.epochs).isNotEmpty();
    assertThat(sent.positions).isNotEmpty().allMatch(one -> one.distanceMeters(configured) < 1e-4);
  }

  @Test
  void aPositionThatThePseudorangesContradictIsNotSent() throws IOException {
    Decoding sent =
        relayedFrom(
            StreamFormat.RTCM3, new Horizon(simulator.position()).moved(new Enu(5000, 0, 0)));
    assertThat(sent.epochs).isEmpty();
    assertThat(Reports.decode(relay.greeting()).positions).isEmpty();
  }

  @Test
  void aReceiversOwnFixIsNoPositionForCorrections() throws IOException {
    Decoding sent = relayedFrom(StreamFormat.UBX, null);
    assertThat(relay.state()).isEqualTo(RelayState.NO_POSITION);
    assertThat(sent.epochs).isEmpty();
    assertThat(sent.positions).isEmpty();
  }
}
