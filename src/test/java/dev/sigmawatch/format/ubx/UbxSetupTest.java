package dev.sigmawatch.format.ubx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.diagnostic.Notice;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class UbxSetupTest {
  private static final String ACK = "b56205010200068a98c1";
  private static final String NAK = "b56205000200068a97bc";
  private static final String RAWX_START = "b5620215";
  private static final String USB_KEYS = "a7029120013402912001";
  private static final String UART1_KEYS = "a5029120013202912001";
  private static final String UART2_KEYS = "a6029120013302912001";

  private final List<Notice> notices = new ArrayList<>();
  private final UbxSetup setup = new UbxSetup(true, notices::add);

  /** What is written at that second, given what has been read. */
  private String at(int second, String received) {
    byte[] bytes = HexFormat.of().parseHex(received);
    return HexFormat.of().formatHex(setup.advance(bytes, bytes.length, second * 1_000_000_000L));
  }

  @Test
  void touchesOnlyRamAndOnlyThePortThatAnswersWithMeasurements() {
    assertThat(at(0, "")).startsWith("b562068a0e00" + "00010000" + USB_KEYS);
    assertThat(at(0, ACK.substring(0, 6))).isEmpty();
    assertThat(at(1, ACK.substring(6) + RAWX_START)).isEmpty();
    assertThat(at(60, "")).isEmpty();
    assertThat(notices).extracting(Notice::key).containsExactly("setup-accepted");
  }

  @Test
  void triesTheOtherPortsWhileNoMeasurementComes() {
    at(0, "");
    assertThat(at(1, ACK)).isEmpty();
    assertThat(at(5, "")).contains(UART1_KEYS);
    assertThat(at(10, ACK)).contains(UART2_KEYS);
    assertThat(at(15, ACK)).isEmpty();
    assertThat(notices).last().extracting(Notice::key).isEqualTo("setup-no-measurements");
  }

  @Test
  void reportsARefusalAndGivesUpWhenEveryPortIsRefused() {
    at(0, "");
    assertThat(at(0, NAK)).contains(UART1_KEYS);
    assertThat(at(0, NAK)).contains(UART2_KEYS);
    assertThat(at(0, NAK) + at(60, "")).isEmpty();
    assertThat(notices).hasSize(3).allMatch(n -> n.warning() && n.text().contains("refused"));
  }

  @Test
  void asksThreeTimesAndTakesNoOtherMessagesAcknowledgement() {
    String request = at(0, ACK);
    assertThat(at(1, "b5620501020006010f38")).isEmpty();
    assertThat(at(2, "")).isEqualTo(request);
    assertThat(at(4, "")).isEqualTo(request);
    assertThat(at(6, "") + at(60, "")).isEmpty();
    assertThat(notices).extracting(Notice::key).containsExactly("setup-unanswered");
  }
}
