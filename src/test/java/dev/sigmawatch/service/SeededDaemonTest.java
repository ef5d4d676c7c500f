package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.relay.Requirement;
import dev.sigmawatch.service.DoubtTest.Damage;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.store.Journals;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The daemon through random trouble, with every status checked. A seed repeats its run exactly. */
class SeededDaemonTest {
  private static final int RUNS = 200;

  /** Together a week. */
  private static final int SECONDS_PER_RUN = 7 * 86_400 / RUNS;

  private static final double MAX_CLOCK_OFFSET_SECONDS = 5;
  private static final double[] INTERVALS_SECONDS = {1, 1, 2, 5, 15};

  /** Long enough for any lateness to be judged, so that each trouble starts from calm. */
  private static final int CALM_SECONDS = 45;

  private static final String STATION = "ref1";
  private static final String STATE = "state.bin";
  private static final String JOURNAL = "journal.jsonl";
  private static final String MODEL = "model.yaml";
  private static final String LEARNING = "learning.bin";

  /** How often each thing happened, over all seeds. */
  private static final Map<String, Long> COUNTS = new TreeMap<>();

  private static String model;

  /** A learning file that lacks ten minutes. */
  private static byte[] nearlyLearned;

  /** These take the most processor time, and so come less often. */
  private static final EnumSet<Trouble> COSTLY =
      EnumSet.of(
          Trouble.LOOP,
          Trouble.LOOP_ACROSS_RESTART,
          Trouble.WRONG_CLOCK_AT_START,
          Trouble.DAMAGE,
          Trouble.OFFLINE_COMMAND);

  @TempDir Path folder;
  private Random random;
  private boolean hostClockChecked;
  private SimulatedDaemon daemon;
  private ScriptedLink link;
  private ExpectedLatches expected;
  private StatusChecker checker;
  private RelayChecker relay;
  private RandomOperator operator;
  private Path modelFile;
  private int modelChanges;
  private long diskBackNanos;
  private boolean killed;
  private boolean journalWasDamaged;
  private boolean mayHaveLostEntries;

  @BeforeAll
  static void learnTheSite(@TempDir Path folder) throws IOException {
    try (SimulatedDaemon daemon = new SimulatedDaemon(folder, "monitor: {sample_period_s: 30}")) {
      daemon.clock.step(Duration.ofHours(-30));
      daemon.addStation(STATION, 30, site(true), null);
      daemon.calibrateItself(STATION);
      daemon.start().run(30 * 3600 - 600);
      daemon.stop();
      nearlyLearned = Files.readAllBytes(file(daemon, LEARNING));
    }
    model = Files.readString(Path.of("src/test/resources/simulated-site-model.yaml"));
  }

  /** A site that calibrates itself has one constellation, which keeps the fit short. */
  private static Scenario site(boolean calibratesItself) {
    Scenario site = LiveReceiver.quiet().satellites(12);
    return calibratesItself ? site.systems(List.of(Constellation.BEIDOU)) : site;
  }

  private static Path file(SimulatedDaemon daemon, String name) {
    return daemon.stateDir().resolve("stations").resolve(STATION).resolve(name);
  }

