package dev.sigmawatch.monitor;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.SystemCadences;
import dev.sigmawatch.orbit.OrbitStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A station's approaches: tests the smoothed code, and adds its findings and each approach's levels
 * to the raw code's report.
 */
final class ApproachMonitor implements Approaches {

  private final SmoothedMonitor smoothed;
  private final SystemCadences cadences;
  private final Advisor advisor;
  private final List<Approach> wanted;
  private final Set<PairKey> pairsWithoutSigma = new HashSet<>();
  private final List<ApproachBound> approaches;

  ApproachMonitor(
      List<Approach> wanted,
      IntegrityCase integrityCase,
      NoiseModel model,
      OrbitStore orbits,
      SystemCadences cadences,
      Advisor advisor) {
    this.smoothed = new SmoothedMonitor(integrityCase.monitor(), integrityCase.integrity(), model);
    this.cadences = cadences;
    this.advisor = advisor;
    this.wanted = wanted;
    this.approaches =
        wanted.stream().map(one -> new ApproachBound(one, integrityCase, orbits)).toList();
  }

  @Override
  public List<MonitorEvent> process(
      Epoch epoch,
      List<Sighting> sightings,
      List<MonitoredSatellite> raw,
      LatchKeeper rawLatches,
      double periodSeconds) {
    smoothed.setPeriod(periodSeconds);
    smoothed.process(epoch, sightings, raw, rawLatches, cadences.station());
    if (cadences.station().isSettled()) {
      smoothed.terms().notices().forEach(advisor::tell);
    }
    return Lists.joined(rawLatches.events(), smoothed.code().latches().events());
  }

  @Override
  public StationReport addTo(StationReport raw) {
    Set<Reason> objections = EnumSet.noneOf(Reason.class);
    if (smoothed.code().latches().isStationLatched()) {
      objections.add(Reason.STATION_ALARM);
    }
    smoothed.code().addObjections(objections);
    List<SatelliteReport> satellites = new ArrayList<>(raw.satellites().size());
    for (int i = 0; i < raw.satellites().size(); i++) {
      satellites.add(describe(i, raw.satellites().get(i), objections.isEmpty()));
    }
    List<Reason> reasons = raw.available() ? List.copyOf(objections) : raw.reasons();
    List<UsableSatellite> usable = reasons.isEmpty() ? usable(satellites) : List.of();
    List<ApproachReport> reports = new ArrayList<>(approaches.size());
    for (ApproachBound approach : approaches) {
      ApproachReport report = reasons.isEmpty() ? approach.report(usable, raw) : null;
      reports.add(
          report != null
              ? report
              : ApproachReport.unavailable(
                  approach.approach(),
                  reasons.isEmpty() ? List.of(shortage(approach, satellites)) : reasons));
    }
    return raw.with(
        Collections.unmodifiableList(satellites),
        smoothed.readings(),
        smoothed.code().latches().latched(),
        Collections.unmodifiableList(reports));
  }

  private SatelliteReport describe(int index, SatelliteReport raw, boolean unopposed) {
    SmoothedReading code =
        smoothed.describe(index, cadences.of(raw.satellite().constellation()), raw.range(), wanted);
    if (code.state() == SatelliteState.UNCALIBRATED && raw.state() == SatelliteState.OK) {
      tellOfMissingSigma(smoothed.satellite(index).arc().key());
    }
    return raw.with(unopposed ? code : code.withoutOk(), smoothed.reading(index));
  }

  private void tellOfMissingSigma(PairKey pair) {
    if (pairsWithoutSigma.add(pair)) {
      advisor.tell(
          Notice.warning(
              "no smoothed sigma " + pair,
              "the model has no sigma for the smoothed code of "
                  + pair
                  + ", so no approach uses it; calibrate again"));
    }
  }

  private List<UsableSatellite> usable(List<SatelliteReport> satellites) {
    List<UsableSatellite> usable = new ArrayList<>(satellites.size());
    for (int i = 0; i < satellites.size(); i++) {
      SatelliteReport one = satellites.get(i);
      SmoothedReading code = one.smoothed();
      SignalPair signals = one.signals();
      LookAngles angles = one.angles();
      if (one.isInApproaches() && code != null && signals != null && angles != null) {
        usable.add(
            new UsableSatellite(
                one.satellite(), signals, angles, code, smoothed.satellite(i).nominal()));
      }
    }
    return usable;
  }

  /** Why satellites that give the station its levels give an approach none. */
  private static Reason shortage(ApproachBound approach, List<SatelliteReport> satellites) {
    int spare = approach.approach().spareSatellites();
    int lackingSigma = 0;
    int warming = 0;
    for (SatelliteReport one : satellites) {
      SmoothedReading code = one.smoothed();
      if (code != null && one.state() == SatelliteState.OK) {
        lackingSigma += code.state() == SatelliteState.UNCALIBRATED ? 1 : 0;
        warming += code.state() == SatelliteState.WARMING ? 1 : 0;
      } else if (spare > 0 && one.state() == SatelliteState.WARMING) {
        warming++;
      }
    }
    if (lackingSigma > 0) {
      return Reason.NO_SMOOTHED_SIGMA;
    }
    return warming > 0 ? Reason.WARMING_UP : Reason.TOO_FEW_SATELLITES;
  }

  @Override
  public void setModel(NoiseModel next) {
    smoothed.setModel(next);
    pairsWithoutSigma.clear();
    approaches.forEach(ApproachBound::forgetForecast);
  }

  @Override
  public void reset(@Nullable Satellite satellite) {
    smoothed.code().reset(satellite);
  }

  @Override
  public void save(Set<DetectorKey> held, Map<DetectorKey, Double> sums) {
    smoothed.code().save(held, sums);
  }

  @Override
  public List<SavedArc> arcs(String modelId, GpsTime trusted) {
    return smoothed.code().arcs(modelId, trusted);
  }

  @Override
  public void awaitArcs(List<SavedArc> arcs) {
    smoothed.code().awaitArcs(arcs);
  }

  @Override
  public void restore(MonitorState state) {
    smoothed.code().restore(state, DetectorKey::isOfSmoothedCode);
  }
}
