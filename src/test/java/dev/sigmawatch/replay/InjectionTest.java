package dev.sigmawatch.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.TestedSample;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.Simulator;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.junit.jupiter.api.Test;

class InjectionTest {
  private static final Replay REPLAY =
      new Replay(
          MonitorSettings.DEFAULTS,
          IntegritySettings.DEFAULTS,
          NoiseModel.DEFAULT,
          null,
          List.of());

  /** Three hours of BeiDou at 30 s, in which C01 never sets. */
  private static Replay.Data station(String... realFaults) {
    return listener -> {
      Simulator simulator =
          new Simulator(
              new Scenario()
                  .intervalSeconds(30)
                  .systems(List.of(Constellation.BEIDOU))
                  .noiseRatio(0.8)
                  .slipsPerHour(0)
                  .faults(Stream.of(realFaults).map(Fault::parse).toList()));
      while (simulator.elapsedSeconds() < 10_800) {
        feed(simulator, listener);
      }
    };
  }

  /** Delivers the position, the orbits and the next epoch, as a decoder would. */
  private static void feed(Simulator simulator, ReceiverListener listener) {
    listener.accept(PositionMessage.stated(simulator.position()));
    simulator.ephemerides().forEach(orbit -> listener.accept(new EphemerisMessage(orbit)));
    listener.accept(new EpochMessage(simulator.next()));
  }

  private static List<ReplayedEpoch> inject(Replay.Data data, String fault) {
    List<ReplayedEpoch> epochs = new ArrayList<>();
    REPLAY.runWithTrueErrors(
        List.of(Fault.parse(fault)), REPLAY.baseline(data), data, epochs::add, notice -> {});
    return epochs;
  }

  private static Detection detection(Replay.Data data, String fault) {
    Detection detection = new Detection(Fault.parse(fault));
    inject(data, fault).forEach(detection::add);
    return detection;
  }

  /** The height error that one metre on C01 causes, by a general least-squares solver. */
  private static double heightPerMeter(ReplayedEpoch epoch) {
    List<SatelliteReport> used =
        epoch.report().satellites().stream()
            .filter(one -> one.state() == SatelliteState.OK)
            .toList();
    double[][] rows = new double[used.size()][];
    double[] errors = new double[used.size()];
    for (int i = 0; i < rows.length; i++) {
      LookAngles to = used.get(i).angles();
      double weight = 1 / used.get(i).sigmaInflatedMeters();
      rows[i] = new double[] {weight * to.east(), weight * to.north(), weight * to.up(), weight};
      errors[i] = used.get(i).satellite().toString().equals("C01") ? weight : 0;
    }
    return new QRDecomposition(MatrixUtils.createRealMatrix(rows))
        .getSolver()
        .solve(new ArrayRealVector(errors))
        .getEntry(2);
  }

  @Test
  void aBiasThatTheMonitorsConstantAbsorbsStaysInTheTrueError() {
    Replay.Data data = station();
    List<ReplayedEpoch> without = inject(data, "C01:step=0@0");
    List<ReplayedEpoch> with = inject(data, "C01:step=2@0");
    for (int i = 100; i < with.size(); i += 20) {
      double before = without.get(i).error().verticalMeters();
      double after = with.get(i).error().verticalMeters();
      double added = Math.abs(2 * heightPerMeter(with.get(i)));
      assertThat(added).isGreaterThan(0.01);
      // The errors are sizes, so the bias either adds to the noise or takes from it.
      assertThat(
              Math.min(
                  Math.abs(before + added - after), Math.abs(Math.abs(before - added) - after)))
          .isLessThan(1e-6);
      assertThat(ReplayedEpoch.asMeasured(with.get(i).report()).error().verticalMeters())
          .isCloseTo(
              ReplayedEpoch.asMeasured(without.get(i).report()).error().verticalMeters(),
              within(1e-6));
    }
  }

