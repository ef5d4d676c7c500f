package dev.sigmawatch.recording;

import static dev.sigmawatch.format.rinex.RinexText.epochs;
import static dev.sigmawatch.format.rinex.RinexText.header;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Only RTCM3 states the antenna's position. That of any other format arrives as approximate. */
class PositionKindsTest {
  @TempDir Path folder;

  /** The second file overlaps the first, so its position is held back. RINEX repeats no site. */
  @ParameterizedTest
  @CsvSource({"RINEX, approximate, 1", "UBX, approximate, 2", "RTCM3, stated, 2"})
  void eachFormatDeliversItsKind(String format, String kind, int fromTwoFiles) throws IOException {
    Path first = file(format, 0);
    Path second = file(format, 5);
    TimeSpan late = new TimeSpan(TimeSpan.Bound.parse("3m"), null);

    assertThat(kinds(TimeSpan.ALL, first)).containsExactly(kind);
    assertThat(kinds(late, first)).containsExactly(kind);
    assertThat(kinds(TimeSpan.ALL, first, second)).containsOnly(kind).hasSize(fromTwoFiles);
    assertThat(kinds(late, first, second)).containsOnly(kind).hasSize(fromTwoFiles);
  }

  /** Ten epochs, a minute apart. */
  private Path file(String format, int firstMinute) throws IOException {
    Shelf shelf = new Shelf(folder);
    String name = "from-minute-" + firstMinute;
    if (format.equals("RINEX")) {
      return shelf.put(name, header() + epochs(firstMinute, 10));
    }
    Scenario scenario =
        new Scenario()
            .start(Scenario.DEFAULT_START.plusSeconds(60 * firstMinute))
            .intervalSeconds(60)
            .satellites(6);
    SimulatedStream stream =
        new SimulatedStream(new Simulator(scenario), StreamFormat.valueOf(format));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int epoch = 0; epoch < 10; epoch++) {
      bytes.writeBytes(stream.next());
    }
    return shelf.put(name, bytes.toByteArray());
  }

  private static List<String> kinds(TimeSpan span, Path... files) {
    List<String> kinds = new ArrayList<>();
    ReceiverListener listener =
        message -> {
          if (message instanceof PositionMessage found) {
            kinds.add(found.stated() ? "stated" : "approximate");
          }
        };
    try (Recordings recordings = Recordings.open(List.of(files), List.of(), Shelf.OPTIONS, false)) {
      recordings.limitTo(span);
      // Recordings.readAhead would leave out the second thread on a machine with one core.
      ReadAhead.run(recordings::read, listener, fraction -> {});
    }
    return kinds;
  }
}
