package dev.sigmawatch.store;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.evidence.Evidence;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorEvent;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Writes all stations' evidence on one thread, so that a failing disk never holds up an alarm. What
 * the disk refuses waits in memory, packed, and is tried again each second.
 */
final class EvidenceWriter {
  /** Room for an alarm at each of a thousand stations. */
  private static final int MAX_WAITING = 1000;

  private static final long MAX_UNWRITTEN_BYTES = 8_000_000;

  private static final class Unwritten {
    final EvidenceFolder destination;
    final Supplier<Set<DetectorKey>> latched;
    final MonitorEvent alarm;
    final byte[] packed;
    boolean reported;

    Unwritten(EvidenceFolder destination, Supplier<Set<DetectorKey>> latched, Evidence evidence)
        throws IOException {
      this.destination = destination;
      this.latched = latched;
      alarm = evidence.alarm();
      packed = EvidenceFolder.pack(evidence);
    }
  }

  private final StateFolder folder;
  private final DiskThread thread;
  private final Consumer<Notice> notices;
  private final Semaphore queuePermits = new Semaphore(MAX_WAITING);

  /** Oldest first. While it is not empty, a retry is due. Only the writing thread uses it. */
  private List<Unwritten> unwritten = new ArrayList<>();

  EvidenceWriter(StateFolder folder, DiskThread thread, Consumer<Notice> notices) {
    this.folder = folder;
    this.thread = thread;
    this.notices = notices;
  }

  /**
   * @param latched gives the station's latches, whose evidence is the last to be given up
   */
  void offer(
      EvidenceFolder destination, Supplier<Set<DetectorKey>> latched, Supplier<Evidence> evidence) {
    if (queuePermits.tryAcquire()) {
      thread.run(() -> take(destination, latched, evidence));
    } else {
      warnOfLoss("the disk does not keep up");
    }
  }

  private void take(
      EvidenceFolder destination, Supplier<Set<DetectorKey>> latched, Supplier<Evidence> supplier) {
    try {
      unwritten.add(new Unwritten(destination, latched, supplier.get()));
    } catch (IOException | RuntimeException e) {
      warnOfLoss(Disk.cannotWrite(destination.path(), e));
      return;
    } finally {
      queuePermits.release();
    }
    if (unwritten.size() == 1) {
      writeAll();
    } else {
      keepWithinMemory();
    }
  }

  /**
   * A station's files are written in order, since {@link EvidenceFolder} takes the last written as
   * the newest.
   */
  private void writeAll() {
    Set<EvidenceFolder> failing = new HashSet<>();
    List<Unwritten> left = new ArrayList<>();
    for (Unwritten next : unwritten) {
      if (failing.contains(next.destination) || !write(next)) {
        failing.add(next.destination);
        left.add(next);
      }
    }
    unwritten = left;
    if (!left.isEmpty()) {
      thread.retry(this::writeAll);
    }
  }

  private boolean write(Unwritten next) {
    try {
      folder.lock();
      next.destination.write(next.alarm, next.packed, next.latched.get());
      return true;
    } catch (IOException | RuntimeException e) {
      if (!next.reported) {
        next.reported = true;
        notices.accept(
            Notice.warning(
                "evidence-unwritten",
                Disk.cannotWrite(next.destination.path(), e)
                    + "; the alarm stands, and its evidence is written once the disk takes it"));
      }
      return false;
    }
  }

  private void keepWithinMemory() {
    long bytes = unwritten.stream().mapToLong(one -> one.packed.length).sum();
    while (bytes > MAX_UNWRITTEN_BYTES) {
      bytes -= unwritten.remove(leastNeeded()).packed.length;
      warnOfLoss("too much of it is waiting for the disk");
    }
  }

  /**
   * The index of the oldest evidence that is not the last of a latched alarm; if there is none, 0.
   */
  private int leastNeeded() {
    Set<List<Object>> seen = new HashSet<>();
    int least = 0;
    for (int i = unwritten.size() - 1; i >= 0; i--) {
      Unwritten one = unwritten.get(i);
      DetectorKey latch = one.alarm.key();
      if (!seen.add(List.of(one.destination, latch)) || !one.latched.get().contains(latch)) {
        least = i;
      }
    }
    return least;
  }

  private void warnOfLoss(String why) {
    notices.accept(
        Notice.warning(
            "evidence", "an alarm's evidence is not kept: " + why + "; the alarm itself stands"));
  }
}