  @Test
  void aSinglePassGivesTheErrorThatSolvingEachReportAgainGives() {
    List<ReplayedEpoch> epochs = new ArrayList<>();
    REPLAY.runWithEstimatedErrors(station("C01:step=30@5000"), epochs::add, notice -> {});

    assertThat(epochs)
        .anyMatch(epoch -> epoch.error() == null)
        .anyMatch(epoch -> epoch.errorRatio() > 0.1)
        .allMatch(epoch -> epoch.equals(ReplayedEpoch.asMeasured(epoch.report())));
  }

  /** Three GPS satellites every second, too few for a position, and BeiDou every tenth. */
  private static void deliverAtMixedRates(ReceiverListener listener) {
    Simulator simulator =
        new Simulator(
            new Scenario()
                .intervalSeconds(1)
                .systems(List.of(Constellation.GPS, Constellation.BEIDOU))
                .noiseRatio(0.5)
                .slipsPerHour(0));
    Set<Satellite> three = new HashSet<>();
    while (simulator.elapsedSeconds() < 1500) {
      boolean beidouIsDue = Math.round(simulator.elapsedSeconds()) % 10 == 3;
      feed(
          simulator,
          message -> {
            if (message instanceof EpochMessage found) {
              Epoch whole = found.epoch();
              if (three.isEmpty()) {
                whole.satellites().stream()
                    .map(SatelliteObservations::satellite)
                    .filter(one -> one.constellation() == Constellation.GPS)
                    .limit(3)
                    .forEach(three::add);
              }
              List<SatelliteObservations> sent =
                  whole.satellites().stream()
                      .filter(
                          one ->
                              one.satellite().constellation() == Constellation.GPS
                                  ? three.contains(one.satellite())
                                  : beidouIsDue)
                      .toList();
              listener.accept(
                  new EpochMessage(new Epoch(whole.time(), sent, false, whole.smoothing())));
            } else {
              listener.accept(message);
            }
          });
    }
  }

  private static double[] testedGpsNoiseMeters(List<ReplayedEpoch> epochs) {
    return epochs.stream()
        .flatMap(epoch -> epoch.report().samples().stream())
        .filter(sample -> sample.satellite().constellation() == Constellation.GPS)
        .mapToDouble(TestedSample::noiseMeters)
        .toArray();
  }

  @Test
  void atMixedRatesAnEpochWithoutAReportHasItsOwnNoiseScaled() {
    List<ReplayedEpoch> clean = inject(InjectionTest::deliverAtMixedRates, "G:scale=1@0");
    List<ReplayedEpoch> scaled = inject(InjectionTest::deliverAtMixedRates, "G:scale=1.5@0");

    assertThat(clean).hasSizeLessThan(300);
    assertThat(testedGpsNoiseMeters(scaled))
        .hasSizeGreaterThan(5)
        .containsExactly(
            DoubleStream.of(testedGpsNoiseMeters(clean)).map(meters -> 1.5 * meters).toArray(),
            within(1e-3));
  }

  @Test
  void theStationMonitorOfEachChannelIsADetectionOfItsOwn() {
    StationReport quiet = inject(station(), "all:scale=1@0").get(100).report();
    List<MonitorEvent> alarms =
        Stream.of("station", "smoothed_station")
            .map(
                name -> new MonitorEvent(MonitorEvent.Type.ALARM, quiet.time(), null, name, 40, 30))
            .toList();
    StationReport alarmed =
        new StationReport(
            quiet.time(),
            quiet.reasons(),
            quiet.claim(),
            quiet.levels(),
            quiet.satellites(),
            alarms.stream().map(MonitorEvent::key).toList(),
            alarms,
            List.of(),
            quiet.facts(),
            List.of());
    Detection detection = new Detection(Fault.parse("all:slow=3@0"));

    detection.add(new ReplayedEpoch(alarmed, quiet, null, List.of()));

    assertThat(detection.firstFindings()).extracting(Detection.Finding::event).isEqualTo(alarms);
  }

