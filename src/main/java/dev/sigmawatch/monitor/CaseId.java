package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.noise.ContentHash;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Names a model together with every setting that the levels depend on, so that a client can pin
 * both.
 */
public final class CaseId {
  private CaseId() {}

  /** {@code modelId} is null on the default curve, and {@code position} unless it is configured. */
  public static String of(
      @Nullable String modelId,
      MonitorSettings monitor,
      IntegritySettings integrity,
      List<Approach> approaches,
      @Nullable Ecef position) {
    ContentHash hash = new ContentHash().text(modelId);
    hash.numbers(
        monitor.elevationMaskDeg(),
        monitor.samplePeriodSeconds(),
        monitor.designFaultRatio(),
        monitor.falseAlarmPerSample(),
        monitor.headStart(),
        monitor.gateSigmas(),
        monitor.smoothingSeconds());
    hash.text(monitor.fast().name()).text(monitor.station().name()).text(monitor.carrier().name());
    new TreeMap<>(monitor.signalPairs())
        .forEach((system, pairs) -> hash.text(system.label()).text(pairs.toString()));
    hash.numbers(integrity.bufferRatio(), integrity.faultFreeRisk(), integrity.monitorRisk());
    hash.number(integrity.mtbsHours())
        .number(integrity.verticalAlertLimitMeters())
        .number(integrity.horizontalAlertLimitMeters());
    for (Approach approach :
        approaches.stream().sorted(Comparator.comparing(Approach::id)).toList()) {
      hash.text(approach.id()).text(approach.airborne().kind().name());
      approach.airborne().table().forEach((degrees, meters) -> hash.numbers(degrees, meters));
      hash.numbers(
          approach.headingDeg(),
          approach.glidePathDeg(),
          approach.verticalAlertLimitMeters(),
          approach.lateralAlertLimitMeters(),
          approach.extraSigmaMeters(),
          approach.spareSatellites(),
          approach.lookAheadSeconds());
    }
    if (position != null) {
      hash.numbers(position.xMeters(), position.yMeters(), position.zMeters());
    }
    return hash.id();
  }
}
