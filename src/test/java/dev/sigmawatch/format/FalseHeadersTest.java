package dev.sigmawatch.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import java.util.HexFormat;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FalseHeadersTest {
  /** UBX, RTCM3, SBF and NovAtel headers that claim long frames. */
  @ParameterizedTest
  @ValueSource(strings = {"b5620215f03f", "d303ff", "244000000000f03f", "aa44121c00000000003f"})
  @Timeout(10)
  void aFloodIsPassedOverQuicklyAndTheDataAfterItIsRead(String header) {
    byte[] flood = HexFormat.of().parseHex(header.repeat((4 << 20) / (header.length() / 2)));
    SimulatedStream stream = new SimulatedStream(new Simulator(new Scenario()), StreamFormat.RTCM3);
    Decoding decoding = new Decoding().feed(flood);
    for (int i = 0; i < 20; i++) {
      decoding.feed(stream.next());
    }
    assertThat(decoding.end().epochs).hasSizeBetween(19, 20);
  }
}
