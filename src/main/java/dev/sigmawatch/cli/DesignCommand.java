package dev.sigmawatch.cli;

import dev.sigmawatch.integrity.DesignStudy;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.report.DesignFindings;
import dev.sigmawatch.report.DesignReport;
import dev.sigmawatch.report.HtmlReport;
import dev.sigmawatch.report.Provenance;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "design",
    description = "Shows what the monitors must achieve, what they do, and if the budget is met.",
    sortOptions = false,
    footer = {
      "",
      "Exits with 3 when the budget is not met.",
      "",
      "Examples:",
      "  sigmawatch design --config sigmawatch.yaml --report design.html",
      "  sigmawatch design --buffer-ratio 2 --mtbs 3600 --fault-ratios 2,3.5,7 --json",
      "  sigmawatch design --mtbs 3600 --credit-epoch-checks"
    })
final class DesignCommand implements Callable<Integer> {
  private static final int BUDGET_NOT_MET = 3;

  @Spec private CommandSpec spec;
  @Mixin private DesignOptions options;

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write a report with charts.")
  private @Nullable Path report;

  @Override
  public Integer call() {
    OutputFiles.protect(options.configFile(), report);
    OutputFiles.checkWritable(report);
    List<Double> ratios = options.faultRatios();
    DesignStudy study = options.study();
    DesignFindings findings = new DesignFindings(study, ratios.stream().map(study::fault).toList());
    if (report != null) {
      HtmlReport html = DesignReport.of(findings);
      IntegrityCase studied = study.integrityCase();
      new Provenance(ReportOrigin.arguments(spec), studied.monitor(), studied.integrity())
          .file("Configuration", options.configFile())
          .addTo(html);
      html.write(report);
    }
    PrintWriter out = spec.commandLine().getOut();
    out.print(json ? DesignJson.of(findings) + "\n" : findings.text());
    OutputFiles.flush(out);
    return study.integrityCase().feasible() ? ExitCode.OK : BUDGET_NOT_MET;
  }
}
