package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What a command found: a verdict with its explanation, warnings and advice, and a body of tables
 * and figures. A command builds it once, so that the terminal and the HTML report agree.
 */
public final class Document {
  /** The colour and sign of a verdict, from best to worst. */
  enum Tone {
    GOOD,
    /** The result is usable, but has a warning. */
    WARN,
    BAD
  }

  private final String title;
  private final String verdict;
  private final Section explanation = new Section();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<String> advice = new ArrayList<>();
  private final Section body = new Section();
  private Tone tone;

  /** {@code verdict} has no final full stop. */
  Document(String title, Tone tone, String verdict) {
    this.title = title;
    this.tone = tone;
    this.verdict = verdict;
  }

  /** Adds a warning, unless it is there already. The verdict is then not good. */
  void warn(String text) {
    warnings.add(Wording.sentence(text));
    lowerTo(Tone.WARN);
  }

  /** Sets this tone, unless the tone is already worse. */
  void lowerTo(Tone worse) {
    if (worse.compareTo(tone) > 0) {
      tone = worse;
    }
  }

  /** Adds something for the reader to do next. */
  public void advise(String text) {
    advice.add(text);
  }

  /** The heading of the HTML report. {@link #text} leaves it out. */
  public String title() {
    return title;
  }

  Tone tone() {
    return tone;
  }

  String verdict() {
    return verdict;
  }

  /** The section under the verdict, inside the verdict's box. */
  Section explanation() {
    return explanation;
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  List<String> advice() {
    return List.copyOf(advice);
  }

  Section body() {
    return body;
  }

  /** The document for a terminal. */
  public String text() {
    return TextRenderer.render(this);
  }

  /** Adds the inputs and settings, and writes one HTML file or throws {@link BadInputException}. */
  public void writeHtml(Path file, Provenance origin) {
    origin.addTo(this);
    try {
      Files.write(file, HtmlRenderer.render(this).getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }
}
