package dev.sigmawatch.service;

import dev.sigmawatch.config.Config;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Version;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.monitor.Reason;
import dev.sigmawatch.store.StateStore;
import dev.sigmawatch.store.capture.Recorder;
import io.netty.util.NetUtil;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The life of the process: the checks at the start, the signals, and an end within two seconds. */
public final class Daemon {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

  private static final int FILE_POLL_SECONDS = 1;

  /** For clients and the disk together, which leaves time for the log and the JVM. */
  private static final int CLOSE_MILLIS = 1400;

  private static final int HALT_MILLIS = 1850;

  private final DaemonPlan plan;
  private final Outputs outputs;
  private final @Nullable StateStore store;
  private final @Nullable Recorder recorder;
  private final Plant plant;
  private final Semaphore reloads = new Semaphore(0);
  private final CountDownLatch ending = new CountDownLatch(1);
  private final AtomicBoolean supervisorTurned = new AtomicBoolean();
  private volatile boolean failed;

  private Daemon(DaemonPlan plan, @Nullable Path stateDir) {
    this.plan = plan;
    checkBudget(plan.config());
    outputs = new Outputs(plan);
    NoticeLog notices = new NoticeLog();
    store = stateDir == null ? null : StateStore.open(stateDir, notices);
    Config.Recording recording = plan.config().recording();
    recorder =
        stateDir == null || !recording.enabled()
            ? null
            : new Recorder(recording.folder(stateDir), recording.maxBytes(), notices);
    plant = new Plant(plan, outputs, store, recorder);
  }

  /**
   * Throws the {@link BadInputException} that {@link #run} would. It leaves the ports and the state
   * folder alone, so it works beside a daemon that is running.
   */
  public static void check(DaemonPlan plan) {
    Daemon daemon = new Daemon(plan, null);
    daemon.outputs.check();
    daemon.plant.stop();
  }

  /**
   * Runs until a signal or a failure. It takes over the process, which must end when it returns.
   *
   * @param listening is told the guidance address and the page's URL once both are open
   * @return the exit status
   */
  public static int run(DaemonPlan plan, BiConsumer<String, String> listening) {
    return new Daemon(plan, plan.stateDir()).serve(listening);
  }

  private static void checkBudget(Config config) {
    IntegrityCase wanted =
        Design.evaluate(
            config.monitor(), config.integrity(), config.monitor().samplePeriodSeconds());
    if (wanted.feasible()) {
      return;
    }
    if (!config.integrity().acceptUnmetBudget()) {
      throw new BadInputException(
          Design.shortfall(wanted)
              + ". To run without the integrity claim, set integrity.accept_unmet_budget: true");
    }
    LOG.warn("running as budget_waived: {}", Design.shortfall(wanted));
  }

  private int serve(BiConsumer<String, String> listening) {
    Signals.on("TERM", ending::countDown);
    Signals.on("INT", ending::countDown);
    Signals.on("HUP", reloads::release);
    outputs.open(plant.outboxes().stream().map(Outbox::status).toList(), plant.stores());
    Runnable flushLog = Logging.inBackground();
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> fail("the thread " + thread.getName() + " has crashed", failure));
    String guidance = NetUtil.toSocketAddressString(outputs.guidanceAddress());
    String page =
        (plan.config().http().tls() == null ? "http://" : "https://")
            + NetUtil.toSocketAddressString(outputs.httpAddress());
    int count = plan.stations().size();
    LOG.info(
        "sigmawatch {} started in {} mode with {} station{} and {}: guidance on {}, page on {}",
        Version.CURRENT,
        plan.mode().wireName(),
        count,
        count == 1 ? "" : "s",
        plan.stateDir() == null ? "no state folder" : "its state in " + plan.stateDir(),
        guidance,
        page);
    listening.accept(guidance, page);
    plant.start();
    Systemd systemd = new Systemd(System.getenv());
    systemd.ready();
    Supervisor supervisor = new Supervisor(plant.threads(), systemd::alive, why -> fail(why, null));
    spawn("supervisor", () -> supervise(supervisor));
    spawn("files", this::watchFiles);
    spawn("halt", this::haltIfOverdue);
    try {
      awaitEnd();
      stop(systemd);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      flushLog.run();
    }
    return exitStatus();
  }

  /** Meanwhile watches the supervisor, which a thread that hangs inside an output would block. */
  private void awaitEnd() throws InterruptedException {
    int idleSeconds = 0;
    while (!ending.await(1, TimeUnit.SECONDS)) {
      idleSeconds = supervisorTurned.getAndSet(false) ? 0 : idleSeconds + 1;
      if (idleSeconds == Supervisor.GIVE_UP_SECONDS) {
        fail("an output has stood still for " + idleSeconds + " s", null);
      }
    }
  }

  private int exitStatus() {
    return failed ? 1 : 0;
  }

  private void fail(String why, @Nullable Throwable cause) {
    failed = true;
    try {
      LOG.error("{}; exiting, so that the service manager starts the daemon again", why, cause);
    } finally {
      ending.countDown();
    }
  }

  private void supervise(Supervisor supervisor) throws InterruptedException {
    while (!ending.await(Supervisor.TICK_MILLIS, TimeUnit.MILLISECONDS)) {
      supervisor.tick();
      supervisorTurned.set(true);
    }
  }

  /** Whatever hangs on the way out, a library's shutdown hook too, the process ends in time. */
  private void haltIfOverdue() throws InterruptedException {
    ending.await();
    Thread.sleep(HALT_MILLIS);
    Runtime.getRuntime().halt(exitStatus());
  }

  private void watchFiles() throws InterruptedException {
    NoticeLog notices = new NoticeLog();
    while (ending.getCount() > 0) {
      boolean asked = reloads.tryAcquire(FILE_POLL_SECONDS, TimeUnit.SECONDS);
      try {
        plant.readFiles(asked);
      } catch (RuntimeException failure) {
        notices.accept(Notice.warning("files", "a changed file could not be read: " + failure));
      }
    }
  }

  private void stop(Systemd systemd) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(CLOSE_MILLIS);
    Reason reason = failed ? Reason.INTERNAL_ERROR : Reason.SHUTTING_DOWN;
    plant.outboxes().forEach(outbox -> outbox.close(reason));
    systemd.stopping();
    Thread clients = spawn("close-outputs", outputs::close);
    plant.stop();
    Thread capture = spawn("close-capture", this::closeRecorder);
    Thread state = spawn("close-state", this::closeStore);
    for (Thread closing : List.of(clients, capture, state)) {
      TimeUnit.NANOSECONDS.timedJoin(closing, deadline - System.nanoTime());
    }
    LOG.info("stopped");
  }

  private void closeRecorder() {
    if (recorder != null) {
      recorder.close();
    }
  }

  private void closeStore() {
    if (store != null) {
      store.close();
    }
  }

  private interface Job {
    void run() throws InterruptedException;
  }

  private static Thread spawn(String name, Job job) {
    Thread thread =
        new Thread(
            () -> {
              try {
                job.run();
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
            },
            name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
