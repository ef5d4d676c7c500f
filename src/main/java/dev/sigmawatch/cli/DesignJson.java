package dev.sigmawatch.cli;

import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.CusumDesign;
import dev.sigmawatch.integrity.DesignStudy;
import dev.sigmawatch.integrity.DesignStudy.FalseAlarms;
import dev.sigmawatch.integrity.DesignStudy.Fault;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.Risk;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.replay.AvailabilityStudy;
import dev.sigmawatch.report.DesignFindings;
import dev.sigmawatch.report.DesignSite;
import org.jspecify.annotations.Nullable;

/** The output of {@code design --json}. docs/guidance.md describes each field. */
final class DesignJson {
  private DesignJson() {}

  static String of(DesignFindings findings, @Nullable DesignSite site) {
    DesignStudy study = findings.study();
    IntegrityCase found = study.integrityCase();
    FalseAlarms falseAlarms = study.falseAlarmsPerYear();
    JsonWriter json = new JsonWriter(4096).beginObject();
    json.name("k").exact(found.k());
    json.name("k_ff").exact(found.faultFreeMultiplier());
    json.name("threshold").value((long) found.threshold());
    json.name("threshold_exact").exact(study.exactThreshold());
    json.name("samples_to_false_alarm").exact(study.samplesToFalseAlarm());
    json.name("false_alarms_per_year").exact(falseAlarms.variance());
    json.name("feasible").value(found.feasible());
    json.name("explanation").text(findings.explanation());
    json.name("worst_phmi").exact(found.worstPhmi());
    json.name("worst_fault_ratio").exact(study.oneSatellite().faultRatio());
    json.name("min_buffer_ratio").exact(found.minBufferRatio());
    json.name("max_sample_period_s").exact(study.longestPeriodSeconds());
    json.name("unmonitored_fault_ratio").exact(study.risk().unmonitoredFaultRatio());
    json.name("buffer_ratio").exact(found.integrity().bufferRatio());
    json.name("monitor_risk").exact(found.integrity().monitorRisk());
    json.name("mtbs_h").exact(found.integrity().mtbsHours());
    json.name("sample_period_s").exact(found.samplePeriodSeconds());
    json.name("head_start").exact(found.monitor().headStart());
    json.name("satellites").value(study.satellites());
    json.name("gate").exact(found.monitor().gateSigmas());
    json.name("cap").exact(found.cap());
    json.name("worst_early_phmi").exact(study.worstEarlyPhmi(found.samplePeriodSeconds()));

    beginMonitor(json, "fast", study.fast(), falseAlarms.fast());
    json.endObject();
    beginMonitor(json, "station", study.station(), falseAlarms.station());
    json.name("cap").exact(study.station().cap());
    json.name("feasible").value(study.siteWideFeasible());
    json.name("worst_phmi").exact(study.siteWide().phmi());
    json.name("min_buffer_ratio").exact(study.siteWide().minBufferRatio());
    json.endObject();

    json.name("table").beginArray();
    findings.faults().forEach(fault -> writeRow(json, fault));
    json.endArray();
    if (site != null) {
      writeSite(json, site);
    }
    return json.endObject().toString();
  }

  private static void writeSite(JsonWriter json, DesignSite site) {
    AvailabilityStudy availability = site.availability();
    json.name("site").beginObject();
    if (availability != null) {
      json.name("from").text(availability.day().start());
      json.name("hours").rounded(availability.day().hours(), 2);
      json.name("mean_satellites").rounded(availability.day().meanSatellites(), 1);
    }
    json.name("not_assured").beginArray();
    site.station().notAssured().forEach(cause -> json.text(cause.wireName()));
    json.endArray().name("warnings").beginArray();
    site.warnings().forEach(json::text);
    json.endArray().endObject();
    if (availability != null) {
      writeAvailability(json, availability);
    }
  }

  private static void writeAvailability(JsonWriter json, AvailabilityStudy site) {
    json.name("availability").beginArray();
    for (AvailabilityStudy.Service service : site.services()) {
      Approach approach = service.approach();
      for (AvailabilityStudy.Row row : service.rows()) {
        for (int i = 0; i < service.limitsMeters().size(); i++) {
          json.beginObject().name("approach").text(approach == null ? null : approach.id());
          json.name("buffer_ratio").exact(row.bufferRatio());
          json.name("feasible").value(site.meetsBudget(row.bufferRatio()));
          json.name("vertical_alert_limit_m").exact(service.limitsMeters().get(i));
          json.name("availability").rounded(row.availabilities().get(i), 6);
          json.name("vpl_median_m").rounded(row.verticalMedianMeters(), 2).endObject();
        }
      }
    }
    json.endArray();
  }

  private static void beginMonitor(
      JsonWriter json, String name, CusumDesign test, double falseAlarmsPerYear) {
    json.name(name).beginObject();
    json.name("k").exact(test.k());
    json.name("threshold").value((long) test.threshold());
    json.name("false_alarms_per_year").exact(falseAlarmsPerYear);
  }

  private static void writeRow(JsonWriter json, Fault fault) {
    json.beginObject();
    json.name("fault_ratio").exact(fault.ratio());
    json.name("samples_to_alarm").exact(fault.samplesToAlarm());
    json.name("samples_to_alarm_from_zero").exact(fault.samplesToAlarmFromZero());
    json.name("mttd_h").exact(hours(fault.mttdSeconds()));
    json.name("required_mttd_h").exact(hours(fault.requiredMttdSeconds()));
    json.name("phmi").exact(fault.phmi());
    json.name("early_samples_to_alarm").exact(fault.earlySamplesToAlarm());
    json.name("early_mttd_h").exact(hours(fault.earlyMttdSeconds()));
    json.name("early_phmi").exact(fault.earlyPhmi());
    json.name("fast_mttd_h").exact(hours(fault.fastMttdSeconds()));
    json.name("station_mttd_h").exact(hours(fault.stationMttdSeconds()));
    json.name("site_wide_phmi").exact(fault.siteWidePhmi());
    json.endObject();
  }

  private static @Nullable Double hours(@Nullable Double seconds) {
    return seconds == null ? null : seconds / Risk.SECONDS_PER_HOUR;
  }
}
