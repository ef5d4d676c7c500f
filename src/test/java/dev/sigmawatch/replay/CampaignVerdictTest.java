package dev.sigmawatch.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.replay.Campaign.CampaignResult;
import dev.sigmawatch.report.CampaignFindings;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CampaignVerdictTest {
  /** Every row has a risk of 1 by equation 19, and one assured epoch with this error ratio. */
  @ParameterizedTest
  @CsvSource({
    "true, 0.5, 'the claim held: no assured epoch had an error above its level, and the worst reached 50% of it'",
    "false, 0.5, 'reached 50% of it. A risk by equation 19 is over the budget'",
    "true, 1.01, 'the claim failed: the error was above its level in 1 assured epoch'"
  })
  void onlyAnAssuredErrorAboveItsLevelFailsTheClaim(boolean measured, double ratio, String ending) {
    LevelErrors errors = LevelErrors.empty();
    errors.station().add(ratio);
    CampaignRow row =
        new CampaignRow(
            CampaignFault.all(false).get(0), 1, 1, 1, 1, 1, errors, errors, 1, List.of());
    IntegrityCase design =
        Design.evaluate(MonitorSettings.DEFAULTS, IntegritySettings.DEFAULTS, 200);
    CampaignResult result =
        new CampaignResult(1, 3600, design, measured, 0, LevelErrors.empty(), false, List.of(row));

    assertThat(new CampaignFindings(result).verdict()).endsWith(ending);
  }
}
