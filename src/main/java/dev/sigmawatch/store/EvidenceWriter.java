package dev.sigmawatch.store;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.evidence.Evidence;
import java.io.IOException;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Writes all stations' evidence on one thread. A failing disk costs evidence, never an alarm. */
final class EvidenceWriter {
  /** Room for an alarm at each of a thousand stations. */
  private static final int MAX_WAITING = 1000;

  private final StateFolder folder;
  private final DiskThread thread;
  private final Consumer<Notice> notices;
  private final Semaphore room = new Semaphore(MAX_WAITING);

  EvidenceWriter(StateFolder folder, DiskThread thread, Consumer<Notice> notices) {
    this.folder = folder;
    this.thread = thread;
    this.notices = notices;
  }

  void offer(EvidenceFolder destination, Supplier<Evidence> evidence) {
    if (room.tryAcquire()) {
      thread.run(() -> write(destination, evidence));
    } else {
      warn("the disk does not keep up");
    }
  }

  private void write(EvidenceFolder destination, Supplier<Evidence> evidence) {
    try {
      folder.lock();
      destination.write(evidence.get());
    } catch (IOException | RuntimeException e) {
      warn(Disk.cannotWrite(destination.path(), e));
    } finally {
      room.release();
    }
  }

  private void warn(String why) {
    notices.accept(
        Notice.warning(
            "evidence", "an alarm's evidence is not kept: " + why + "; the alarm itself stands"));
  }
}
