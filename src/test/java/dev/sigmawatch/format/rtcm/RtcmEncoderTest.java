package dev.sigmawatch.format.rtcm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.Decoding;
import dev.sigmawatch.format.Protocol;
import dev.sigmawatch.format.StreamCounts;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.testing.Convbin;
import dev.sigmawatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RtcmEncoderTest {
  private static final LocalDateTime START = LocalDateTime.of(2022, 12, 13, 1, 9);

  @TempDir Path folder;

  private static Decoding decoding() {
    return new Decoding(DecoderOptions.forRecording(START.toLocalDate(), Decoding.NOW));
  }

  @ParameterizedTest
  @CsvSource({"4, 0.009", "5, 0.009", "6, 0.0003", "7, 0.0003"})
  void aRealStationWrittenAgainReadsTheSameHereAndInConvbin(int level, double codeMeters)
      throws IOException {
    Decoding real = decoding().read(Needs.recording("rtcm/20221213-010900.rtcm"));
    RtcmEncoder encoder = new RtcmEncoder(7, level);
    List<byte[]> frames = new ArrayList<>();
    frames.add(Streams.withAntennaHeight(encoder.position(real.positions.get(0)), 1.5));
    frames.add(encoder.equipment(real.equipment.get(0)));
    real.ephemerides.forEach(
        orbit -> frames.add(encoder.ephemeris(orbit, real.epochs.get(0).time())));
    real.epochs.forEach(epoch -> frames.add(encoder.epoch(epoch)));
    Path file = Files.write(folder.resolve("again.rtcm3"), Decoding.join(frames));

    Decoding again = decoding().read(file);
    assertThat(again.positions).containsExactly(real.positions.get(0));
    assertThat(again.equipment).isEqualTo(real.equipment);
    assertThat(again.ephemerides).hasSameElementsAs(real.ephemerides);
    assertThat(again.epochs).hasSameSizeAs(real.epochs);
    for (int i = 0; i < real.epochs.size(); i++) {
      assertSameRanges(again.epochs.get(i), real.epochs.get(i), codeMeters);
    }

    Convbin convbin = Convbin.ofRtcm3(file, START, folder);
    ConvbinComparison comparison = ConvbinComparison.of(again.epochs, convbin.epochs());
    assertThat(comparison.differences).isEmpty();
    assertThat(comparison.missing).isEmpty();
    assertThat(comparison.sharedEpochs).hasSameSizeAs(real.epochs);
    assertThat(ConvbinComparison.matchOrbits(real.ephemerides, convbin.orbits())).isGreaterThan(40);
  }

  @Test
  void aConstellationOfMoreThan64CellsIsSplitAndMergedAgain() {
    List<Observation> signals =
        Stream.of("2I", "6I", "7I", "5P", "1P")
            .map(name -> new Observation(Signal.of(name), 22e6, 1000.25, 40, false, false))
            .toList();
    List<SatelliteObservations> satellites = new ArrayList<>();
    for (int number = 35; number <= 64; number++) {
      Satellite satellite = Satellite.of(Constellation.BEIDOU, number);
      satellites.add(
          new SatelliteObservations(satellite, SatelliteObservations.NO_CHANNEL, signals));
    }
    Epoch epoch =
        new Epoch(
            Streams.START,
            satellites,
            false,
            Smoothing.NONE.with(Constellation.BEIDOU, Smoothing.Interval.UP_TO_2_MIN));

    Decoding read = decoding().feed(new RtcmEncoder(0, 7).epoch(epoch));
    assertThat(read.decoder.counts().messages())
        .contains(new StreamCounts.MessageCount(Protocol.RTCM3, 1127, 3));
    assertThat(read.epochs)
        .map(Epoch::smoothing)
        .containsExactly(Smoothing.NONE.with(Constellation.BEIDOU, Smoothing.Interval.UP_TO_2_MIN));
    assertThat(read.epochs.get(0).satellites())
        .hasSize(30)
        .flatMap(SatelliteObservations::observations)
        .hasSize(150)
        .as("a phase far from its code is moved by whole cycles")
        .allMatch(observation -> Math.abs(observation.phaseCycles() % 1 - 0.25) < 0.001);
  }

  private static void assertSameRanges(Epoch read, Epoch sent, double codeMeters) {
    assertThat(read.time()).isEqualTo(sent.time());
    assertThat(read.satellites()).hasSameSizeAs(sent.satellites());
    for (SatelliteObservations satellite : sent.satellites()) {
      SatelliteObservations copy =
          read.satellites().stream()
              .filter(other -> other.satellite() == satellite.satellite())
              .findAny()
              .orElseThrow();
      for (Observation original : satellite.observations()) {
        Observation again = copy.find(original.signal());
        assertThat(again.codeMeters()).isCloseTo(original.codeMeters(), within(codeMeters));
        assertThat(again.phaseCycles()).isCloseTo(original.phaseCycles(), within(0.002));
        assertThat(again.slip()).isEqualTo(original.slip());
      }
    }
  }
}
