package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.RateLimiter;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.publish.FirstEpochsWait;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusObserver;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Logs one station's alarms, clears and changes of state. A state that flaps gets a line a minute,
 * and the last line always comes to match the state.
 */
final class StatusLog implements StatusObserver {
  private static final int BURST_LINES = 12;

  /** The silence of a link that is still being made is no news. */
  private static final long START_GRACE_NANOS = 10_000_000_000L;

  private final Consumer<Notice> always;
  private final Consumer<Notice> once;
  private final HostClock clock;
  private final RateLimiter stateLines;
  private final long startNanos;
  private final FirstEpochsWait firstEpochs = new FirstEpochsWait();

  private @Nullable Reason seen = Reason.SHUTTING_DOWN;
  private @Nullable Reason logged = Reason.SHUTTING_DOWN;
  private int changes;

  /**
   * @param once for what is worth one line however often it happens
   */
  StatusLog(Consumer<Notice> always, Consumer<Notice> once, HostClock clock) {
    this.always = always;
    this.once = once;
    this.clock = clock;
    startNanos = clock.nanos();
    stateLines = RateLimiter.onceEvery(clock, Duration.ofMinutes(1), BURST_LINES);
  }

  /** Names the latches that the station starts with. */
  void onStart(StationReport report) {
    logRestored(report, false, "still in alarm from before: ");
    logRestored(report, true, "still out of the approaches from before: ");
  }

  private void logRestored(StationReport report, boolean approachesOnly, String opening) {
    List<DetectorKey> latches =
        report.latches().stream()
            .filter(latch -> latch.bearsOnApproachesOnly() == approachesOnly)
            .toList();
    if (latches.isEmpty()) {
      return;
    }
    List<Satellite> satellites =
        latches.stream().map(DetectorKey::satellite).filter(Objects::nonNull).distinct().toList();
    boolean station = latches.stream().anyMatch(latch -> latch.satellite() == null);
    always.accept(
        Notice.warning(opening, opening + satellites + (station ? " and the station" : "")));
  }

  @Override
  public void onStatus(StationStatus status) {
    StationReport report = status.report();
    for (MonitorEvent event : report.events()) {
      (event.type() == MonitorEvent.Type.WARNING ? once : always).accept(describe(event));
    }
    long now = clock.nanos();
    Reason reason = report.available() ? null : report.reasons().get(0);
    boolean connecting = !status.hasEpoch() && now - startNanos < START_GRACE_NANOS;
    firstEpochs.onStatus(status, now);
    if (reason == Reason.SHUTTING_DOWN
        || connecting
        || firstEpochs.explanation(status, now) != null) {
      return;
    }
    changes += reason == seen ? 0 : 1;
    seen = reason;

    if (reason != logged && stateLines.tryAcquire()) {
      String skipped = changes > 1 ? " (" + (changes - 1) + " changes before this not logged)" : "";
      boolean trouble = reason != null && reason != Reason.WARMING_UP;
      always.accept(new Notice(trouble, "state", describe(status) + skipped));
      logged = reason;
      changes = 0;
    }
  }

  private String describe(StationStatus status) {
    StationReport report = status.report();
    ProtectionLevels levels = report.levels();
    if (levels != null) {
      return Text.format(
          "available: VPL %.1f m, HPL %.1f m, %s",
          levels.verticalMeters(), levels.horizontalMeters(), report.integrity().wireName());
    }
    Reason reason = report.reasons().get(0);
    String detail =
        switch (reason) {
          case NO_DATA -> " (link: " + status.link().text() + ")";
          case LATE_DATA -> " (" + status.lateness() + ")";
          default -> "";
        };
    return Text.format(
        "unavailable, %s: %s%s. %s",
        reason.wireName(), report.meaning(reason), detail, report.remedy(reason));
  }

  private static Notice describe(MonitorEvent event) {
    boolean whole = event.satellite() == null;
    String who = whole ? "the station" : String.valueOf(event.satellite());
    String advice =
        switch (event.type()) {
          case ALARM ->
              event.consequence()
                  + " until it tests clean. "
                  + event.remedy()
                  + "; 'sigmawatch explain' shows the evidence, and after a repair 'sigmawatch reset' clears the latch.";
          case CLEAR -> "It has tested clean and counts again.";
          case WARNING -> "Its noise has risen; nothing is excluded.";
        };
    String what = event.type().wireName() + " on " + who;
    return new Notice(
        event.type() != MonitorEvent.Type.CLEAR,
        what,
        Text.format(
            "%s at %s: %s monitor, %s. %s",
            what,
            event.time(),
            event.detector(),
            event.finding("%.1f against a threshold of %.0f"),
            advice));
  }
}
