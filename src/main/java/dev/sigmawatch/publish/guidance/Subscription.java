package dev.sigmawatch.publish.guidance;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A client's request.
 *
 * @param satellites whether its statuses hold their lists of satellites
 */
record Subscription(List<String> stations, boolean satellites) {
  static final String FORM =
      "the only request is {\"subscribe\":[\"STATION\",...]}, with or without \"satellites\":false";

  /** Null for a line that is no such request. Unknown members are ignored. */
  static @Nullable Subscription parse(String line) {
    try (JsonParser json = new JsonFactory().createParser(line)) {
      List<String> names = null;
      boolean satellites = true;
      json.nextToken();
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        if (json.nextToken() == JsonToken.START_ARRAY && json.currentName().equals("subscribe")) {
          names = new ArrayList<>();
          while (json.nextToken() == JsonToken.VALUE_STRING) {
            names.add(json.getText());
          }
          if (json.currentToken() != JsonToken.END_ARRAY) {
            return null;
          }
        } else if (json.currentName().equals("satellites")) {
          satellites = json.getBooleanValue();
        } else {
          json.skipChildren();
        }
      }
      return names == null ? null : new Subscription(names, satellites);
    } catch (IOException e) {
      return null;
    }
  }
}
