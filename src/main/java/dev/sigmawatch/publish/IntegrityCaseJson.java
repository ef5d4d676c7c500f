package dev.sigmawatch.publish;

import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.status.Claim;

/** The {@code integrity_case} objects, from which a client can tell what it is trusting. */
public final class IntegrityCaseJson {
  private IntegrityCaseJson() {}

  /** For {@code hello}: the settings, and what they achieve at the configured sample period. */
  public static void writeConfigured(JsonWriter json, IntegrityCase configured, Mode mode) {
    IntegritySettings integrity = configured.integrity();
    Double clockLimitSeconds = mode == Mode.LIVE ? integrity.maxClockOffsetSeconds() : null;
    json.beginObject();
    json.name("fault_free_risk").exact(integrity.faultFreeRisk());
    json.name("monitor_risk").exact(integrity.monitorRisk());
    json.name("mtbs_h").exact(integrity.mtbsHours());
    json.name("buffer_ratio").exact(integrity.bufferRatio());
    json.name("design_fault_ratio").exact(configured.monitor().designFaultRatio());
    json.name("gate").exact(configured.monitor().gateSigmas());
    // Protocol 1 requires this member.
    json.name("credit_epoch_checks").value(false);
    json.name("host_clock_checked").value(clockLimitSeconds != null);
    json.name("max_clock_offset_s").exact(clockLimitSeconds);
    writeAchieved(json, configured, configured.worstPhmi());
    json.endObject();
  }

  /**
   * For a status: the part that follows the station's data rate and model. Under the measured level
   * a fault adds no risk to the fault-free one.
   */
  static void writeInForce(JsonWriter json, IntegrityCase inForce, Claim claim) {
    writeAchieved(json.beginObject(), inForce, claim.measured() ? 0 : inForce.worstPhmi());
    json.endObject();
  }

  private static void writeAchieved(JsonWriter json, IntegrityCase achieved, double worstPhmi) {
    json.name("sample_period_s").rounded(achieved.samplePeriodSeconds(), 3);
    json.name("threshold").rounded(achieved.threshold(), StatusJson.STATISTIC_DECIMALS);
    json.name("cap").rounded(achieved.cap(), StatusJson.STATISTIC_DECIMALS);
    json.name("worst_phmi").exact(worstPhmi);
  }
}
