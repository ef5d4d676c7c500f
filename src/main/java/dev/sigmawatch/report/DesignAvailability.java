package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.replay.AvailabilityStudy;
import dev.sigmawatch.replay.AvailabilityStudy.Row;
import dev.sigmawatch.replay.AvailabilityStudy.Service;
import dev.sigmawatch.replay.ModelledDay;
import dev.sigmawatch.report.Section.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A site's availability in words, tables and charts, for {@code design}. */
record DesignAvailability(AvailabilityStudy study) {
  private String method() {
    ModelledDay day = study.day();
    return Text.format(
        "Over %.1f h from %s, with %.1f satellites of %s on average, from the orbits and the model. Slips, weak signals and alarms are not in it, so a replay gives less.%s",
        day.hours(),
        day.start(),
        day.meanSatellites(),
        day.systems().stream().map(Constellation::label).collect(Collectors.joining(", ")),
        day.isMeasured()
            ? " The levels are the measured ones, with errors drawn from the model's noise and sigma_d, and the paper's budget does not bind them."
            : "");
  }

  private static String title(Service service) {
    Approach approach = service.approach();
    return approach == null
        ? "Availability of the station's own levels, on raw code"
        : Text.format(
            "Availability of approach %s, with a lateral limit of %s",
            approach.id(), meters(approach.lateralAlertLimitMeters()));
  }

  private static String meters(double limit) {
    return Wording.digits(limit, 6) + " m";
  }

  private Table table(Service service) {
    List<String> header = new ArrayList<>(List.of("Buffer", "Budget", "Median VPL"));
    service.limitsMeters().forEach(limit -> header.add("VAL " + meters(limit)));
    return new Table(header, service.rows().stream().map(this::cells).toList());
  }

  private List<String> cells(Row row) {
    List<String> cells = new ArrayList<>();
    cells.add(Wording.digits(row.bufferRatio(), 6));
    cells.add(study.meetsBudget(row.bufferRatio()) ? "met" : "not met");
    cells.add(
        Double.isFinite(row.verticalMedianMeters())
            ? Text.format("%.2f m", row.verticalMedianMeters())
            : "-");
    row.availabilities().forEach(share -> cells.add(Wording.percent(share)));
    return cells;
  }

  private Chart chart(Service service) {
    Chart chart =
        new Chart(
            "Availability against buffer ratio",
            Axis.linear("Buffer ratio (inflated / nominal sigma)").from(1),
            Axis.linear("Available (%)").from(0).to(105));
    double[] ratios = service.rows().stream().mapToDouble(Row::bufferRatio).toArray();
    for (int i = 0; i < service.limitsMeters().size(); i++) {
      int column = i;
      chart.line(
          "VAL " + meters(service.limitsMeters().get(i)),
          ratios,
          service.rows().stream()
              .mapToDouble(row -> 100 * row.availabilities().get(column))
              .toArray());
    }
    Double least = study.leastBufferRatio();
    return least == null ? chart : chart.vertical("Least that meets the budget", least);
  }

  void addTo(Section body) {
    body.heading("Availability at this site").paragraph(method());
    for (Service service : study.services()) {
      body.paragraph(title(service) + ":")
          .table(table(service))
          .pageOnly(page -> page.figures(chart(service)));
    }
  }
}
