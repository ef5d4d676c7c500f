package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.ModelFile;
import dev.sigmawatch.control.ControlRequest;
import dev.sigmawatch.control.ControlServer;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Version;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.store.Account;
import dev.sigmawatch.store.StateStore;
import io.netty.util.NetUtil;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the process: the checks at the start, the signals, and a shutdown within two seconds. */
public final class Daemon {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

  /** Time to flush the clients and the disk. The rest of the 2 s is for the log and the JVM. */
  private static final int CLOSE_MILLIS = 1400;

  private static final int HALT_MILLIS = 1850;

  /** A check builds each station as a run does, and 10,000 at once would not fit a small heap. */
  private static final int STATIONS_CHECKED_AT_ONCE = 1000;

  private final DaemonPlan plan;
  private final HostClock clock;
  private final Listeners listeners;
  private final MonitoringService service;
  private final CompletableFuture<Void> started = new CompletableFuture<>();
  private final CompletableFuture<Void> ending = new CompletableFuture<>();
  private final Systemd systemd;
  private final @Nullable ControlServer control;
  private volatile boolean failed;

  /** Builds all of the daemon, for {@code run} and {@code demo} alike. No station runs yet. */
  private Daemon(DaemonPlan plan, Environment environment) {
    this.plan = plan;
    clock = environment.clock();
    Path stateDir = plan.stateDir();
    service = new MonitoringService(plan, stateDir, environment);
    // Before the ports open, so that whoever finds them open may send a signal.
    Signals.on("TERM", this::end);
    Signals.on("INT", this::end);
    Signals.on("HUP", service::reload);
    listeners = new Listeners(plan, environment, service);
    systemd = new Systemd(System.getenv(), clock);
    StateStore store = service.store();
    control =
        store == null || stateDir == null
            ? null
            : new ControlServer(
                stateDir, store::isLocked, this::control, environment.notices(""), clock);
  }

  /**
   * Throws the {@link BadInputException} that {@link #run} would. It leaves the ports and the state
   * folder alone, so it works beside a daemon that is running.
   */
  public static void check(DaemonPlan plan) {
    checkBudget(plan);
    Environment environment = Environment.system();
    for (DaemonPlan batch : plan.inBatchesOf(STATIONS_CHECKED_AT_ONCE)) {
      new MonitoringService(batch, null, environment).close(environment.clock().nanos());
    }
    Listeners.check(plan, environment);
  }

  /**
   * Runs until a signal or a failure. It takes over the process, which must end when it returns.
   *
   * @param listening is told the guidance address and the page's URL once both are open
   * @return the exit status
   */
  public static int run(DaemonPlan plan, BiConsumer<String, String> listening) {
    checkBudget(plan);
    return new Daemon(plan, Environment.system()).serve(listening);
  }

  /**
   * Refuses an integrity budget that cannot be met. The budget applies only to a station that has
   * no model with a range prediction and does not calibrate itself.
   */
  private static void checkBudget(DaemonPlan plan) {
    Config config = plan.config();
    IntegrityCase wanted =
        Design.evaluate(
            config.monitor(), config.integrity(), config.monitor().samplePeriodSeconds());
    StationPlan bound = wanted.feasible() ? null : firstWithoutPrediction(plan.stations());
    if (bound == null) {
      return;
    }
    if (!config.integrity().acceptUnmetBudget()) {
      throw new BadInputException(
          Design.shortfall(wanted)
              + ". The budget binds station "
              + bound.id()
              + ", as it has no model with a range prediction. Calibrate it, or to run without the integrity claim, set integrity.accept_unmet_budget: true");
    }
    LOG.warn(
        "a station without a range prediction, such as {}, runs as budget_waived: {}",
        bound.id(),
        Design.shortfall(wanted));
  }

  private static @Nullable StationPlan firstWithoutPrediction(List<StationPlan> stations) {
    Set<Path> read = new HashSet<>();
    for (StationPlan station : stations) {
      Path model = station.model();
      if (model == null
          ? !station.makesOwnModel()
          : read.add(model) && !ModelFile.read(model).predictsRanges()) {
        return station;
      }
    }
    return null;
  }

