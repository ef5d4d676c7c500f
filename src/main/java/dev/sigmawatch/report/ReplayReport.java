package dev.sigmawatch.report;

import dev.sigmawatch.calibration.NoiseLog;
import dev.sigmawatch.calibration.NoiseSurvey;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.replay.Detection;
import dev.sigmawatch.replay.ReplayedEpoch;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Collects a replay, and writes it as one HTML file. */
public final class ReplayReport implements Consumer<StationReport> {
  private final NoiseLog noise = new NoiseLog();
  private final RunFigures run = new RunFigures();

  @Override
  public void accept(StationReport report) {
    add(ReplayedEpoch.asMeasured(report));
  }

  /** Takes an epoch, with the error that it comes with. */
  public void add(ReplayedEpoch epoch) {
    noise.accept(epoch.report());
    run.add(epoch);
  }

  /** {@code subject} names the recordings. */
  public void write(Path file, String subject, ReplayFindings findings) {
    of(subject, findings).write(file);
  }

  /** The report, to which more sections may be added. */
  public HtmlReport of(String subject, ReplayFindings findings) {
    return of(subject, findings, null);
  }

  /** The same with the campaign that followed the replay, if there was one. */
  public HtmlReport of(
      String subject, ReplayFindings findings, @Nullable CampaignFindings campaign) {
    HtmlReport report =
        new HtmlReport(
            "Replay of " + subject,
            findings.good() && (campaign == null || campaign.good())
                ? HtmlReport.Tone.GOOD
                : HtmlReport.Tone.BAD,
            (campaign == null ? "" : campaign.verdict() + ". Without them: ") + findings.verdict(),
            String.join(" ", findings.advice()));
    findings.warnings().forEach(report::warning);
    if (campaign != null) {
      campaign.addTo(report);
    }
    if (!findings.injections().isEmpty()) {
      report.heading("Injected faults").bullets(findings.injections());
    }
    findings.summary().addTo(report, "Summary");
    findings.approaches().table().addTo(report, "Approaches");
    run.addTo(
        report, findings.tally(), findings.detections().stream().map(Detection::fault).toList());
    findings.unavailability().addTo(report, "Why it was unavailable");
    findings.events().addTo(report, "Events");
    findings.pairs().addTo(report, "Noise");
    List<NoiseSurvey> surveys = NoiseSurvey.of(noise, findings.model());
    surveys.forEach(survey -> NoiseFigures.addTo(report, survey, findings.model()));
    findings.notices().addTo(report);
    return report;
  }
}
