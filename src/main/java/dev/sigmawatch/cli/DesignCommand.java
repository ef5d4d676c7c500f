package dev.sigmawatch.cli;

import dev.sigmawatch.integrity.DesignStudy;
import dev.sigmawatch.report.DesignFindings;
import dev.sigmawatch.report.DesignFindings.Section;
import dev.sigmawatch.report.DesignReport;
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
      "Exits with 3 when the budget is not met.",
      "",
      "Examples:",
      "  sigmawatch design --config sigmawatch.yaml --report design.html",
      "  sigmawatch design --buffer-ratio 2 --mtbs 3600 --fault-ratios 2,3.5,7 --json"
    })
final class DesignCommand implements Callable<Integer> {
  private static final int BUDGET_NOT_MET = 3;
  private static final int LINE_WIDTH = 100;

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
    List<Double> ratios = options.faultRatios();
    DesignStudy study = options.study();
    DesignFindings findings = new DesignFindings(study, ratios.stream().map(study::fault).toList());
    if (report != null) {
      DesignReport.of(findings).write(report);
    }
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(DesignJson.of(findings));
    } else {
      print(out, findings);
    }
    out.flush();
    return study.integrityCase().feasible() ? ExitCode.OK : BUDGET_NOT_MET;
  }

  private static void print(PrintWriter out, DesignFindings findings) {
    out.println(findings.verdict() + ".");
    printWrapped(out, findings.explanation());
    out.println();
    printTable(out, findings.facts());
    for (Section section : findings.sections()) {
      out.println();
      out.println(section.title());
      List<List<String>> rows = new ArrayList<>(section.rows());
      rows.add(0, section.header());
      printTable(out, rows);
      printWrapped(out, section.note());
    }
  }

  /** The first column flush left, the others flush right. */
  private static void printTable(PrintWriter out, List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        String padding = " ".repeat(widths[i] - row.get(i).length());
        out.print(i == 0 ? "  " + row.get(i) + padding : "   " + padding + row.get(i));
      }
      out.println();
    }
  }

  private static void printWrapped(PrintWriter out, String text) {
    out.print(text.replaceAll("(.{1," + LINE_WIDTH + "})( |$)", "$1\n"));
  }
}
