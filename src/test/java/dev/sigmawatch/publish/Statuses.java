package dev.sigmawatch.publish;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.RtcmDetails;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.integrity.RangeError;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.StationSetup;
import dev.sigmawatch.monitor.status.ChannelReading;
import dev.sigmawatch.monitor.status.Claim;
import dev.sigmawatch.monitor.status.Correction;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.DetectorKind;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.NoiseReading;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.RangeReading;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.publish.StationStatus.FrameCounts;
import dev.sigmawatch.publish.StationStatus.LinkStatus;
import dev.sigmawatch.simulation.Scenario;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Builds made-up statuses for tests of the outputs. The time of week counts the epochs. */
public final class Statuses {
  public static final String CASE_ID = "0123456789abcdef";
  private static final DetectorKind VARIANCE =
      new DetectorKind(
          "variance", DetectorKind.Scope.SATELLITE, "cusum", null, true, "the variance monitor");
  private static final DetectorKind STATION =
      new DetectorKind(
          "station",
          DetectorKind.Scope.STATION,
          "station_cusum",
          "station_warning",
          true,
          "the station monitor");
  private static final DetectorKind FAST =
      new DetectorKind(
          "fast",
          DetectorKind.Scope.SATELLITE,
          "fast_cusum",
          "fast_warning",
          true,
          "the fast monitor");

  private static final IntegrityCase CASE =
      new IntegrityCase(
          MonitorSettings.DEFAULTS,
          IntegritySettings.DEFAULTS,
          200,
          1.848,
          4.52639,
          30,
          3180,
          9e-7,
          1.49,
          Double.POSITIVE_INFINITY);

  private final String station;
  private Mode mode = Mode.LIVE;
  private HostClock clock = HostClock.SYSTEM;
  private int week = 2313;
  private int satellites = 8;
  private Duration lifetime = Duration.ofMinutes(5);
  private List<Satellite> latched = List.of();
  private List<Satellite> raised = List.of();
  private String stateProblem;
  private double verticalMeters = 6.41201;
  private double intervalSeconds = 1;
  private boolean connected = true;
  private boolean stationAlarm;
  private long epochs;
  private Claim claim = new Claim(Set.of(), true, CASE_ID, null, null, Map.of());

  public Statuses(String station) {
    this.station = station;
  }

  public Statuses mode(Mode value) {
    mode = value;
    return this;
  }

  public Statuses clock(HostClock value) {
    clock = value;
    return this;
  }

  public Statuses week(int value) {
    week = value;
    return this;
  }

  public Statuses satellites(int count) {
    satellites = count;
    return this;
  }

  public Statuses lifetime(Duration value) {
    lifetime = value;
    return this;
  }

  public Statuses stateProblem(String problem) {
    stateProblem = problem;
    return this;
  }

  public Statuses verticalLevel(double meters) {
    verticalMeters = meters;
    return this;
  }

  /** NaN for a stream whose rate is not known yet. */
  public Statuses interval(double seconds) {
    intervalSeconds = seconds;
    return this;
  }

  /** The model has aged and lacks a prediction, and the stated position is 13 m off. */
  public Statuses troubledClaim() {
    claim =
        new Claim(
            Set.of(NotAssured.NO_PREDICTION),
            false,
            CASE_ID,
            new Enu(3, -4, 12),
            "the code noise of GPS has outgrown the model",
            Map.of());
    return this;
  }

  public Statuses linkDown() {
    connected = false;
    return this;
  }

  /** The station's own alarm is latched from now on. */
  public Statuses stationAlarm() {
    stationAlarm = true;
    return this;
  }

  /** The next epoch raises this alarm, which then stays latched. */
  public Statuses alarm(String satellite) {
    raised = List.of(Satellite.parse(satellite));
    latched = raised;
    return this;
  }

  public StationStatus beforeData() {
    return status(
        new StationReport(
            null,
            List.of(Reason.NO_DATA),
            new Claim(
                Set.of(NotAssured.NO_MODEL, NotAssured.NO_PREDICTION),
                false,
                CASE_ID,
                null,
                null,
                Map.of()),
            null,
            List.of(),
            latches(),
            List.of(),
            List.of(),
            facts(),
            List.of()));
  }

  /** An available epoch that arrives now. */
  public StationStatus next() {
    GpsTime time = GpsTime.of(week, ++epochs);
    List<MonitorEvent> events =
        raised.stream()
            .map(
                satellite ->
                    new MonitorEvent(
                        MonitorEvent.Type.ALARM, time, satellite, "variance", 31.25, 30))
            .toList();
    raised = List.of();
    return status(
        new StationReport(
            time,
            List.of(),
            claim,
            new ProtectionLevels(verticalMeters, 3.92),
            IntStream.range(0, satellites).mapToObj(this::satellite).toList(),
            latches(),
            events,
            List.of(),
            facts(),
            List.of()));
  }

