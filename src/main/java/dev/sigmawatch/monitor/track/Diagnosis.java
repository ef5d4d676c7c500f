package dev.sigmawatch.monitor.track;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.monitor.status.Finding;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.orbit.OrbitStore;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the first stage at which the signals of each constellation stop, and why. The log, the
 * page, {@code replay} and {@code inspect} all take their words from its findings.
 */
public final class Diagnosis {
  /** What was found of a constellation is dropped once it has been away for so long. */
  private static final double FORGET_SECONDS = 120;

  private static final double RATIO_TOLERANCE = 0.003;
  private static final int BANDS = 9;

  private static final Finding NO_SATELLITES =
      new Finding(
          "no satellites",
          Reason.TOO_FEW_SATELLITES,
          "the epochs hold no satellites",
          "Check the antenna and its cable, and that the receiver tracks and sends its signals.");

  /** One constellation at its latest epoch. */
  private static final class Stages {
    final Constellation system;
    final ArcEnds arcEnds = new ArcEnds();
    GpsTime time;
    double stepSeconds = Double.NaN;
    boolean paired;
    boolean inUse;

    /** What keeps most of its satellites from having a pair, with the signals that lack it. */
    final Map<Defect, Set<Signal>> lacks = new EnumMap<>(Defect.class);

    Stages(Constellation system, GpsTime time) {
      this.system = system;
      this.time = time;
    }
  }

  private final Map<Constellation, Stages> systems = new EnumMap<>(Constellation.class);
  private final PhaseRates rates;
  private final StationPosition position;
  private List<Finding> findings = List.of();

  public Diagnosis(OrbitStore orbits, StationPosition position) {
    this.rates = new PhaseRates(orbits::glonassChannel);
    this.position = position;
  }

  /** As of the latest epoch. The list is immutable. */
  public List<Finding> findings() {
    return findings;
  }

  /** Whether a finding accounts for this reason. */
  public boolean explains(Reason reason) {
    return findings.stream().anyMatch(one -> one.explains() == reason);
  }

  /** Returns the epoch without the phases that do not follow their code. */
  public Epoch screen(Epoch epoch, boolean available) {
    return rates.screen(epoch, available);
  }

  /** Takes an epoch as it was before {@link #screen}, once the tracker has followed it. */
  public void review(Epoch epoch, Tracker tracker) {
    GpsTime now = epoch.time();
    Stages stages = null;
    for (SatelliteObservations observed : epoch.satellites()) {
      Constellation system = observed.satellite().constellation();
      stages = stages != null && stages.system == system ? stages : advance(system, now);
      Track track = tracker.of(observed.satellite());
      if (track.hasPair()) {
        stages.paired = true;
        stages.inUse |= track.state() == SatelliteState.OK;
        stages.arcEnds.count(track.arc(), observed, epoch, stages.stepSeconds);
      }
    }
    systems.values().removeIf(one -> Math.abs(now.secondsSince(one.time)) > FORGET_SECONDS);
    Finding timeOffset = position.timeOffset();
    boolean sound = timeOffset == null && rates.misfits().isEmpty() && stages != null;
    for (Stages one : systems.values()) {
      if (one.time.equals(now)) {
        one.arcEnds.endEpoch();
        findLacks(one, epoch);
      }
      sound &= one.lacks.isEmpty() && one.arcEnds.verdict() == null;
    }
    findings = sound ? List.of() : stages == null ? List.of(NO_SATELLITES) : worded(timeOffset);
  }

  private Stages advance(Constellation system, GpsTime now) {
    Stages stages = systems.computeIfAbsent(system, unused -> new Stages(system, now));
    if (!stages.time.equals(now)) {
      stages.stepSeconds = now.secondsSince(stages.time);
      stages.time = now;
      stages.paired = false;
      stages.inUse = false;
    }
    return stages;
  }

