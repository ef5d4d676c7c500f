package dev.sigmawatch.cli;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.DesignStudy;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.CaseId;
import dev.sigmawatch.noise.ModelId;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.recording.NavFiles;
import dev.sigmawatch.replay.AvailabilityStudy;
import dev.sigmawatch.replay.ModelledDay;
import dev.sigmawatch.replay.ModelledStation;
import dev.sigmawatch.report.DesignFindings;
import dev.sigmawatch.report.DesignSite;
import dev.sigmawatch.report.Document;
import dev.sigmawatch.report.Provenance;
import dev.sigmawatch.report.RunNotices;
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
    description =
        "Shows whether a rise of code noise is detected soon enough for the integrity budget.",
    sortOptions = false,
    footer = {
      "",
      "The options override the settings of --config. With --model it studies that model's sample period and cap, and with --nav too it gives that site's availability over a day. Exits with 3 when the budget is missed for a fault on one satellite.",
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
    MonitorSettings monitor = options.monitor(input.config().monitor());
    IntegritySettings integrity = options.integrity(input.config().integrity());
    boolean asksAboutSite = input.overridesStation() || !input.navOptionFiles().isEmpty();
    ModelledStation station = asksAboutSite ? station(monitor, integrity) : null;
    DesignStudy study = options.study(monitor, integrity, station);
    RunNotices notices = new RunNotices();
    AvailabilityStudy availability =
        station == null || input.navFiles().isEmpty()
            ? null
            : availability(station, study.integrityCase(), notices);
    DesignSite site =
        station == null ? null : new DesignSite(station, approaches(), availability, notices);
    DesignFindings findings = new DesignFindings(study, ratios.stream().map(study::fault).toList());
    Document document = findings.document(site);
    if (report != null) {
      document.writeHtml(report, origin(study, site));
    }
    PrintWriter out = spec.commandLine().getOut();
    out.print(json ? DesignJson.of(findings, site) + "\n" : document.text());
    OutputFiles.flush(out);
    return study.integrityCase().feasible() ? ExitCode.OK : BUDGET_NOT_MET;
  }

  private ModelledStation station(MonitorSettings monitor, IntegritySettings integrity) {
    Path modelFile = input.modelInForce();
    if (modelFile == null) {
      throw new BadInputException(
          "a site's availability needs both its model and a day of orbits; give --model FILE");
    }
    OutputFiles.protect(modelFile, report);
    return new ModelledStation(input.model(), monitor, integrity, input.position());
  }

  /** The station's approaches, or a standard one to the north if it has none. */
  private List<Approach> approaches() {
    return input.approaches().isEmpty()
        ? List.of(Approach.standard("standard", 0))
        : input.approaches();
  }

  private AvailabilityStudy availability(
      ModelledStation station, IntegrityCase integrityCase, RunNotices notices) {
    if (input.position() == null && station.given().position() == null) {
      throw new BadInputException(
          input.modelInForce() + " does not say where it was calibrated; give --position");
    }
    input.navFiles().forEach(file -> OutputFiles.protect(file, report));
    List<Ephemeris> orbits = new ArrayList<>();
    NavFiles.load(
        input.navFiles(), input.fileOptions(), orbits::add, new NoticeLog().andThen(notices));
    return new AvailabilityStudy(new ModelledDay(station, orbits), integrityCase, approaches());
  }

  private Provenance origin(DesignStudy study, @Nullable DesignSite site) {
    MonitorSettings monitor = study.integrityCase().monitor();
    IntegritySettings integrity = study.integrityCase().integrity();
    Provenance origin =
        ReportOrigin.of(spec)
            .fact("Satellites in view", Integer.toString(study.satellites()))
            .settings(monitor, integrity, site == null ? List.of() : site.approaches())
            .file("Configuration", input.configFile());
    if (site == null) {
      return origin;
    }
    NoiseModel model = site.station().given();
    origin
        .fact(
            "Case id",
            CaseId.of(ModelId.of(model), monitor, integrity, input.approaches(), input.position()))
        .model(model)
        .file("Model", input.modelInForce())
        .setting("position", input.position(), "the model's");
    AvailabilityStudy availability = site.availability();
    if (availability != null) {
      ModelledDay day = availability.day();
      origin.fact("Time span", day.start() + " to " + day.start().plusSeconds(day.hours() * 3600));
      ReportOrigin.addDating(origin, input);
      input.navFiles().forEach(file -> origin.file("Orbits", file));
    }
    return origin;
  }
}