  private SatelliteReport satellite(int index) {
    Satellite satellite = Satellite.ofIndex(index);
    boolean alarm = latched.contains(satellite);
    return new FixedSatellite(
        satellite,
        SignalPair.parse("1C+2W"),
        alarm ? SatelliteState.ALARM : SatelliteState.OK,
        LookAngles.ofDegrees(213.08123, 41.27123),
        0.612341,
        0.9185115,
        -0.123,
        true,
        alarm ? "variance" : null,
        null,
        List.of(
            Reading.of(VARIANCE, 1.9234, Double.NaN, false),
            Reading.of(FAST, index == 0 ? Double.NaN : 12.345, Double.NaN, false)));
  }

  private List<DetectorKey> latches() {
    List<DetectorKey> latches = new ArrayList<>();
    if (stationAlarm) {
      latches.add(new DetectorKey("station", null));
    }
    latched.forEach(satellite -> latches.add(new DetectorKey("variance", satellite)));
    return latches;
  }

  /** A satellite with set figures, and no measurement. */
  private record FixedSatellite(
      Satellite satellite,
      SignalPair signals,
      SatelliteState state,
      LookAngles angles,
      double sigmaNominalMeters,
      double sigmaInflatedMeters,
      double codeBiasMeters,
      boolean calibrated,
      String alarmDetector,
      Withholding withheldBy,
      List<Reading> readings)
      implements SatelliteReport {
    @Override
    public Ephemeris orbit() {
      return null;
    }

    @Override
    public ChannelReading forStation() {
      throw new UnsupportedOperationException("no status reads it");
    }

    @Override
    public SatelliteReport withdrawn() {
      return new FixedSatellite(
          satellite,
          signals,
          state.unless(true),
          angles,
          sigmaNominalMeters,
          sigmaInflatedMeters,
          codeBiasMeters,
          calibrated,
          alarmDetector,
          withheldBy,
          readings);
    }

    @Override
    public double cusum() {
      return readings.get(0).statistic();
    }

    @Override
    public Correction correction() {
      return null;
    }

    @Override
    public SatelliteObservations observed() {
      throw new UnsupportedOperationException("no status reads it");
    }

    @Override
    public int carrierBreaks() {
      return 0;
    }

    @Override
    public NoiseReading noise() {
      return null;
    }

    @Override
    public RangeReading range() {
      return null;
    }

    @Override
    public RangeError error() {
      return RangeError.UNKNOWN;
    }

    @Override
    public ChannelReading forApproaches() {
      return null;
    }

    @Override
    public boolean isInApproaches() {
      return false;
    }

    @Override
    public double pairFactor() {
      return Double.NaN;
    }
  }

  private StationFacts facts() {
    return new StationFacts(
        CASE,
        intervalSeconds,
        claim.positionOffset() == null ? null : new Ecef(4581690, 556115, 4389360),
        null,
        RtcmDetails.NONE,
        Equipment.UNKNOWN,
        Smoothing.NONE,
        true,
        epochs,
        0,
        0,
        List.of(
            Reading.of(VARIANCE, Double.NaN, CASE.threshold(), false),
            Reading.of(STATION, 2.5, 46, false),
            Reading.of(FAST, Double.NaN, 45, false)),
        intervalSeconds,
        Double.NaN,
        null,
        0,
        null,
        List.of());
  }

  private StationStatus status(StationReport report) {
    long now = clock.nanos();
    return new StationStatus(
        station,
        stationAlarm ? report.withdrawn(Reason.STATION_ALARM) : report,
        mode,
        now,
        now + lifetime.toNanos(),
        stateProblem,
        new LinkStatus("tcp://127.0.0.1:2101", connected, connected ? "connected" : "refused", 2),
        new FrameCounts(100, 3, 0, 1, 17),
        Double.NaN,
        null,
        null,
        null,
        null);
  }

  /** The status of a real monitor whose epoch holds no satellites. */
  public StationStatus withoutSatellites() {
    StationMonitor monitor =
        new StationMonitor(
            StationSetup.forRecording(CASE.monitor(), CASE.integrity(), List.of(), null),
            NoiseModel.DEFAULT,
            new OrbitStore(),
            notice -> {});
    return status(
        monitor.process(new Epoch(Scenario.DEFAULT_START, List.of(), false, Smoothing.NONE)));
  }
}
