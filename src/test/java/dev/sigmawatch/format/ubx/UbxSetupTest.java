package dev.sigmawatch.format.ubx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.diagnostic.Notice;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The set-up against a model of a receiver that keeps its settings. */
class UbxSetupTest {
  /** The ports, in the order of their keys. */
  private static final int UART1 = 0;

  private static final int UART2 = 1;
  private static final int USB = 2;
  private static final int RAWX = 0x209102A5;
  private static final int SFRBX = 0x20910232;
  private static final int PERIOD_MILLIS = 0x30210001;
  private static final int STEP_MILLIS = 100;

  private final Map<Integer, Integer> ram =
      new HashMap<>(Map.of(PERIOD_MILLIS, 1000, 0x30210002, 1));
  private final List<Notice> notices = new ArrayList<>();
  private final List<String> sets = new ArrayList<>();
  private final ByteArrayOutputStream output = new ByteArrayOutputStream();
  private final UbxSetup setup = new UbxSetup(true, notices::add);
  private int millis = STEP_MILLIS;
  private boolean answers = true;
  private int repliesToLose;
  private int wiredPort = USB;

  UbxSetupTest() {
    for (int port : List.of(UART1, UART2, USB)) {
      setRates(port, 0, 0);
    }
  }

  private void setRates(int port, int rawx, int sfrbx) {
    ram.put(RAWX + port, rawx);
    ram.put(SFRBX + port, sfrbx);
  }

  private String rates() {
    return List.of(UART1, UART2, USB).stream()
        .map(port -> ram.get(RAWX + port) + "/" + ram.get(SFRBX + port))
        .toList()
        .toString();
  }

  private List<String> noticeKeys() {
    return notices.stream().map(Notice::key).toList();
  }

  private void run(int seconds) {
    for (int end = millis + seconds * 1000; millis < end; millis += STEP_MILLIS) {
      if (ram.getOrDefault(RAWX + wiredPort, 0) > 0 && millis % ram.get(PERIOD_MILLIS) == 0) {
        output.writeBytes(UbxMessage.RXM_RAWX.frame(UbxMessage.RXM_RAWX.newPayload(0)));
      }
      byte[] sent = output.toByteArray();
      output.reset();
      // A byte at a time, as a slow line may bring them.
      for (byte each : sent) {
        obey(setup.advance(new byte[] {each}, 1, millis * 1_000_000L));
      }
      obey(setup.advance(sent, 0, millis * 1_000_000L));
    }
  }

  private void obey(byte[] written) {
    ByteBuffer frames = ByteBuffer.wrap(written).order(ByteOrder.LITTLE_ENDIAN);
    for (int at = 0; at < written.length; at += 8 + frames.getShort(at + 4)) {
      ByteBuffer payload = frames.slice(at + 6, frames.getShort(at + 4)).order(frames.order());
      byte id = written[at + 3];
      boolean known = ram.containsKey(payload.getInt(4));
      if (id == (byte) 0x8A) {
        sets.add(HexFormat.of().formatHex(written, at + 6, at + 6 + payload.limit()));
        ram.replace(payload.getInt(4), (int) payload.get(8));
        ram.replace(payload.getInt(9), (int) payload.get(13));
      } else if (known) {
        reply(UbxMessage.CFG_VALGET, values(payload));
      }
      reply(known ? UbxMessage.ACK_ACK : UbxMessage.ACK_NAK, ByteBuffer.wrap(new byte[] {6, id}));
    }
  }

  private ByteBuffer values(ByteBuffer poll) {
    assertThat(poll.getInt()).as("version 0, the RAM layer, position 0").isZero();
    ByteBuffer response = ByteBuffer.allocate(64).order(poll.order()).putInt(1);
    while (poll.hasRemaining()) {
      int key = poll.getInt();
      response.putInt(key).put(ram.get(key).byteValue());
      if (key >>> 28 == 3) {
        response.put((byte) (ram.get(key) >> 8));
      }
    }
    return response.flip();
  }

  private void reply(UbxMessage message, ByteBuffer payload) {
    if (answers && repliesToLose-- <= 0) {
      output.writeBytes(message.frame(payload));
    }
  }

  @Test
  void touchesOnlyRamAndOnlyTheLikeliestPortIfThatIsRight() {
    run(60);
    assertThat(sets).containsExactly("00010000" + "a702912001" + "3402912001");
    assertThat(noticeKeys()).containsExactly("setup-accepted");
    assertThat(setup.abandon()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3})
  void wrongPortsGetTheirOwnSettingsBackThoughRepliesAreLost(int lost) {
    repliesToLose = lost;
    wiredPort = UART2;
    setRates(USB, 10, 0);
    run(60);
    assertThat(rates()).isEqualTo("[0/0, 1/1, 10/0]");
  }

  @Test
  void measurementsThatComeAlreadyDoNotMakeAWrongPortSeemRight() {
    wiredPort = UART2;
    setRates(UART2, 1, 0);
    run(60);
    assertThat(rates()).isEqualTo("[0/0, 1/1, 0/0]");
    assertThat(sets).hasSize(1);
  }

  @Test
  void aReceiverThatIsSetUpIsLeftAlone() {
    wiredPort = UART1;
    setRates(UART1, 1, 1);
    run(60);
    assertThat(sets).isEmpty();
  }

  @Test
  void aSlowReceiverGetsTimeForItsEpoch() {
    ram.put(PERIOD_MILLIS, 30_000);
    run(120);
    assertThat(rates()).isEqualTo("[0/0, 0/0, 1/1]");
  }

  @Test
  void allIsPutBackIfNoPortBringsMeasurements() {
    wiredPort = -1;
    run(60);
    assertThat(sets).hasSize(6);
    assertThat(rates()).isEqualTo("[0/0, 0/0, 0/0]");
    assertThat(noticeKeys()).endsWith("setup-no-measurements");
  }

  @Test
  void stoppingDuringATrialPutsThatPortBack() {
    wiredPort = UART2;
    run(8);
    assertThat(rates()).isEqualTo("[1/1, 0/0, 0/0]");
    obey(setup.abandon());
    assertThat(rates()).isEqualTo("[0/0, 0/0, 0/0]");
  }

  @Test
  void aFailureToPutBackIsReported() {
    wiredPort = UART1;
    run(2);
    answers = false;
    run(10);
    assertThat(noticeKeys()).contains("setup-not-undone");
  }

  @Test
  void reportsARefusalAndGivesUpWhenEveryPortIsRefused() {
    ram.clear();
    run(60);
    assertThat(notices).hasSize(3).allMatch(n -> n.warning() && n.text().contains("refused"));
  }

  @Test
  void asksThreeTimesAndThenUndoesWhatMayHaveBeenObeyed() {
    answers = false;
    wiredPort = UART1;
    output.writeBytes(HexFormat.of().parseHex("b5620501020006010f38"));
    run(60);
    assertThat(sets).hasSize(4);
    assertThat(rates()).isEqualTo("[0/0, 0/0, 0/0]");
    assertThat(noticeKeys()).containsExactly("setup-unanswered");
  }
}
