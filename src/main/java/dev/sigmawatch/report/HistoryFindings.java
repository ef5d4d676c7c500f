package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.history.History;
import dev.sigmawatch.history.ServiceFigures;
import dev.sigmawatch.history.Totals;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.report.Document.Tone;
import dev.sigmawatch.report.Section.Table;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Availability, continuity and outages in words and tables, for {@code history} and {@code replay}.
 */
public record HistoryFindings(List<Service> services) {
  private static final int TERMINAL_OUTAGES = 20;

  /** One service of one station. {@code station} is empty in a replay. */
  public record Service(String station, ServiceFigures figures) {
    String name() {
      return (station + " " + figures.service()).strip();
    }

    String subject() {
      String service = figures.service();
      return service.equals(History.STATION)
          ? "Station " + station
          : "Approach " + service.replace("approach:", "") + " of " + station;
    }
  }

  static HistoryFindings ofReplay(List<ServiceFigures> figures) {
    return new HistoryFindings(figures.stream().map(one -> new Service("", one)).toList());
  }

  /** The result of {@code history}. There must be a service. */
  public Document document(List<String> warnings) {
    Service worst =
        Collections.min(
            services, Comparator.comparingDouble(one -> one.figures().totals().availability()));
    Totals totals = worst.figures().totals();
    Tone tone =
        totals.availableMillis() == 0 ? Tone.BAD : totals.outages() > 0 ? Tone.WARN : Tone.GOOD;
    Document document =
        new Document(
            "History",
            tone,
            Text.format(
                "%s was available for %s of the time, with %s%s",
                worst.subject(),
                percent(totals.availability()),
                Wording.counted(totals.outages(), "outage"),
                services.size() > 1
                    ? ", which is the lowest share of the " + services.size() + " services"
                    : ""));
    long fromMillis =
        services.stream().mapToLong(one -> one.figures().fromMillis()).min().orElseThrow();
    long toMillis =
        services.stream().mapToLong(one -> one.figures().toMillis()).max().orElseThrow();
    document
        .explanation()
        .paragraph("From " + History.time(fromMillis) + " to " + History.time(toMillis) + ".");
    warnings.forEach(document::warn);
    addFigures(document.body(), Reason::meaning);
    addOutages(document.body());
    return document;
  }

  /** {@code meaning} puts a reason into words. */
  void addFigures(Section body, Function<Reason, String> meaning) {
    body.table(
        "Availability and continuity",
        new Table(
            List.of(
                "Service",
                "Time counted",
                "Available",
                "Assured",
                "Outages",
                "Unforeseen losses",
                "For each 15 s"),
            services.stream().map(HistoryFindings::figureCells).toList()));
    List<List<String>> causes = new ArrayList<>();
    for (Service service : services) {
      for (Totals.Cause cause : service.figures().totals().causes()) {
        causes.add(
            List.of(
                service.name(),
                cause.reason(),
                Integer.toString(cause.outages()),
                duration(cause.millis()),
                ServiceFigures.meaning(cause.reason(), meaning)));
      }
    }
    body.table(
        "Why it was unavailable",
        new Table(
            List.of("Service", "Unavailable for", "Outages begun", "Time", "Meaning"), causes));
  }

  private static List<String> figureCells(Service service) {
    Totals totals = service.figures().totals();
    double risk = totals.continuityRisk();
    return List.of(
        service.name(),
        duration(totals.millis()),
        percent(totals.availability()),
        percent(totals.assuredShare()),
        Integer.toString(totals.outages()),
        Integer.toString(totals.unforeseenLosses()),
        risk > 0 ? Text.format("%.1e", risk) : Wording.digits(risk, 1));
  }

  /** Lists the outages, newest first, and says what is no longer listed. */
  void addOutages(Section body) {
    List<List<String>> rows =
        services.stream()
            .flatMap(
                service ->
                    service.figures().outages().stream().map(outage -> Map.entry(service, outage)))
            .sorted(Comparator.comparingLong(entry -> -entry.getValue().fromMillis()))
            .map(entry -> outageCells(entry.getKey(), entry.getValue()))
            .toList();
    body.table(
        "Outages",
        new Table(
            List.of("Outage of", "From", "Length", "Unforeseen", "Reasons"),
            rows,
            TERMINAL_OUTAGES));
    for (Service service : services) {
      Totals unlisted = service.figures().unlisted();
      if (unlisted.millis() > 0) {
        body.paragraph(
            Text.format(
                "%s: the list leaves out %s and %s without service, which are kept only as totals by the hour or the day. The figures include them, and are exact from %s to %s.",
                service.name(),
                Wording.counted(unlisted.outages(), "older outage"),
                duration(unlisted.unavailableMillis()),
                History.time(service.figures().fromMillis()),
                History.time(service.figures().toMillis())));
      }
    }
  }

  private static List<String> outageCells(Service service, ServiceFigures.Outage outage) {
    return List.of(
        service.name(),
        History.time(outage.fromMillis()).toString(),
        Wording.duration(outage.seconds()),
        outage.unforeseen() ? "yes" : "no",
        String.join(", ", outage.reasons()));
  }

  private static String duration(long millis) {
    return Wording.duration(millis / 1e3);
  }

  /** Rounded down, so that 100% means no outage at all. */
  private static String percent(double share) {
    return Double.isNaN(share)
        ? "-"
        : BigDecimal.valueOf(share).movePointRight(2).setScale(3, RoundingMode.DOWN) + "%";
  }
}
