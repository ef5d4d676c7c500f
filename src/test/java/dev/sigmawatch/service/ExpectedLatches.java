package dev.sigmawatch.service;

import dev.sigmawatch.control.ControlRequest;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Assurance;
import dev.sigmawatch.monitor.status.MonitorEvent;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.TestedSample;
import dev.sigmawatch.publish.StationStatus;
import dev.sigmawatch.testing.SimulatedClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * What a station must show, worked out from what a test did to it and the alarms that it sent.
 *
 * <ol>
 *   <li>A latch or exclusion ends only by an operator, at its true time, or on enough fresh samples
 *       under the model in force.
 *   <li>If one is gone after a restart, the station is in doubt until a reset. There is no doubt
 *       without cause.
 *   <li>A command that reported success shows in the next status.
 * </ol>
 */
final class ExpectedLatches {
  private static final String STATION = ControlRequest.STATION;
  private static final double FOREVER = Double.POSITIVE_INFINITY;

  /** A sample adds at most k to a mirror test, and the default k is below this. */
  private static final double MOST_PER_SAMPLE = 2;

  /** For a stalled thread to show that an exclusion has ended. */
  private static final double ENDING_SECONDS = 30;

  /** A restored exclusion ends only at an epoch that is in time, and a trouble may delay that. */
  private static final double RESTORED_ENDING_SECONDS = 200;

  private static final double ROUNDING_SECONDS = 1e-6;

  /** The data since an alarm. Times are those of the observation. */
  private static final class Latch {
    double newestSeconds = -1;
    int freshSamples;
  }

  /** It must show until the first time, and may until the second. */
  private record Exclusion(double mustUntil, double mayUntil, double lengthSeconds) {}

  private final SimulatedClock clock;
  private final long startNanos;
  private final Consumer<String> count;
  private final List<MonitorEvent> published = new ArrayList<>();
  private final Map<String, Latch> latches = new TreeMap<>();
  private final Map<String, Exclusion> exclusions = new TreeMap<>();
  private final Set<String> everExcluded = new HashSet<>();

  /** The latches that the command under way has yet to lift. */
  private final Set<String> toLift = new HashSet<>();

  private ControlRequest underWay;
  private String modelId;
  private boolean doubt;
  private boolean causeForDoubt;
  private boolean lossAcknowledged;
  private boolean journalWasDamaged;
  private boolean restarted;

  /** {@code count} is told of each notable thing that the statuses show. */
  ExpectedLatches(SimulatedClock clock, Consumer<String> count) {
    this.clock = clock;
    this.count = count;
    startNanos = clock.nanos();
  }

  /** The alarms and clears that clients were sent, in order. */
  List<MonitorEvent> published() {
    return published;
  }

  /** The names of what is latched or excluded. */
  Set<String> held() {
    Set<String> held = new TreeSet<>(latches.keySet());
    held.addAll(exclusions.keySet());
    return held;
  }

  /** The next status is the first of a new process. */
  void onRestart() {
    restarted = true;
  }

  /** The files of the stopped daemon may lack an entry. */
  void onCauseForDoubt() {
    causeForDoubt = true;
    // An earlier exclusion may be back, if the entry that ended it is lost.
    for (String name : everExcluded) {
      Exclusion known = exclusions.get(name);
      exclusions.put(name, new Exclusion(known == null ? 0 : known.mustUntil(), FOREVER, FOREVER));
    }
  }

  /** From now on a restart may bring back a latch, if the journal has lost what lifted it. */
  void onJournalDamaged() {
    journalWasDamaged = true;
  }

  /**
   * Gives a command, and returns whether it reported success. Meanwhile either outcome may show.
   */
  boolean command(ControlRequest request, Runnable give) {
    double given = seconds(clock.nanos());
    underWay = request;
    latches.keySet().stream().filter(this::isBeingReset).forEach(toLift::add);
    try {
      give.run();
      if (request.verb() == ControlRequest.Verb.EXCLUDE) {
        onExcluded(request.target(), given, request.duration());
      } else {
        onReset(request.target().equals(ControlRequest.ALL));
      }
      return true;
    } catch (BadInputException refusal) {
      if (!refusal.getMessage().contains("is not latched")
          || (!toLift.isEmpty() && !causeForDoubt)) {
        throw refusal;
      }
      return false;
    } finally {
      underWay = null;
      toLift.clear();
    }
  }

  private void onExcluded(String name, double given, Duration duration) {
    double length = duration == null ? FOREVER : duration.toSeconds();
    exclusions.put(name, new Exclusion(given + length, given + length + ENDING_SECONDS, length));
    everExcluded.add(name);
  }

  private void onReset(boolean all) {
    latches.keySet().removeAll(toLift);
    if (!all) {
      exclusions.keySet().removeIf(this::isBeingReset);
    }
    if (isBeingReset(STATION)) {
      if (doubt) {
        count.accept("doubt reset");
      }
      doubt = false;
      lossAcknowledged = causeForDoubt;
    }
  }

  private boolean isBeingReset(String name) {
    return underWay != null
        && underWay.verb() == ControlRequest.Verb.RESET
        && (underWay.target().equals(name) || underWay.target().equals(ControlRequest.ALL));
  }

  private double seconds(long nanos) {
    return (nanos - startNanos) / 1e9;
  }

