package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.RateLimiter;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.ProtectionLevels;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.Verdict;
import dev.sigmawatch.monitor.Verdict.Service;
import dev.sigmawatch.monitor.Verdict.State;
import dev.sigmawatch.monitor.Verdict.Tone;
import dev.sigmawatch.monitor.status.Cause;
import dev.sigmawatch.monitor.status.Cause.Effect;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.publish.DaemonCauses;
import dev.sigmawatch.publish.FirstEpochsWait;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.publish.StatusObserver;
import java.nio.file.Path;
import java.time.Duration;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Logs one station's alarms, clears and the changes of state of the station and of each approach. A
 * state that flaps gets a line a minute, and the last line always comes to match the state.
 */
final class StatusLog implements StatusObserver {
  private static final int BURST_LINES = 12;

  /** The silence of a link that is still being made is no news. */
  private static final long START_GRACE_NANOS = 10_000_000_000L;

  private final Consumer<Notice> always;
  private final Consumer<Notice> once;
  private final HostClock clock;
  private final @Nullable Path stateDir;

  private final long startNanos;
  private final FirstEpochsWait firstEpochs = new FirstEpochsWait();

  /** For the station and then each approach, as in a verdict. */
  private final List<StateLines> services = new ArrayList<>();

  /**
   * @param once for what is worth one line however often it happens
   */
  StatusLog(
      Consumer<Notice> always, Consumer<Notice> once, HostClock clock, @Nullable Path stateDir) {
    this.stateDir = stateDir;
    this.always = always;
    this.once = once;
    this.clock = clock;
    startNanos = clock.nanos();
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
      (event.type() == MonitorEvent.Type.WARNING ? once : always)
          .accept(describe(event, status.station()));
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
    while (services.size() <= report.approaches().size()) {
      services.add(new StateLines(services.size()));
    }
    services.get(0).review(reason == null ? report.claim().obstacles() : reason, status);
    // While the station is unavailable, its own line speaks for its approaches.
    for (int i = 0; reason == null && i < report.approaches().size(); i++) {
      services.get(i + 1).review(report.approaches().get(i).reasons(), status);
    }
  }

  /** The lines of one service. The verdict is made only when a line is due. */
  private final class StateLines {
    private final int index;
    private final RateLimiter limiter =
        RateLimiter.onceEvery(clock, Duration.ofMinutes(1), BURST_LINES);
    private @Nullable Object seen;
    private @Nullable Object logged;
    private int changes;

    StateLines(int index) {
      this.index = index;
    }

    /** {@code state} is any value that differs whenever a new line is due. */
    void review(Object state, StationStatus status) {
      changes += state.equals(seen) ? 0 : 1;
      seen = state;
      if (state.equals(logged) || !limiter.tryAcquire()) {
        return;
      }
      Service service =
          DaemonCauses.addTo(Verdict.of(status.report()), status).services().get(index);
      String name = index == 0 ? "" : "approach " + service.id() + " ";
      String skipped = changes > 1 ? " (" + (changes - 1) + " changes before this not logged)" : "";
      always.accept(
          new Notice(
              service.tone() == Tone.BAD,
              "state",
              name + describe(service, status.report()) + skipped));
      logged = state;
      changes = 0;
    }

    private String describe(Service service, StationReport report) {
      ProtectionLevels levels = report.levels();
      if (levels == null || service.state() == State.UNAVAILABLE) {
        return "unavailable, " + lines(service, Effect.UNAVAILABLE, Effect.STARTING);
      }
      if (index > 0) {
        return service.state().label();
      }
      return Text.format(
          "available: VPL %.1f m, HPL %.1f m, %s",
          levels.verticalMeters(),
          levels.horizontalMeters(),
          service.state() == State.ASSURED
              ? "assured"
              : "not assured, " + lines(service, Effect.NOT_ASSURED));
    }
  }

  private static String lines(Service service, Effect... effects) {
    return Arrays.stream(effects)
        .flatMap(effect -> service.causes(effect).stream())
        .map(Cause::line)
        .collect(Collectors.joining(" "));
  }

  /** The command that explains this very alarm, as a sentence; empty if no evidence is kept. */
  private String explainCommand(MonitorEvent alarm, String station) {
    return stateDir == null
        ? ""
        : Text.format(
            " For its cause, run: sigmawatch explain %s --at %s --monitor %s --station %s --state-dir %s",
            Objects.toString(alarm.satellite(), "station"),
            alarm
                .time()
                .toCalendar()
                .format(DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss", Locale.ROOT)),
            alarm.detector(),
            station,
            Text.shellWord(stateDir.toAbsolutePath().toString()));
  }

  private Notice describe(MonitorEvent event, String station) {
    boolean whole = event.satellite() == null;
    String who = whole ? "the station" : String.valueOf(event.satellite());
    String advice =
        switch (event.type()) {
          case ALARM ->
              event.consequence()
                  + " until it tests clean. "
                  + event.remedy()
                  + "; after a repair 'sigmawatch reset' clears the latch."
                  + explainCommand(event, station);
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