  /** All, or the one of {@code -Dseed=N}. */
  static IntStream seeds() {
    Integer one = Integer.getInteger("seed");
    return one == null ? IntStream.range(0, RUNS) : IntStream.of(one);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void nothingStaleIsAvailableAndNoAlarmIsLost(int seed) throws IOException {
    prepare(seed);
    long endNanos = daemon.clock.nanos() + SECONDS_PER_RUN * 1_000_000_000L;

    daemon.start().runUntilAvailable();
    while (daemon.clock.nanos() - endNanos < 0) {
      if (random.nextInt(4) == 0) {
        link.makeNoisy(between(4, 30));
      } else if (random.nextInt(20) == 0) {
        link.simulator().setFaults(List.of(Fault.parse("all:nominal=2.5@0")));
      }
      makeTrouble();
      daemon.run(between(0, 10));
      link.mendNoise();
      daemon.run(CALM_SECONDS + between(0, 5 * link.intervalSeconds()));
      checker.accept(ScriptedLink.USUAL_DELAY_SECONDS);
    }
    // After the last trouble the data is in time again, though latches may keep it unavailable.
    daemon.runUntil(
        report ->
            !report.reasons().contains(Reason.LATE_DATA)
                && !report.reasons().contains(Reason.NO_DATA));
    daemon.stop();

    assertThat(daemon.exits).isEmpty();
    assertThat(daemon.log).noneMatch(line -> line.contains("This is a bug"));
    if (!mayHaveLostEntries) {
      assertThat(journalled())
          .containsSubsequence(expected.published().toArray(MonitorEvent[]::new));
    }
    COUNTS.merge("status", checker.statuses(), Long::sum);
    COUNTS.merge("available", checker.available(), Long::sum);
    if (daemon.log.stream().anyMatch(line -> line.contains("after its check"))) {
      count("adoption");
    }
  }

  /** Odd seeds have a calibrated model, and a few even ones are about to adopt their own. */
  private void prepare(int seed) throws IOException {
    random = new Random(new SplittableRandom(seed).nextLong());
    hostClockChecked = seed % 3 > 0;
    double interval = INTERVALS_SECONDS[seed % INTERVALS_SECONDS.length];
    daemon =
        new SimulatedDaemon(
            folder,
            Text.format(
                "monitor: {sample_period_s: %.0f}%nintegrity: {max_clock_offset_s: %s}%n",
                2 * interval, hostClockChecked ? MAX_CLOCK_OFFSET_SECONDS : null));
    boolean calibratesItself = seed % 70 == 4;
    if (seed % 2 == 1) {
      modelFile = Files.writeString(folder.resolve(MODEL), model);
    }
    link = daemon.addStation(STATION, interval, site(calibratesItself).seed(seed), modelFile);
    if (calibratesItself) {
      daemon.calibrateItself(STATION);
      Files.createDirectories(file(daemon, LEARNING).getParent());
      Files.write(file(daemon, LEARNING), nearlyLearned);
    }
    expected = new ExpectedLatches(daemon.clock, SeededDaemonTest::count);
    checker = new StatusChecker(STATION, link, daemon.clock, expected);
    operator = new RandomOperator(random, daemon, link, expected, SeededDaemonTest::count);
    daemon.observe(checker);
    relay =
        new RelayChecker(
            daemon.clock,
            seed % 4 == 1 ? Requirement.ASSURED : Requirement.AVAILABLE,
            SeededDaemonTest::count);
    if (seed % 11 == 1 || Boolean.getBoolean("relay.everySeed")) {
      daemon.observe(relay);
    }
    diskBackNanos = daemon.clock.nanos();
  }

  private static void count(String what) {
    COUNTS.merge(what, 1L, Long::sum);
  }

  /** Runs that were never available, or never alarmed, would pass whatever the daemon did. */
  @AfterAll
  static void theRunsHadSomethingToLose() {
    System.out.println(COUNTS);
    if (Integer.getInteger("seed") != null) {
      return;
    }
    long statuses = COUNTS.get("status");
    assertThat(COUNTS.get("available")).isGreaterThan(statuses / 2);
    assertThat(COUNTS.get("assured")).isGreaterThan(statuses / 20);
    assertThat(COUNTS.get("alarm")).isGreaterThan(statuses / 5000);
    assertThat(COUNTS.keySet())
        .containsAll(Stream.of(Trouble.values()).map(Trouble::name).toList())
        .containsAll(Stream.of(Damage.values()).map(Damage::name).toList())
        .contains("state damaged", "journal damaged", "both damaged")
        .contains("live reset", "live exclude", "live timed exclude")
        .contains("offline reset", "offline exclude", "offline timed exclude")
        .contains("adoption", "model change under a latch", "satellite clear", "station clear")
        .contains("relayed", "relayed during an alarm")
        .contains("doubt", "doubt reset", "latch lost", "exclusion ran out");
  }

  private double between(double least, double most) {
    return least + random.nextDouble() * (most - least);
  }

  private <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private void makeTrouble() throws IOException {
    double seconds = random.nextBoolean() ? between(0.2, 4) : between(4, 60);
    Trouble trouble = oneOf(List.of(Trouble.values()));
    if (COSTLY.contains(trouble) && random.nextInt(5) < 3) {
      trouble = oneOf(List.copyOf(EnumSet.complementOf(COSTLY)));
    }
    if (trouble == Trouble.MODEL_CHANGE && modelFile == null) {
      trouble = Trouble.LIVE_COMMAND;
    }
    count(trouble.name());
    switch (trouble) {
      case STALL -> link.stall(seconds);
      case GAP -> link.gap(seconds);
      case DISCONNECT -> link.disconnect(seconds);
      case REPEAT -> link.repeat(random.nextInt(5));
      case SHIFTED_TAGS -> shiftTags(seconds);
      case CLOCK_STEP -> stepHostClock(seconds);
      case SLOW_LINK -> slowLink(between(0.1, 8), between(5, 120));
      case STATION_STALL -> stall(SimulatedDaemon.STATION_THREADS, between(0.1, 12));
      case PUBLISHER_STALL -> stall(SimulatedDaemon.PUBLISHING_THREAD, between(0.1, 12));
      case SLOW_DISK -> slowDisk(seconds);
      case RESTART -> restart(seconds);
      case LOOP -> loop(false);
      case LOOP_ACROSS_RESTART -> loop(true);
      case WRONG_CLOCK_AT_START -> startWithWrongClock(seconds);
      case MODEL_CHANGE -> changeModel();
      case DAMAGE -> damage(seconds);
      case LIVE_COMMAND -> operator.command(true);
      case OFFLINE_COMMAND -> {
        end(seconds);
        operator.command(false);
        start();
      }
    }
    daemon.run(seconds);
  }

  private void stall(String thread, double seconds) {
    daemon.clock.stall(thread, Duration.ofMillis(Math.round(seconds * 1000)));
  }

  private void shiftTags(double seconds) {
    link.shiftTags(List.of(-3600, -20, -3, 3, 20, 3600).get(random.nextInt(6)));
    daemon.run(seconds);
    link.shiftTags(0);
  }

  private void stepHostClock(double seconds) {
    Duration step = Duration.ofSeconds(List.of(-3600, -7, -2, 2, 7, 3600).get(random.nextInt(6)));
    daemon.clock.step(step);
    daemon.run(seconds);
    daemon.clock.step(step.negated());
  }

  private void slowLink(double delaySeconds, double seconds) {
    if (hostClockChecked
        && delaySeconds <= MAX_CLOCK_OFFSET_SECONDS
        && seconds >= LinkDelay.STEADY_SECONDS - 5) {
      checker.accept(delaySeconds);
    }
    link.delay(delaySeconds);
    daemon.run(seconds);
    link.delay(ScriptedLink.USUAL_DELAY_SECONDS);
  }

  /** With an alarm on its way, and sometimes an end of the process before the disk is back. */
  private void slowDisk(double seconds) {
    link.makeNoisy(30);
    stall(random.nextBoolean() ? SimulatedDaemon.JOURNAL_THREADS : "journal-sync", seconds);
    stall(SimulatedDaemon.STATE_THREAD, between(0, seconds));
    diskBackNanos = daemon.clock.nanos() + Math.round(seconds * 1e9);
    if (random.nextInt(3) == 0) {
      daemon.run(between(0, seconds));
      mayHaveLostEntries |= !daemon.status().stateSaved();
      restart(1);
    }
  }

  /** Enough old epochs to clear a latch, if they counted, come twice in place of new ones. */
  private void loop(boolean acrossRestart) {
    double interval = link.intervalSeconds();
    double newestAgo = between(10, 100) * interval;
    link.gap(3);
    for (int pass = 0; pass < 2; pass++) {
      if (acrossRestart && pass == 1) {
        restart(0);
      }
      link.resend(newestAgo + 35 * interval, newestAgo);
      daemon.run(1);
    }
  }

  private void startWithWrongClock(double seconds) {
    Duration step = Duration.ofMinutes(oneOf(List.of(-180, -2, 2, 180, 180)));
    end(1);
    daemon.clock.step(step);
    start();
    daemon.run(seconds);
    daemon.clock.step(step.negated());
  }

  /** The margin changes slightly. So does the file's length, as its time may not. */
  private void changeModel() throws IOException {
    modelChanges++;
    String margin = Text.format("margin: %.2f", 1.2 + 0.01 * modelChanges);
    Files.writeString(
        modelFile, model.replaceAll("margin: [0-9.]+", margin) + "\n".repeat(modelChanges));
  }

  /** One file is enough, unless the other is behind it or has lost entries before. */
  private void damage(double downSeconds) throws IOException {
    end(downSeconds);
    List<String> names = oneOf(List.of(List.of(STATE), List.of(JOURNAL), List.of(STATE, JOURNAL)));
    for (String name : names) {
      Path file = file(daemon, name);
      if (Files.exists(file) && Files.size(file) > 0) {
        Damage damage = oneOf(List.of(Damage.values()));
        damage.applyTo(file.getParent(), name);
        count(damage.name());
      }
    }
    boolean state = names.contains(STATE);
    boolean journal = names.contains(JOURNAL);
    count(state && journal ? "both damaged" : state ? "state damaged" : "journal damaged");
    if (journal) {
      journalWasDamaged = true;
      mayHaveLostEntries = true;
      expected.onJournalDamaged();
    }
    if ((state && journalWasDamaged) || (journal && killed)) {
      expected.onCauseForDoubt();
    }
    if (random.nextInt(4) == 0) {
      operator.command(false);
    }
    start();
  }

  private void restart(double downSeconds) {
    end(downSeconds);
    start();
  }

  private void end(double downSeconds) {
    boolean diskHangs = daemon.clock.nanos() - diskBackNanos < 0;
    killed = random.nextBoolean();
    if (killed) {
      daemon.kill();
    } else {
      daemon.stop();
    }
    if (diskHangs) {
      expected.onCauseForDoubt();
    }
    daemon.run(downSeconds);
  }

  private void start() {
    expected.onRestart();
    relay.onRestart();
    daemon.start();
  }

  private List<MonitorEvent> journalled() {
    return Journals.events(daemon.stateDir(), STATION);
  }
}
