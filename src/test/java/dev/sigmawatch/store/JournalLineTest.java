package dev.sigmawatch.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.gnss.Satellite;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class JournalLineTest {
  private static final Path FILE = Path.of("journal.jsonl");
  private static final Instant LOGGED = Instant.parse("2024-05-06T00:00:00Z");

  private static JournalEntry decode(int version, String type, String more) {
    return JournalLine.decode(
        JournalLine.seal(
            "{\"version\":%d,\"seq\":1,\"logged\":\"%s\",\"type\":\"%s\",\"satellite\":null,\"reason\":\"r\"%s"
                .formatted(version, LOGGED, type, more)),
        FILE);
  }

  @Test
  void anUnknownMemberIsIgnoredAnUnknownTypeSkippedAndALaterVersionRefused() {
    assertThat(decode(1, "reset", ",\"later\":{\"a\":[1]}"))
        .isEqualTo(new JournalEntry.Reset(1, LOGGED, null, false, "r", null));
    assertThat(decode(JournalLine.VERSION, "later", "")).isNull();
    assertThatThrownBy(() -> decode(JournalLine.VERSION + 1, "reset", ""))
        .hasMessageContaining("run the newer release");
  }

  @Test
  void whatEarlierReadersWouldMisreadIsOfVersion3() {
    Account account = new Account("root", "al\"ice\n");
    for (JournalEntry entry :
        List.of(
            new JournalEntry.Reset(1, LOGGED, Satellite.parse("G07"), true, "r", account),
            new JournalEntry.ModelChange(1, LOGGED, "b", "r", account, "a"),
            new JournalEntry.CheckFailed(1, LOGGED, "r"))) {
      String line = JournalLine.encode(entry);
      assertThat(line).startsWith("{\"version\":3,").hasLineCount(1);
      assertThat(JournalLine.decode(line.strip(), FILE)).isEqualTo(entry);
    }
  }
}
