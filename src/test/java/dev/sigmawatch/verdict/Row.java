package dev.sigmawatch.verdict;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** A situation with its status on the guidance port, from which the expected states are read. */
record Row(Situation situation, JsonNode line) {
  static final String UNAVAILABLE = "unavailable";
  static final String ASSURED = "available, assured";

  String id() {
    return situation.id();
  }

  List<String> codes() {
    return situation.codes();
  }

  String station() {
    return stateOf(line);
  }

  String approach() {
    return stateOf(line.at("/approaches/0"));
  }

  private String stateOf(JsonNode service) {
    if (service.get("state").asText().equals(UNAVAILABLE)) {
      return UNAVAILABLE;
    }
    return line.get("integrity").asText().equals("assured") ? ASSURED : "available, not assured";
  }

  String headline() {
    return approach().equals(station()) ? station() : "approach rwy27 unavailable";
  }

  /** An operator's own exclusion is the one cause that leaves a station green. */
  String tone() {
    if (approach().equals(UNAVAILABLE) && !codes().equals(List.of("warming_up"))) {
      return "bad";
    }
    return codes().isEmpty() || codes().equals(List.of("excluded")) ? "good" : "warn";
  }
}