  /** Takes the next status and its epoch, if any. Returns the rule that it breaks, or null. */
  String faultIn(StationStatus status, ScriptedLink.Delivery epoch, boolean inTime) {
    StationReport report = status.report();
    Set<String> shown = new TreeSet<>();
    report.alarms().forEach(satellite -> shown.add(satellite.toString()));
    if (report.stationAlarm()) {
      shown.add(STATION);
    }
    List<String> faults = new ArrayList<>();
    boolean inDoubt = report.notAssured().contains(NotAssured.LATCHES_LOST);
    if (restarted) {
      checkRestart(shown, inDoubt, faults);
    }
    if (inDoubt != doubt && !isBeingReset(STATION)) {
      faults.add(
          doubt ? "the doubt ended without a reset" : "doubt without cause, or after a reset");
    }
    if (report.integrity() == Assurance.ASSURED) {
      count.accept("assured");
      if (doubt && !isBeingReset(STATION)) {
        faults.add("assured while in doubt");
      }
    }
    followModel(report);
    checkEvents(report, epoch == null ? -1 : seconds(epoch.observedNanos()), inTime, faults);
    for (String name : List.copyOf(latches.keySet())) {
      if (isBeingReset(name) && !shown.contains(name)) {
        latches.remove(name);
        toLift.remove(name);
      }
    }
    if (!shown.equals(latches.keySet())) {
      faults.add("the latches are " + shown + ", but events and resets leave " + latches.keySet());
    }
    if (!everExcluded.isEmpty()) {
      report.satellites().forEach(satellite -> checkExclusion(satellite, faults));
    }
    return faults.isEmpty() ? null : String.join("; ", faults);
  }

  private void checkRestart(Set<String> shown, boolean inDoubt, List<String> faults) {
    if (causeForDoubt && inDoubt && !lossAcknowledged && !doubt) {
      doubt = true;
      count.accept("doubt");
    }
    boolean mayHaveLost = causeForDoubt && (inDoubt || lossAcknowledged);
    if (!shown.containsAll(latches.keySet())) {
      count.accept("latch lost");
      if (!mayHaveLost) {
        faults.add("a restart lost one of " + latches.keySet() + " and did not say so");
      }
      latches.keySet().retainAll(shown);
    }
    if (causeForDoubt || journalWasDamaged) {
      shown.forEach(name -> latches.putIfAbsent(name, new Latch()));
    }
    // Until the receiver's time confirms the end, a restored exclusion runs its full length again.
    double latestStart = seconds(clock.nanos()) + RESTORED_ENDING_SECONDS;
    exclusions.replaceAll(
        (name, one) ->
            new Exclusion(
                mayHaveLost ? 0 : one.mustUntil(),
                latestStart + one.lengthSeconds(),
                one.lengthSeconds()));
    restarted = false;
    causeForDoubt = false;
    lossAcknowledged = false;
  }

  private void followModel(StationReport report) {
    if (report.time() != null && !Objects.equals(modelId, report.facts().modelId())) {
      modelId = report.facts().modelId();
      for (Latch latch : latches.values()) {
        latch.freshSamples = 0;
        count.accept("model change under a latch");
      }
    }
  }

  private void checkEvents(
      StationReport report, double observed, boolean inTime, List<String> faults) {
    for (TestedSample sample : report.samples()) {
      for (String name : List.of(name(sample.satellite()), STATION)) {
        Latch latch = latches.get(name);
        if (latch != null && inTime && observed > latch.newestSeconds) {
          latch.freshSamples++;
        }
      }
    }
    for (MonitorEvent event : report.events()) {
      String name = name(event.satellite());
      if (event.type() == MonitorEvent.Type.ALARM) {
        latches.putIfAbsent(name, new Latch());
        published.add(event);
        count.accept("alarm");
      } else if (event.type() == MonitorEvent.Type.CLEAR) {
        Latch latch = latches.remove(name);
        published.add(event);
        count.accept(event.satellite() == null ? "station clear" : "satellite clear");
        if (latch == null || !inTime || observed <= latch.newestSeconds) {
          faults.add(name + " cleared on late or old data, or without an alarm");
        } else if (latch.freshSamples * MOST_PER_SAMPLE < event.threshold()) {
          faults.add(
              name + " cleared after " + latch.freshSamples + " fresh samples under this model");
        }
      }
    }
    latches
        .values()
        .forEach(latch -> latch.newestSeconds = Math.max(latch.newestSeconds, observed));
  }

  private static String name(Satellite satellite) {
    return satellite == null ? STATION : satellite.toString();
  }

  /** A latch hides an exclusion, and so does being out of view. */
  private void checkExclusion(SatelliteReport satellite, List<String> faults) {
    String name = name(satellite.satellite());
    boolean commanded = underWay != null && underWay.target().equals(name);
    if (commanded || satellite.state() == SatelliteState.ALARM) {
      return;
    }
    Exclusion exclusion = exclusions.get(name);
    double now = seconds(clock.nanos());
    if (satellite.state() == SatelliteState.EXCLUDED) {
      if (exclusion == null || now > exclusion.mayUntil()) {
        faults.add(name + " is excluded after its reset or its time");
      }
    } else if (exclusion != null) {
      exclusions.remove(name);
      if (now + ROUNDING_SECONDS < exclusion.mustUntil()) {
        faults.add(name + " is not excluded, but must be until " + exclusion.mustUntil() + " s");
      } else if (exclusion.mustUntil() > 0) {
        count.accept("exclusion ran out");
      }
    }
  }
}
