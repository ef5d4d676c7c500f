package dev.sigmawatch.cli;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.DesignStudy;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.recording.NavFiles;
import dev.sigmawatch.replay.AvailabilityStudy;
import dev.sigmawatch.replay.ModelledDay;
import dev.sigmawatch.report.DesignAvailability;
import dev.sigmawatch.report.DesignFindings;
import dev.sigmawatch.report.Document;
import dev.sigmawatch.report.Provenance;
import dev.sigmawatch.service.NoticeLog;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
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
      "The options override the settings of --config. With --model and --nav it also gives that site's availability over a day. Exits with 3 when the budget is not met.",
      "",
      "Examples:",
      "  sigmawatch design --config sigmawatch.yaml --report design.html",
      "  sigmawatch design --buffer-ratio 2 --mtbs 3600 --fault-ratios 2,3.5,7 --json",
      "  sigmawatch design --model site.yaml --nav brdc.rnx.gz --report site.html"
    })
final class DesignCommand implements Callable<Integer> {
  private static final int BUDGET_NOT_MET = 3;

  @Spec private CommandSpec spec;
  @Mixin private InputOptions input;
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
    OutputFiles.protect(input.configFile(), report);
    OutputFiles.checkWritable(report);
    List<Double> ratios = options.faultRatios();
    DesignStudy study = options.study(input.config());
    DesignFindings findings = new DesignFindings(study, ratios.stream().map(study::fault).toList());
    AvailabilityStudy site = asksAboutSite() ? site(study.integrityCase()) : null;
    DesignAvailability availability = site == null ? null : new DesignAvailability(site);
    Document document = findings.document(availability);
    if (report != null) {
      IntegrityCase studied = study.integrityCase();
      new Provenance(ReportOrigin.arguments(spec), studied.monitor(), studied.integrity())
          .file("Configuration", input.configFile())
          .file("Model", site == null ? null : input.modelInForce())
          .addTo(document);
      document.writeHtml(report);
    }
    PrintWriter out = spec.commandLine().getOut();
    out.print(json ? DesignJson.of(findings, site) + "\n" : document.text());
    OutputFiles.flush(out);
    return study.integrityCase().feasible() ? ExitCode.OK : BUDGET_NOT_MET;
  }

  private boolean asksAboutSite() {
    return input.overridesStation() || !input.navOptionFiles().isEmpty();
  }

  private AvailabilityStudy site(IntegrityCase integrityCase) {
    Path modelFile = input.modelInForce();
    List<Path> navFiles = input.navFiles();
    if (modelFile == null || navFiles.isEmpty()) {
      throw new BadInputException(
          "a site's availability needs both its model and a day of orbits; give "
              + (modelFile == null ? "--model FILE" : "--nav FILE"));
    }
    OutputFiles.protect(modelFile, report);
    navFiles.forEach(file -> OutputFiles.protect(file, report));
    NoiseModel model = input.model();
    Ecef position = input.position() != null ? input.position() : model.position();
    if (position == null) {
      throw new BadInputException(
          modelFile + " does not say where it was calibrated; give --position");
    }
    List<Ephemeris> orbits = new ArrayList<>();
    NavFiles.load(navFiles, input.fileOptions(), orbits::add, new NoticeLog());
    List<Approach> approaches = input.approaches();
    return new AvailabilityStudy(
        new ModelledDay(model, integrityCase, position, orbits),
        integrityCase,
        approaches.isEmpty() ? List.of(Approach.standard("standard", 0)) : approaches);
  }
}
