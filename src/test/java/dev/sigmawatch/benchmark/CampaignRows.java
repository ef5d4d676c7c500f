package dev.sigmawatch.benchmark;

import dev.sigmawatch.testing.Needs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A fault campaign on a real day with four constellations, timed as a whole process. */
final class CampaignRows {
  private static final Pattern FAULTS = Pattern.compile("Under (\\d+) injected faults");

  private CampaignRows() {}

  static List<Row> measure(Workbench bench) {
    Path day = Needs.recording("rinex/ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz");
    Path orbits = Needs.recording("rinex/ESBC00DNK_R_20201770000_01D_MN.rnx.gz");
    Path model = bench.file("campaign.yaml");
    Workbench.time(bench.sigmawatch("", "calibrate", day, "--nav", orbits, "--out", model));
    List<Object> replay =
        new ArrayList<>(bench.sigmawatch("", "replay", day, "--nav", orbits, "--model", model));
    double plainSeconds = Workbench.time(replay).seconds();
    replay.addAll(List.of("--campaign", "--onsets", bench.size(5, 1)));
    Workbench.Timed campaign = Workbench.time(replay);
    Matcher count = FAULTS.matcher(campaign.outcome().out());
    int faults = count.find() ? Integer.parseInt(count.group(1)) : 0;
    return List.of(
        Row.of(
            "A campaign of 200 faults on a day at 30 s",
            "under 60 s",
            faults >= 200 && campaign.seconds() < 60,
            "%.1f s for %d faults; one plain `replay` %.1f s",
            campaign.seconds(),
            faults,
            plainSeconds));
  }
}
