package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.monitor.track.Detector;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * What the daemon takes from the machine, and a test replaces to simulate one.
 *
 * @param processingThreads makes so many threads for the stations
 * @param addedDetectors makes the detectors that a station runs beside the built-in ones
 */
record Environment(
    HostClock clock,
    IntFunction<List<ProcessingThread>> processingThreads,
    Consumer<Notice> log,
    Supplier<List<Detector>> addedDetectors) {
  static Environment system() {
    return new Environment(
        HostClock.SYSTEM,
        count -> ProcessingThread.onEventLoops(count, HostClock.SYSTEM),
        NoticeLog::write,
        List::of);
  }

  /** A log whose lines start with the subject, unless that is empty. */
  NoticeLog notices(String subject) {
    return new NoticeLog(subject, log, clock);
  }
}
