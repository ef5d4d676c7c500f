package dev.sigmawatch.service;

import dev.sigmawatch.diagnostic.Notice;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Watches the processing threads from the publishing thread, and keeps statuses going out even if
 * they stall. It counts its own ticks and not seconds, so a pause of the whole process is not taken
 * for a stall.
 */
final class Supervisor {
  private static final Notice STALLED =
      Notice.warning(
          "stalled",
          "a processing thread has stalled, so its stations are unavailable. Check the machine's load and memory.");
  private static final Notice RESUMED = Notice.info("resumed", "the processing thread runs again");

  static final int TICK_MILLIS = 50;

  /** 1.5 s: longer than any task takes, and shorter than the least lifetime of an epoch. */
  private static final int STALL_TICKS = 1500 / TICK_MILLIS;

  static final int GIVE_UP_SECONDS = 15;
  private static final int GIVE_UP_TICKS = GIVE_UP_SECONDS * 1000 / TICK_MILLIS;

  /** One processing thread. */
  static final class Watched {
    private final LongSupplier turns;
    private final List<StatusPublisher> publishers;
    private long lastTurns;
    private int idleTicks;

    /**
     * @param turns changes while the thread is alive
     */
    Watched(LongSupplier turns, List<StatusPublisher> publishers) {
      this.turns = turns;
      this.publishers = publishers;
    }
  }

  private final List<Watched> threads;
  private final Runnable watchdog;
  private final Consumer<String> giveUp;
  private final Consumer<Notice> notices;

  /**
   * @param watchdog called at each tick at which every thread is alive
   */
  Supervisor(
      List<Watched> threads, Runnable watchdog, Consumer<String> giveUp, Consumer<Notice> notices) {
    this.notices = notices;
    this.threads = threads;
    this.watchdog = watchdog;
    this.giveUp = giveUp;
  }

  void tick() {
    boolean allAlive = true;
    for (Watched thread : threads) {
      long turns = thread.turns.getAsLong();
      boolean wasStalled = thread.idleTicks >= STALL_TICKS;
      thread.idleTicks = turns == thread.lastTurns ? thread.idleTicks + 1 : 0;
      thread.lastTurns = turns;
      boolean stalled = thread.idleTicks >= STALL_TICKS;
      if (stalled != wasStalled) {
        thread.publishers.forEach(publisher -> publisher.setStalled(stalled));
        notices.accept(stalled ? STALLED : RESUMED);
      }
      if (thread.idleTicks == GIVE_UP_TICKS) {
        giveUp.accept("a processing thread has stood still for " + GIVE_UP_SECONDS + " s");
      }
      thread.publishers.forEach(StatusPublisher::tick);
      allAlive &= !stalled;
    }
    if (allAlive) {
      watchdog.run();
    }
  }
}
