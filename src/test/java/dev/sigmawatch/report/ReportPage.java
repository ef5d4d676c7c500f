package dev.sigmawatch.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A report's HTML, read as a reviewer would. */
record ReportPage(String html) {
  /** Runs a command with {@code --report}. */
  static ReportPage of(Path folder, Object... arguments) throws IOException {
    Path file = folder.resolve("report.html");
    Outcome outcome =
        Outcome.ofCommand(
            Stream.concat(Stream.of(arguments), Stream.of("--report", file)).toArray());
    assertThat(outcome.status()).as(outcome.err()).isIn(0, 3);
    return new ReportPage(Files.readString(file));
  }

  private String find(String pattern) {
    Matcher match = Pattern.compile(pattern, Pattern.DOTALL).matcher(html);
    assertThat(match.find()).as(pattern).isTrue();
    return match.group(1);
  }

  private static String plain(String markup) {
    return markup
        .replaceAll("(?s)<script.*?</script>|<[^>]*>", " ")
        .replaceAll("\\s+", " ")
        .strip();
  }

  /** The verdict's colour: good, warn or bad. */
  String tone() {
    return find("<section class=\"verdict (\\w+)\">");
  }

  /** All that stands in the verdict's box. */
  String verdict() {
    return plain(find("(<section class=\"verdict.*?</section>)"));
  }

  String text() {
    return plain(find("(<main.*?</main>)"));
  }

  /** The data of the first figure whose title starts so. */
  JsonNode figure(String title) throws IOException {
    return new ObjectMapper()
        .readTree(find("<figcaption>" + Pattern.quote(title) + ".*?<script[^>]*>(.*?)</script>"));
  }

  JsonNode series(String title, String name) throws IOException {
    return figure(title)
        .get("series")
        .valueStream()
        .filter(series -> series.get("name").asText().equals(name))
        .findFirst()
        .orElseThrow();
  }
}
