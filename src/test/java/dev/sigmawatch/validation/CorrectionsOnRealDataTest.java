package dev.sigmawatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigmawatch.client.ReplayLines;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.Horizon;
import dev.sigmawatch.replay.Replay;
import dev.sigmawatch.testing.HatchFilter;
import dev.sigmawatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A station's corrections, added to its own smoothed code, must give RTKLIB's range from the stated
 * position plus one clock for each constellation. {@code -DcorrectionHours=24} takes the whole day.
 */
class CorrectionsOnRealDataTest {
  private static final int HOURS = Integer.getInteger("correctionHours", 3);
  private static final int EPOCHS_BETWEEN_CHECKS = 23;
  private static final int INTERVAL_SECONDS = 30;

  /** After so many time constants it no longer matters when a filter started. */
  private static final int SETTLED = 6;

  private static final double TOLERANCE_METERS = 0.02;

  @TempDir Path folder;

  /** By constellation, how many corrections had their IOD found in the navigation file. */
  private final Map<Character, Integer> named = new TreeMap<>();

  @Test
  void agreeWithRtklibForEachConstellation() throws IOException {
    Recorded data = Recorded.named("ESBC").until(HOURS * 3600);
    Ecef stated = new Horizon(data.all().positions.get(0)).moved(new Enu(3, -4, 5));
    Map<Character, DoubleSummaryStatistics> misfits =
        misfits(data, NoiseModel.DEFAULT, stated, "rinex/ESBC00DNK_R_20201770000_01D_MN.rnx.gz");

    assertThat(misfits).containsKeys('G', 'R', 'E', 'C');
    assertAgree("ESBC", misfits);
  }

  @Test
  void agreeUnderACalibratedModel() throws IOException {
    Recorded day = Recorded.named("BELE");
    NoiseModel model = day.until(HOURS * 1800 + 3 * 3600).calibrate().model();
    assertThat(model.predictsRanges()).isTrue();
    Ecef stated = new Horizon(model.position()).moved(new Enu(-2, 1, 3));
    Recorded data = day.from(12 * 3600).until(HOURS * 3600);

    assertAgree(
        "BELE", misfits(data, model, stated, "rinex/BRDC00IGS_R_20240100000_01D_MN.rnx.gz"));
  }

  private void assertAgree(String station, Map<Character, DoubleSummaryStatistics> misfits) {
    misfits.forEach(
        (system, meters) ->
            Trials.report(
                "%s, %s: %d IODs found, %d corrections compared, worst %.4f m from RTKLIB",
                station, system, named.get(system), meters.getCount(), meters.getMax()));
    assertThat(misfits.values().stream().mapToLong(DoubleSummaryStatistics::getCount).sum())
        .isGreaterThan(200);
    named.forEach(
        (system, count) -> assertThat(misfits.get(system).getCount()).isGreaterThan(count / 2));
    assertThat(misfits.values()).allMatch(meters -> meters.getMax() < TOLERANCE_METERS);
  }

  /** By constellation, how far each corrected code is from the mean of its epoch. */
  private Map<Character, DoubleSummaryStatistics> misfits(
      Recorded data, NoiseModel model, Ecef stated, String navigation) throws IOException {
    RtklibOrbits rtklib = new RtklibOrbits(Needs.recording(navigation), folder);
    List<StationReport> reports = new ArrayList<>();
    new Replay(
            MonitorSettings.DEFAULTS,
            IntegritySettings.DEFAULTS,
            model,
            stated,
            List.of(Approach.standard("rwy27", 270)))
        .run(data, reports::add, notice -> {});
    assertThat(reports).hasSameSizeAs(data.epochs());
    Map<Character, DoubleSummaryStatistics> misfits = new TreeMap<>();
    for (int at = 2 * EPOCHS_BETWEEN_CHECKS; at < reports.size(); at += EPOCHS_BETWEEN_CHECKS) {
      List<RtklibOrbits.Request> requests = new ArrayList<>();
      Map<String, Double> corrected = new HashMap<>();
      for (JsonNode entry : ReplayLines.status(reports.get(at)).get("satellites")) {
        HatchFilter filter =
            entry.get("correction_m").isNull()
                ? null
                : smoothed(entry, data.epochs().subList(at - 40, at + 1));
        if (filter != null
            && filter.age() >= SETTLED
            && isInUseThroughout(
                entry, reports.subList(at - SETTLED * 100 / INTERVAL_SECONDS, at))) {
          String id = entry.get("id").asText();
          requests.add(
              new RtklibOrbits.Request(
                  id, filter.meters(), entry.get("iod").asInt(-1), entry.has("fnav")));
          corrected.put(id, filter.meters() + entry.get("correction_m").asDouble());
        }
      }
      if (!requests.isEmpty()) {
        Map<String, Double> clocks = rtklib.rangesMeters(reports.get(at).time(), requests, stated);
        clocks.replaceAll((id, range) -> corrected.get(id) - range);
        addMisfits(clocks, misfits);
        corrected.keySet().forEach(id -> named.merge(id.charAt(0), 1, Integer::sum));
      }
    }
    return misfits;
  }

  private static void addMisfits(
      Map<String, Double> clocks, Map<Character, DoubleSummaryStatistics> misfits) {
    Map<Character, Double> means =
        clocks.keySet().stream()
            .collect(
                Collectors.groupingBy(id -> id.charAt(0), Collectors.averagingDouble(clocks::get)));
    clocks.forEach(
        (id, meters) ->
            misfits
                .computeIfAbsent(id.charAt(0), unused -> new DoubleSummaryStatistics())
                .accept(Math.abs(meters - means.get(id.charAt(0)))));
  }

  /** Otherwise the monitor's own filter may be young, as after a change of signal pair. */
  private static boolean isInUseThroughout(JsonNode entry, List<StationReport> reports) {
    String id = entry.get("id").asText();
    return reports.stream()
        .allMatch(
            report ->
                report.satellites().stream()
                    .anyMatch(
                        one -> one.satellite().toString().equals(id) && one.isInApproaches()));
  }

  private static HatchFilter smoothed(JsonNode entry, List<Epoch> epochs) {
    HatchFilter filter =
        new HatchFilter(SignalPair.parse(entry.get("signals").asText()), 100.0 / INTERVAL_SECONDS);
    String id = entry.get("id").asText();
    for (Epoch epoch : epochs) {
      filter.add(
          epoch.satellites().stream()
              .filter(one -> one.satellite().toString().equals(id))
              .findAny()
              .orElse(null));
    }
    return filter;
  }
}