  /** Looks at the satellites that are tracked on two bands and yet are complete on fewer. */
  private static void findLacks(Stages stages, Epoch epoch) {
    stages.lacks.clear();
    if (stages.paired) {
      return;
    }
    int lacking = 0;
    int others = 0;
    for (SatelliteObservations observed : epoch.satellites()) {
      if (observed.satellite().constellation() == stages.system) {
        boolean lacks = addLacks(observed, stages.lacks);
        lacking += lacks ? 1 : 0;
        others += lacks ? 0 : 1;
      }
    }
    // One or two satellites that rise or set say nothing about the receiver.
    if (3 * lacking < others || lacking < Math.min(3, epoch.satellites().size())) {
      stages.lacks.clear();
    }
  }

  private static boolean addLacks(SatelliteObservations observed, Map<Defect, Set<Signal>> lacks) {
    if (observed.satellite().constellation() == Constellation.GLONASS
        && observed.glonassChannel() == SatelliteObservations.NO_CHANNEL) {
      // RTCM3 gives a phase in metres, and without the channel the decoder has no cycles for it.
      return false;
    }
    int bands = 0;
    int completeBands = 0;
    for (Observation observation : observed.observations()) {
      bands |= 1 << observation.signal().band();
      completeBands |= observation.isComplete() ? 1 << observation.signal().band() : 0;
    }
    if (Integer.bitCount(bands) < 2 || Integer.bitCount(completeBands) >= 2) {
      return false;
    }
    for (Observation observation : observed.observations()) {
      if ((completeBands & (1 << observation.signal().band())) == 0) {
        Defect defect =
            !Double.isFinite(observation.codeMeters())
                ? Defect.NO_CODE
                : !Double.isFinite(observation.phaseCycles()) ? Defect.NO_PHASE : Defect.HALF_CYCLE;
        lacks.computeIfAbsent(defect, unused -> new TreeSet<>()).add(observation.signal());
      }
    }
    return true;
  }

  /** One finding for each defect, with all the signals that have it. */
  private List<Finding> worded(@Nullable Finding timeOffset) {
    Map<Defect, List<String>> subjects = new EnumMap<>(Defect.class);
    Map<Defect, Reason> explained = new EnumMap<>(Defect.class);
    BiConsumer<Defect, String> add =
        (defect, subject) ->
            subjects.computeIfAbsent(defect, unused -> new ArrayList<>()).add(subject);
    for (Stages stages : systems.values()) {
      String label = stages.system.label();
      stages.lacks.forEach(
          (defect, signals) -> {
            signals.forEach(signal -> add.accept(defect, label + " " + signal));
            explained.put(defect, Reason.TOO_FEW_SATELLITES);
          });
      Defect ends = stages.arcEnds.verdict();
      if (ends != null && stages.paired) {
        add.accept(ends, label);
        if (!stages.inUse) {
          explained.put(ends, Reason.WARMING_UP);
        }
      }
    }
    rates
        .misfits()
        .forEach(
            (source, ratio) -> {
              Stages stages = systems.get(source.system());
              if (stages != null) {
                Defect defect = ratio < 0 ? Defect.WRONG_SIGN : Defect.WRONG_WAVELENGTH;
                add.accept(
                    defect,
                    source.system().label()
                        + " "
                        + source.signal()
                        + unit(source, Math.abs(ratio)));
                if (!stages.paired) {
                  explained.put(defect, Reason.TOO_FEW_SATELLITES);
                }
              }
            });
    List<Finding> all = new ArrayList<>();
    subjects.forEach(
        (defect, list) -> all.add(defect.on(String.join(", ", list), explained.get(defect))));
    if (timeOffset != null) {
      all.add(timeOffset);
    }
    return List.copyOf(all);
  }

  /** What a phase is counted in, if it runs so many times as fast as its code. */
  private static String unit(PhaseRates.Source source, double ratio) {
    double hertz = source.signal().frequencyHz(source.system(), 0);
    for (int band = 1; band <= BANDS; band++) {
      double bandHertz = Signal.of(band + "X").frequencyHz(source.system(), 0);
      if (Math.abs(bandHertz / hertz - ratio) < RATIO_TOLERANCE) {
        return band == source.signal().band() ? "" : " (in cycles of band " + band + ")";
      }
    }
    return Text.format(" (at %.3f times the rate of its code)", ratio);
  }
}
