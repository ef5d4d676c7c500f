package dev.sigmawatch.service;

import dev.sigmawatch.control.ControlRequest;
import dev.sigmawatch.gnss.Satellite;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Consumer;

/** Gives random resets and exclusions, and tells {@code count} the kind of each that succeeded. */
record RandomOperator(
    Random random,
    SimulatedDaemon daemon,
    ScriptedLink link,
    ExpectedLatches expected,
    Consumer<String> count) {

  /** Gives one to the running daemon, or to the files of a stopped one. */
  void command(boolean live) {
    ControlRequest request = random.nextBoolean() ? exclusion() : reset();
    boolean done =
        expected.command(
            request,
            () -> {
              if (live) {
                daemon.service().control(request, SimulatedDaemon.OPERATOR, () -> true);
              } else {
                daemon.controlOffline(request);
              }
            });
    if (done) {
      count.accept(
          (live ? "live " : "offline ")
              + (request.duration() == null ? "" : "timed ")
              + request.verb().name().toLowerCase(Locale.ROOT));
    }
  }

  private ControlRequest exclusion() {
    Satellite satellite = oneOf(link.simulator().highestFor(120).subList(0, 3));
    Duration duration = random.nextInt(3) == 0 ? null : Duration.ofSeconds(5 + random.nextInt(900));
    return new ControlRequest(
        ControlRequest.Verb.EXCLUDE, null, satellite.toString(), "suspect", duration);
  }

  private ControlRequest reset() {
    List<String> targets = new ArrayList<>(List.of(ControlRequest.ALL, ControlRequest.STATION));
    targets.addAll(expected.held());
    return new ControlRequest(ControlRequest.Verb.RESET, null, oneOf(targets), "repaired", null);
  }

  private <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
