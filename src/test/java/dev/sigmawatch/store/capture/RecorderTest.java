package dev.sigmawatch.store.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.StationMonitor;
import dev.sigmawatch.monitor.StationSetup;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.pipeline.StationFeed;
import dev.sigmawatch.recording.Recordings;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.SimulatedClock;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RecorderTest {
  private static final long NO_CAP = 1L << 40;
  private static final long PATIENCE_MILLIS = 60_000;
  private static final GpsTime START = GpsTime.ofUtc(Instant.parse("2024-05-04T22:30:00Z"));
  private static final GpsTime YEARS_LATER = GpsTime.ofUtc(Instant.parse("2026-01-01T00:00:00Z"));

  @TempDir Path folder;

  private final List<Notice> notices = new CopyOnWriteArrayList<>();

  /** A station as the daemon wires it. */
  private static final class Live implements ReceiverListener {
    final OrbitStore orbits = new OrbitStore();
    final List<MonitorEvent> events = new ArrayList<>();
    final StationFeed feed = feed(orbits, events);
    final StationCapture capture;
    final StreamDecoder decoder;
    final Random random = new Random(5);

    Live(Recorder recorder, GpsTime hostClock) {
      capture = recorder.station("ref1", orbits);
      decoder =
          new StreamDecoder(
              this,
              new DecoderOptions(null, () -> null, hostClock, true, null, orbits::glonassChannel));
    }

    /** In reads that end anywhere. */
    void receive(byte[] bytes) {
      for (int at = 0; at < bytes.length; ) {
        int length = Math.min(1 + random.nextInt(700), bytes.length - at);
        decoder.feed(bytes, at, length);
        capture.write(bytes, at, length, decoder.pendingBytes());
        at += length;
      }
    }

    @Override
    public void accept(ReceiverMessage message) {
      feed.accept(message);
      capture.accept(message);
    }
  }

  private static StationFeed feed(OrbitStore orbits, List<MonitorEvent> events) {
    return new StationFeed(
        new StationMonitor(
            StationSetup.forRecording(
                MonitorSettings.DEFAULTS, IntegritySettings.DEFAULTS, List.of(), null),
            NoiseModel.DEFAULT,
            orbits,
            notice -> {}),
        report -> events.addAll(report.events()),
        notice -> {});
  }

  private List<MonitorEvent> replayed() {
    List<MonitorEvent> events = new ArrayList<>();
    try (Recordings capture =
        Recordings.open(
            List.of(folder), List.of(), DecoderOptions.forRecording(null, YEARS_LATER), false)) {
      capture.read(feed(new OrbitStore(), events), fraction -> {});
    }
    return events;
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("ref1"))) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @EnumSource(StreamFormat.class)
  void aReplayGivesTheLiveAlarmsDespiteOutsideOrbitsAndBrokenLinks(StreamFormat format)
      throws IOException {
    Simulator station =
        new Simulator(
            new Scenario()
                .seed(2)
                .start(START)
                .intervalSeconds(10)
                .faults(List.of(Fault.parse("all:nominal=3@3600"))));
    SimulatedStream stream = new SimulatedStream(station, format).withoutOrbits();
    Recorder recorder = new Recorder(folder, NO_CAP, notices::add, HostClock.SYSTEM);
    Live live = new Live(recorder, START);
    StreamDecoder orbitStream =
        new StreamDecoder(
            feed(live.orbits, new ArrayList<>()),
            DecoderOptions.forRecording(START.toCalendar().toLocalDate(), START));

    for (int epoch = 0; epoch < 900; epoch++) {
      if (epoch % 60 == 7) {
        for (Ephemeris orbit : station.ephemerides()) {
          byte[] frame = new RtcmEncoder(0, 7).ephemeris(orbit, station.time());
          orbitStream.feed(frame, 0, frame.length);
        }
      }
      byte[] bytes = stream.next();
      if (epoch % 250 == 249) {
        live.receive(Arrays.copyOf(bytes, bytes.length / 2));
        live.decoder.endOfStream();
      } else {
        live.receive(bytes);
      }
    }
    recorder.close(PATIENCE_MILLIS);

    assertThat(files())
        .extracting(file -> file.getFileName().toString().substring(0, 16))
        .containsExactly("ref1-20240504T22", "ref1-20240504T23", "ref1-20240505T00");
    assertThat(live.events).hasSizeGreaterThan(10);
    assertThat(replayed()).isEqualTo(live.events);
    assertThat(notices).isEmpty();
  }

  @Test
  void aRealStreamIsKeptByteForByteAndDatedByItsOrbitsNotByAWrongHostClock() throws IOException {
    byte[] recording = Files.readAllBytes(Needs.recording("rtcm/dropped-packets-STR24.rtcm3"));
    Recorder recorder = new Recorder(folder, NO_CAP, notices::add, HostClock.SYSTEM);
    Live live = new Live(recorder, YEARS_LATER);
    live.receive(recording);
    recorder.close(PATIENCE_MILLIS);

    ByteArrayOutputStream kept = new ByteArrayOutputStream();
    for (Path file : files()) {
      String[] parts = Files.readString(file, StandardCharsets.ISO_8859_1).split("\n", 2);
      assertThat(parts[0]).startsWith("SIGMAWATCH-CAPTURE 1 ");
      GpsTime start = GpsTime.ofUtc(Instant.parse(parts[0].substring(21)));
      assertThat(Math.abs(start.secondsSince(live.orbits.dateHint()))).isLessThan(4 * 3600);
      kept.writeBytes(parts[1].getBytes(StandardCharsets.ISO_8859_1));
    }
    assertThat(kept.toByteArray()).isEqualTo(recording);
  }

  @Test
  void theCapDeletesOurOldestFilesAndNobodyElses() throws IOException {
    Path station = Files.createDirectories(folder.resolve("ref1"));
    Path earlierRun =
        Files.writeString(
            station.resolve("ref1-20200101T000000Z.cap"),
            "SIGMAWATCH-CAPTURE 1 2020-01-01T00:00:00Z\n");
    Path renamed = Files.copy(earlierRun, station.resolve("keep.cap"));
    Path foreign =
        Files.writeString(station.resolve("ref1-20200101T010000Z.cap"), "someone else's");
    Recorder recorder = new Recorder(folder, 300_000, notices::add, HostClock.SYSTEM);
    StationCapture capture = recorder.station("ref1", new OrbitStore());
    byte[] bytes = new byte[10_000];
    for (byte round = 1; round <= 100; round++) {
      Arrays.fill(bytes, round);
      capture.write(bytes, 0, bytes.length, 0);
    }
    recorder.close(PATIENCE_MILLIS);

    List<Path> ours = new ArrayList<>(files());
    assertThat(ours).contains(renamed, foreign).doesNotContain(earlierRun);
    ours.removeAll(List.of(renamed, foreign));
    assertThat(ours.stream().mapToLong(file -> file.toFile().length()).sum())
        .isBetween(200_000L, 301_000L);
    assertThat(Files.readAllBytes(ours.get(ours.size() - 1))).endsWith(bytes);
  }

  @Test
  void recordingResumesWhenTheFolderCanBeWritten() throws IOException {
    Path obstacle = Files.writeString(folder.resolve("ref1"), "a file is in the way");
    Recorder recorder = new Recorder(folder, NO_CAP, notices::add, HostClock.SYSTEM);
    Live live = new Live(recorder, START);
    SimulatedStream stream =
        new SimulatedStream(new Simulator(new Scenario().start(START)), StreamFormat.RTCM3);
    live.receive(stream.next());
    await().atMost(Duration.ofMinutes(1)).until(() -> !notices.isEmpty());

    Files.delete(obstacle);
    live.receive(stream.next());
    recorder.close(PATIENCE_MILLIS);

    assertThat(notices)
        .extracting(Notice::key)
        .containsExactly("capture-failed", "capture-resumed");
    assertThat(files()).hasSize(1);
  }

  @Test
  void aWriterThatFallsBehindCostsDataAndNotMemory() {
    Backlog backlog = new Backlog(1000, () -> {});
    Spool spool = new Spool(backlog, new SimulatedClock());
    for (int i = 0; i < 100; i++) {
      spool.add(new byte[100], 0, 100, 0);
    }

    assertThat(spool.take(true))
        .singleElement()
        .satisfies(piece -> assertThat(piece.bytes()).hasSize(1000));
  }

  @Test
  void aHangingWriterIsReportedFromTheStationsThread() {
    StationCapture capture =
        new Recorder(folder, NO_CAP, notices::add, new SimulatedClock())
            .station("ref1", new OrbitStore());
    byte[] megabyte = new byte[1 << 20];
    for (int i = 0; i < 70; i++) {
      capture.write(megabyte, 0, megabyte.length, 0);
    }
    assertThat(notices).extracting(Notice::key).containsOnly("capture-behind");
  }
}