  @Test
  void anAlarmThatTheCleanRunRaisesTooIsNoDetection() {
    Detection harmless = detection(station("C01:nominal=3@3600"), "C01:scale=1.05@1800");
    assertThat(harmless.firstFindings()).isEmpty();
    assertThat(harmless.alarmedAnyway()).isTrue();

    Detection real = detection(station(), "C01:nominal=3@3600");
    assertThat(real.firstFindings()).anyMatch(one -> one.event().detector().equals("variance"));
    assertThat(real.alarmedAnyway()).isFalse();
  }

  @Test
  void aWithheldSatelliteIsAResponseAndIsCounted() {
    Detection detection = new Detection(Fault.parse("C01:step=20@3630+30"));
    Tally tally = new Tally();
    inject(station(), "C01:step=20@3630+30")
        .forEach(((Consumer<ReplayedEpoch>) detection::add).andThen(tally::add));
    assertThat(detection.firstFindings()).isEmpty();
    assertThat(detection.responseSeconds()).isZero();
    assertThat(detection.exposure().inUseSeconds()).isZero();
    assertThat(tally.withheld()).containsExactly(Map.entry(Withholding.GATE, 1L));
    assertThat(1 / tally.withheldShare()).isBetween(8.0 * 350, 16.0 * 360);
  }

  @Test
  void anUnavailableStationIsAResponseButAWarmUpIsNot() {
    Detection frozen = detection(station(), "all:freeze@3600");
    assertThat(frozen.exposure().unavailableFor()).isEqualTo(Reason.FROZEN_DATA);
    assertThat(frozen.responseSeconds()).isLessThanOrEqualTo(60);

    // Five satellites are too few to bridge a slip.
    Replay.Data few =
        listener ->
            station()
                .deliverTo(
                    message ->
                        listener.accept(
                            message instanceof ReceiverMessage.EpochMessage whole
                                ? new ReceiverMessage.EpochMessage(
                                    new Epoch(
                                        whole.epoch().time(),
                                        whole.epoch().satellites().subList(0, 5),
                                        false,
                                        whole.epoch().smoothing()))
                                : message));
    Detection slipped = detection(few, "all:slipstep=0@3600");
    assertThat(slipped.availableSeconds()).isBetween(1.0, 7099.0);
    assertThat(slipped.drewResponse()).isFalse();
  }

  @Test
  void carrierNoiseReachesTheMonitorAndLeavesTheTrueErrorOfTheCode() {
    List<ReplayedEpoch> without = inject(station(), "C01:carrier=0@3600");
    List<ReplayedEpoch> with = inject(station(), "C01:carrier=0.02@3600");
    assertThat(with.get(200).report().satellites())
        .isNotEqualTo(without.get(200).report().satellites());
    assertThat(with.get(200).error().verticalMeters())
        .isCloseTo(without.get(200).error().verticalMeters(), within(1e-3));
  }

  @Test
  void aStepUnderASlipFlagAlarmsAsOneWithoutTheFlagDoes() {
    Detection.Finding plain = detection(station(), "C01:step=5@3600").firstAlarm();
    Detection.Finding flagged = detection(station(), "C01:slipstep=5@3600").firstAlarm();
    assertThat(plain).isNotNull();
    assertThat(flagged).isNotNull();
    assertThat(flagged.event().key()).isEqualTo(plain.event().key());
    assertThat(flagged.seconds()).isEqualTo(plain.seconds());
  }

  @Test
  void aFaultThatEndsIsCountedOnlyWhileItLasts() {
    Detection detection = detection(station(), "C01,C02:scale=1.1@3600+600");
    assertThat(detection.exposure().epochs()).isEqualTo(20);
    assertThat(detection.availableSeconds()).isEqualTo(600);
  }

  @Test
  void everyPartOfAListMustBeThereToBeFaulted() {
    Baseline baseline = REPLAY.baseline(station());
    baseline.check(Fault.parse("C01,C:step=1@600+60"));
    assertThatThrownBy(() -> baseline.check(Fault.parse("C01,E:step=1@600+60")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("E is not monitored from second 600 to 660");
  }
}
