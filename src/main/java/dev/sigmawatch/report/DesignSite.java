package dev.sigmawatch.report;

import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.replay.AvailabilityStudy;
import dev.sigmawatch.replay.AvailabilityStudy.Service;
import dev.sigmawatch.replay.ModelledStation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@code design} finds about one site's model, for the verdict.
 *
 * @param availability null if no orbits were given
 * @param notices those from reading the orbits
 */
public record DesignSite(
    ModelledStation station,
    List<Approach> approaches,
    @Nullable AvailabilityStudy availability,
    RunNotices notices) {

  /** Sentences for the headline, without their full stops. */
  List<String> failures() {
    List<String> sentences = new ArrayList<>();
    if (!station.notAssured().isEmpty()) {
      sentences.add("With this model the station is not assured");
    }
    if (!station.servesApproaches()) {
      sentences.add("The model serves no approach");
    }
    for (Service service : availability == null ? List.<Service>of() : availability.services()) {
      if (service.configuredAvailability() == 0) {
        sentences.add(name(service) + " is never available");
      }
    }
    return sentences;
  }

  private static String name(Service service) {
    Approach approach = service.approach();
    return approach == null ? "The station" : "Approach " + approach.id();
  }

  /** What limits the model or the result, as sentences. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (NotAssured cause : station.notAssured()) {
      warnings.add("Not assured: " + cause.meaning() + ". " + cause.remedy());
    }
    if (!station.servesApproaches()) {
      warnings.add(
          "No approach is served: "
              + Reason.NO_SMOOTHED_SIGMA.meaning()
              + ". "
              + Reason.NO_SMOOTHED_SIGMA.remedy());
    }
    warnings.addAll(station.warnings());
    warnings.addAll(notices.warnings());
    if (availability != null && !station.isMeasured()) {
      warnings.add("These are the paper's levels, and assured ones will be higher");
    }
    if (availability != null && availability.day().hours() < 23) {
      warnings.add("The orbits cover only a part of the day, whose worst hours may be missing");
    }
    return warnings.stream().map(Wording::sentence).toList();
  }

  void addTo(Document document) {
    warnings().forEach(document::warn);
    if (!failures().isEmpty()) {
      document.lowerTo(Document.Tone.WARN);
    }
    if (availability == null) {
      document.advise("Give a day of orbits with --nav for this site's availability.");
      return;
    }
    document
        .explanation()
        .bullets(
            availability.services().stream()
                .map(
                    one ->
                        name(one)
                            + " is available for "
                            + Wording.percent(one.configuredAvailability())
                            + " of the day at these settings.")
                .toList());
    new DesignAvailability(availability).addTo(document.body());
  }
}