  private int serve(BiConsumer<String, String> listening) {
    Runnable flushLog = Logging.inBackground();
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> fail("the thread " + thread.getName() + " has crashed", failure));

    String guidance = NetUtil.toSocketAddressString(listeners.guidanceAddress());
    String page =
        (plan.config().http().tls() == null ? "http://" : "https://")
            + NetUtil.toSocketAddressString(listeners.httpAddress());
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
    service.start(listeners.output(), systemd::alive, why -> fail(why, null));
    started.complete(null);
    systemd.ready();
    // Created now, because no thread can be created once memory has run out.
    Scheduler halting = clock.newScheduler("halt");
    try {
      awaitEnd();
      stop(halting);
    } finally {
      flushLog.run();
    }
    return exitStatus();
  }

  private List<String> control(
      ControlRequest request, Account account, BooleanSupplier clientWaits) {
    started.join();
    return service.control(request, account, clientWaits);
  }

  /** Waits for the end, and meanwhile watches the publishing thread, which watches the others. */
  private void awaitEnd() {
    int idleSeconds = 0;
    while (!ending.isDone() && !Thread.currentThread().isInterrupted()) {
      long ticks = service.ticks();
      clock.await(ending, clock.nanos() + TimeUnit.SECONDS.toNanos(1));
      idleSeconds = service.ticks() == ticks ? idleSeconds + 1 : 0;
      if (idleSeconds == Supervisor.GIVE_UP_SECONDS) {
        fail("an output has stood still for " + idleSeconds + " s", null);
      }
    }
  }

  private void end() {
    ending.complete(null);
  }

  private int exitStatus() {
    return failed || !stationsWithUnwrittenEntries().isEmpty() ? 1 : 0;
  }

  private List<String> stationsWithUnwrittenEntries() {
    StateStore store = service.store();
    return store == null ? List.of() : store.stationsWithUnwrittenEntries();
  }

  private void fail(String why, @Nullable Throwable cause) {
    failed = true;
    try {
      LOG.error("{}; exiting, so that the service manager starts the daemon again", why, cause);
    } finally {
      end();
    }
  }

  private void stop(Scheduler halting) {
    long deadline = clock.nanos() + TimeUnit.MILLISECONDS.toNanos(CLOSE_MILLIS);
    // Halts the JVM at the deadline if anything hangs, such as a library's shutdown hook.
    halting.after(
        TimeUnit.MILLISECONDS.toNanos(HALT_MILLIS), () -> Runtime.getRuntime().halt(exitStatus()));
    service.sendLastStatuses(failed ? Reason.INTERNAL_ERROR : Reason.SHUTTING_DOWN);
    systemd.stopping();
    CompletableFuture<Void> clients =
        CompletableFuture.runAsync(listeners::close, clock.newScheduler("close-outputs"));
    if (control != null) {
      control.close();
    }
    service.close(deadline);
    clock.await(clients, deadline);
    for (String id : stationsWithUnwrittenEntries()) {
      LOG.error(
          "{}: an alarm or exclusion could not be written to the state folder, and is lost; repair the disk, and check the station before it is used again",
          id);
    }
    LOG.info("stopped");
  }

  /**
   * POSIX signals. The JDK keeps {@code sun.misc.Signal} for this purpose (JEP 260), but naming it
   * in source draws a compiler warning that cannot be suppressed, hence the reflection.
   */
  private static final class Signals {
    private Signals() {}

    /** Runs the action on a new thread each time that the signal, such as "HUP", arrives. */
    static void on(String name, Runnable action) {
      try {
        Class<?> signal = Class.forName("sun.misc.Signal");
        Class<?> handler = Class.forName("sun.misc.SignalHandler");
        Object proxy =
            Proxy.newProxyInstance(
                Signals.class.getClassLoader(),
                new Class<?>[] {handler},
                (self, method, arguments) -> {
                  if (method.getDeclaringClass() == Object.class) {
                    return method.invoke(action, arguments);
                  }
                  action.run();
                  return null;
                });
        signal
            .getMethod("handle", signal, handler)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
      } catch (ReflectiveOperationException e) {
        LoggerFactory.getLogger(Signals.class)
            .warn(
                "this Java runtime cannot handle SIG{}, which will end the process at once", name);
      }
    }
  }
}
