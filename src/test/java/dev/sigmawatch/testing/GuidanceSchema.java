package dev.sigmawatch.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** The published schema, made strict: a type or member that it does not list is an error. */
public final class GuidanceSchema {
  private static final Schema STRICT = strict();

  private GuidanceSchema() {}

  public static ObjectNode published() {
    try {
      return (ObjectNode) new ObjectMapper().readTree(new File("docs/guidance.schema.json"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<String> errors(JsonNode line) {
    return STRICT.validate(line).stream().map(Object::toString).toList();
  }

  public static void assertValid(JsonNode line) {
    assertThat(errors(line))
        .as("docs/guidance.schema.json against line %s, a %s", line.get("seq"), line.get("type"))
        .isEmpty();
  }

  private static Schema strict() {
    ObjectNode schema = published();
    for (JsonNode definition : schema.get("$defs")) {
      if (definition.has("properties")) {
        ((ObjectNode) definition).put("additionalProperties", false);
      }
    }
    schema.putArray("anyOf").addAll(schema.get("allOf").findValues("if"));
    return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12).getSchema(schema);
  }
}
