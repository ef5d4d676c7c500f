package dev.sigmawatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** docs/commands.md names every command and option, and docs/configuration.md every setting. */
class ReferencePagesTest {
  private static final Path CONFIG_SOURCES = Path.of("src/main/java/dev/sigmawatch/config");
  private static final List<String> CONFIG_READERS =
      List.of("ConfigFile.java", "StationsSection.java", "ApproachesSection.java");

  private static final Pattern OPTION = Pattern.compile("`(--[a-z-]+)");
  private static final Pattern ALLOWED_KEYS = Pattern.compile("allowKeys\\(([^)]*)\\)");
  private static final Pattern CODE_OR_HEADING = Pattern.compile("(?m)(`[^`]+`|^## .+$)");
  private static final Pattern KEY = Pattern.compile("([a-z_]+)");

  @Test
  void everyOptionIsInItsCommandsSectionOrAmongTheSharedOnes() throws IOException {
    String page = Files.readString(Path.of("docs/commands.md"));
    String shared = page.substring(0, page.indexOf("\n## run\n"));
    for (CommandLine command : Main.commandLine().getSubcommands().values()) {
      String name = command.getCommandName();
      List<String> sections =
          matches(Pattern.compile("(?s)\n## " + name + "\n(.*?)(\n## |$)"), page);
      assertThat(sections).as("the section on %s", name).hasSize(1);
      assertThat(matches(OPTION, shared + sections.get(0)))
          .as("the options of %s", name)
          .containsAll(options(command));
    }
  }

  @Test
  void everyOptionOnThePageExists() throws IOException {
    List<String> existing = new ArrayList<>();
    Main.commandLine().getSubcommands().values().forEach(each -> existing.addAll(options(each)));
    assertThat(existing)
        .containsAll(matches(OPTION, Files.readString(Path.of("docs/commands.md"))));
  }

  /** The readers refuse any key that they do not pass to {@code allowKeys}. */
  @Test
  void everySettingIsNamed() throws IOException {
    List<String> settings = new ArrayList<>();
    for (String reader : CONFIG_READERS) {
      for (String keys : matches(ALLOWED_KEYS, Files.readString(CONFIG_SOURCES.resolve(reader)))) {
        settings.addAll(matches(KEY, keys));
      }
    }
    assertThat(settings).contains("gate", "source", "heading_deg");

    String page = Files.readString(Path.of("docs/configuration.md"));
    assertThat(matches(KEY, String.join(" ", matches(CODE_OR_HEADING, page))))
        .containsAll(settings);
  }

  private static List<String> options(CommandLine command) {
    return command.getCommandSpec().options().stream().map(OptionSpec::longestName).toList();
  }

  private static List<String> matches(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1)).toList();
  }
}
