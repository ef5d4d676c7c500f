package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.LoggingEvent;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.testing.SimulatedClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class NoticeLogTest {
  private final List<String> lines = new ArrayList<>();
  private final SimulatedClock clock = new SimulatedClock();
  private final NoticeLog log = new NoticeLog("", notice -> lines.add(notice.text()), clock);

  @Test
  void logsEachKindOnceAndTheCountAfterAnHour() {
    for (int i = 0; i < 4; i++) {
      log.accept(Notice.warning("crc", "bad frame " + i));
      log.accept(Notice.info("position", "position found"));
    }
    clock.advance(Duration.ofHours(1));
    log.accept(Notice.warning("crc", "bad frame 4"));
    log.accept(Notice.warning("crc", "bad frame 5"));

    assertThat(lines)
        .containsExactly("bad frame 0", "position found", "bad frame 4 (3 more since last logged)");
  }

  @Test
  void forgetsOnlyTheKindUnheardOfForLongest() {
    log.accept(Notice.info("rare", "rare"));
    for (int i = 0; i < NoticeLog.MAX_KINDS; i++) {
      log.accept(Notice.info("common", "common"));
      log.accept(Notice.info("other" + i, "other"));
    }
    log.accept(Notice.info("rare", "rare"));

    assertThat(lines).containsOnlyOnce("common").filteredOn("rare"::equals).hasSize(2);
  }

  @Test
  void outsideTextCannotForgeALogLine() {
    Logger logger = (Logger) LoggerFactory.getLogger(NoticeLogTest.class);
    Object[] arguments = {"x\nERROR forged\u001b[2J"};
    LoggingEvent event =
        new LoggingEvent("", logger, Level.WARN, "caster: {}", new Error("a\nb"), arguments);
    event.setTimeStamp(1_714_953_792_012L);

    List<String> written = new Logging.Line().doLayout(event).lines().toList();

    assertThat(written.get(0)).isEqualTo("2024-05-06T00:03:12Z WARN  caster: x?ERROR forged?[2J");
    assertThat(written.subList(1, written.size())).allMatch(line -> line.startsWith("    "));
    assertThat(logger.isInfoEnabled()).isTrue();
    assertThat(LoggerFactory.getLogger("io.netty").isInfoEnabled()).isFalse();
  }
}
