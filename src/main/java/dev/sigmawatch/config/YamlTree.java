package dev.sigmawatch.config;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.notation.Unicode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/** Builds nodes from the parser's tokens, and turns its syntax errors into advice. */
final class YamlTree {
  private static final int MAX_DEPTH = 16;

  /** Room for 10,000 stations of 25 values each, which a heap of 128 MB can hold. */
  private static final int MAX_VALUES = 250_000;

  private final Path file;
  private final YAMLParser parser;
  private int values;

  private YamlTree(Path file, YAMLParser parser) {
    this.file = file;
    this.parser = parser;
  }

  static YamlNode parse(Path file, byte[] content) {
    YAMLFactory factory =
        YAMLFactory.builder().enable(YAMLParser.Feature.EMPTY_STRING_AS_NULL).build();
    try (YAMLParser parser = factory.createParser(YamlText.of(file, content))) {
      return new YamlTree(file, parser).document();
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }

  private YamlNode document() {
    try {
      if (parser.nextToken() == null) {
        return new YamlNode(file, 1, "", new YamlNode.Absent());
      }
      YamlNode root = node("", line(), 0);
      for (JsonToken next = parser.nextToken(); next != null; next = parser.nextToken()) {
        if (next != JsonToken.VALUE_NULL) {
          throw refusal(line(), "a second YAML document starts here; remove the '---' above it");
        }
      }
      return root;
    } catch (IOException e) {
      throw syntaxError(e);
    }
  }

  private YamlNode node(String name, int line, int depth) throws IOException {
    if (depth > MAX_DEPTH) {
      throw refusal(line, "nested deeper than the limit of " + MAX_DEPTH + " levels");
    }
    if (++values > MAX_VALUES) {
      throw refusal(
          line, "over the limit of " + MAX_VALUES + " values; check that it is the right file");
    }
    if (parser.isCurrentAlias() || parser.getTypeId() != null) {
      throw refusal(
          line,
          "YAML aliases (*) and tags (!) are not supported; write the value out, in quotes if it"
              + " starts with one of these signs");
    }
    // Checked for each value and not for the file, because comments may hold invalid UTF-8.
    if (parser.getText().indexOf(Unicode.UNDECODED) >= 0) {
      throw refusal(line(), "the value has a character that is not UTF-8; save the file as UTF-8");
    }
    YamlNode.Value value =
        switch (parser.currentToken()) {
          case START_OBJECT -> mapping(name, depth);
          case START_ARRAY -> sequence(name, depth);
          case VALUE_NULL ->
              parser.getText().isEmpty() ? new YamlNode.Scalar("") : new YamlNode.Null();
          // The text as typed: to YAML 1.1, "off" is a boolean and "010" is eight.
          default -> new YamlNode.Scalar(parser.getText());
        };
    return new YamlNode(file, line, name, value);
  }

  private YamlNode.Mapping mapping(String name, int depth) throws IOException {
    Map<String, YamlNode> entries = new LinkedHashMap<>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = parser.currentName();
      int line = line();
      YamlNode earlier = entries.get(key);
      if (earlier != null) {
        throw refusal(
            line, YamlNode.quote(key) + " is already set on line " + earlier.line() + "; keep one");
      }
      parser.nextToken();
      entries.put(key, node(YamlNode.childName(name, key), line, depth + 1));
    }
    return new YamlNode.Mapping(entries);
  }

  private YamlNode.Sequence sequence(String name, int depth) throws IOException {
    List<YamlNode> items = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      items.add(node(name, line(), depth + 1));
    }
    return new YamlNode.Sequence(items);
  }

  private int line() {
    return Math.max(1, parser.currentTokenLocation().getLineNr());
  }

  /** The parser's own message quotes the line, which may hold a password, so none of it is kept. */
  private BadInputException syntaxError(IOException failure) {
    if (!(failure.getCause() instanceof MarkedYAMLException marked)) {
      return refusal(line(), "not valid YAML; expected 'key: value'");
    }
    String problem = String.valueOf(marked.getProblem());
    String context = String.valueOf(marked.getContext());
    Mark mark = marked.getProblemMark();
    String advice;
    if (problem.contains("escape")) {
      advice = "a backslash between double quotes starts an escape; use single quotes";
    } else if (context.contains("quoted scalar")) {
      mark = marked.getContextMark();
      advice = "a quotation mark is never closed";
    } else if (context.contains("simple key")) {
      mark = marked.getContextMark();
      advice = "expected 'key: value', with a space after the colon";
    } else if (context.contains("flow") && marked.getContextMark() != null) {
      mark = marked.getContextMark();
      advice = "close each [ or {, and put quotes around a value in it that holds , ? [ ] { or }";
    } else if (problem.contains("mapping values")) {
      advice = "check the indentation, and that the line above has a space after its colon";
    } else {
      advice = "check the indentation, and put quotes around a value that starts with a sign";
    }
    return refusal(mark == null ? line() : mark.getLine() + 1, "not valid YAML: " + advice);
  }

  private BadInputException refusal(int line, String problem) {
    return new BadInputException(file + ":" + line + ": " + problem);
  }
}
