package dev.sigmawatch.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.diagnostic.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class YamlTextTest {
  private static final String CLEAN = "# Zürich\nsite:\n  name: Genève\n  mask: 10\n";

  @TempDir Path folder;

  private YamlNode read(byte[] bytes) throws IOException {
    return YamlNode.read(Files.write(folder.resolve("any name.txt"), bytes));
  }

  static Stream<byte[]> savedForms() {
    return Stream.of(
        CLEAN.replace("\n", "\r\n").getBytes(UTF_8),
        CLEAN.replace("\n", "\r").getBytes(UTF_8),
        ("\uFEFF" + CLEAN).getBytes(UTF_8),
        CLEAN.getBytes(UTF_16),
        ("\uFEFF" + CLEAN).getBytes(UTF_16LE),
        CLEAN.replace("\n", " \t\n").getBytes(UTF_8),
        CLEAN.replace(": ", ":\t").getBytes(UTF_8),
        CLEAN.replace(' ', '\u00A0').getBytes(UTF_8),
        (CLEAN + "\t\n\t# note\n\n\u001A").getBytes(UTF_8),
        (CLEAN + "---\n").getBytes(UTF_8),
        CLEAN.strip().getBytes(UTF_8));
  }

  @ParameterizedTest(name = "form {index}")
  @MethodSource("savedForms")
  void aFileReadsTheSameHoweverItWasSaved(byte[] bytes) throws IOException {
    YamlNode site = read(bytes).allowKeys("site").get("site");
    assertThat(site.get("name").text()).isEqualTo("Genève");
    assertThat(site.get("mask").number(0, 90)).isEqualTo(10);
    assertThat(site.get("mask").line()).isEqualTo(4);
  }

  @Test
  void anotherEncodingIsHarmlessInACommentAndNamedElsewhere() throws IOException {
    assertThat(
            read("# Zürich\u0085 \u0096 more\nmask: 10\n".getBytes(ISO_8859_1)).get("mask").text())
        .isEqualTo("10");
    assertThatThrownBy(() -> read(CLEAN.getBytes(ISO_8859_1)))
        .hasMessageContainingAll(":3:", "save the file as UTF-8");
    assertThatThrownBy(() -> read(CLEAN.getBytes(UTF_16LE))).hasMessageContaining("UTF-8");
  }

  @Test
  void anEmptyConfigurationIsRefused() throws IOException {
    for (String blank : List.of("", " \r\n", "\uFEFF")) {
      Path file = Files.writeString(folder.resolve("c.yaml"), blank);
      assertThatThrownBy(() -> ConfigFile.read(file)).hasMessageContaining("c.yaml is empty");
    }
  }

  @Test
  void whatIsNoYamlFileIsRefused() {
    assertThatThrownBy(() -> read(new byte[YamlText.MAX_BYTES + 1])).hasMessageContaining("3 MiB");
    assertThatThrownBy(() -> read("a".repeat(YamlText.MAX_LINE_CHARS + 1).getBytes(UTF_8)))
        .hasMessageContaining(":1: the line is over");
    assertThatThrownBy(() -> read(new byte[] {0x1F, (byte) 0x8B, 8}))
        .hasMessageContaining("not a YAML text file");
    assertThatThrownBy(() -> YamlNode.read(folder)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> YamlNode.read(folder.resolve("gone")))
        .hasMessageContaining("no such file");
  }

  @Test
  void aMangledConfigurationLoadsOrIsRefusedInOneLineWithoutItsPassword() throws IOException {
    String valid =
        "monitor: {fast: off}\nstations:\n  - id: a\n    source: ntrip://u:hunter2@h/M\n    ephemeris: [b]\n";
    String signs = ":-#&*!|>'\"%@`[]{},?\\ \n\t~";
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 1000; i++) {
      StringBuilder text = new StringBuilder(valid);
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        text.insert(random.nextInt(text.length()), signs.charAt(random.nextInt(signs.length())));
      }
      try {
        ConfigFile.read(Files.writeString(folder.resolve("c.yaml"), text));
      } catch (BadInputException e) {
        assertThat(e.getMessage()).as("%s", text).hasLineCount(1).doesNotContain("hunter2");
        refused++;
      }
    }
    assertThat(refused).isBetween(500, 999);
  }
}
