package dev.sigmawatch.recording;

import static dev.sigmawatch.format.rinex.RinexText.epochs;
import static dev.sigmawatch.format.rinex.RinexText.header;
import static dev.sigmawatch.format.rinex.RinexText.navigationDay;
import static dev.sigmawatch.recording.Packing.bzip2;
import static dev.sigmawatch.recording.Packing.compress;
import static dev.sigmawatch.recording.Packing.gzip;
import static dev.sigmawatch.recording.Packing.join;
import static dev.sigmawatch.recording.Packing.tar;
import static dev.sigmawatch.recording.Packing.utf8;
import static dev.sigmawatch.recording.Packing.zip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.format.rinex.RinexText;
import dev.sigmawatch.testing.Collected;
import dev.sigmawatch.testing.Needs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FilesAsPeopleHaveThemTest {
  private static final String TEXT = header() + epochs(0, 200);

  private static final Map<String, Function<String, byte[]>> EDITS =
      Map.ofEntries(
          Map.entry("CRLF", text -> utf8(text.replace("\n", "\r\n"))),
          Map.entry("CRLF twice", text -> utf8(text.replace("\n", "\r\r\n"))),
          Map.entry("CR", text -> utf8(text.replace("\n", "\r"))),
          Map.entry("byte-order mark", text -> utf8("\uFEFF" + text)),
          Map.entry("UTF-16", text -> ("\uFEFF" + text).getBytes(StandardCharsets.UTF_16LE)),
          Map.entry("trimmed", text -> utf8(text.replaceAll(" +\n", "\n"))),
          Map.entry(
              "padded",
              text ->
                  utf8(
                      text.lines()
                          .map(line -> line + " ".repeat(83 - line.length() % 80) + "\n")
                          .collect(Collectors.joining()))),
          Map.entry("blank lines at the end", text -> utf8(text + "\n  \n\n")),
          Map.entry("text before", text -> utf8("\nSent from the field office\n" + text)),
          Map.entry("DOS end mark", text -> utf8(text + "\032")),
          Map.entry("UTF-8 comment", text -> utf8(accented(text))),
          Map.entry(
              "Latin-1 comment", text -> accented(text).getBytes(StandardCharsets.ISO_8859_1)));

  private Shelf shelf;

  @BeforeEach
  void makeShelf(@TempDir Path folder) {
    shelf = new Shelf(folder);
  }

  private static String accented(String text) {
    return text.replaceFirst(
        "(RINEX VERSION / TYPE *\n)", "$1" + RinexText.record("Tromsø, São José", "COMMENT"));
  }

  private static void assertSame(Collected found, Collected clean, String what) {
    assertThat(found.notices).as(what).isEmpty();
    assertThat(found.epochs).as(what).isNotEmpty().isEqualTo(clean.epochs);
    assertThat(found.ephemerides).as(what).isEqualTo(clean.ephemerides);
    assertThat(found.positions).as(what).isEqualTo(clean.positions);
    assertThat(found.equipment).as(what).isEqualTo(clean.equipment);
  }

  @Test
  void editedObservationAndNavigationFilesEqualTheClean() throws IOException {
    Collected clean = Shelf.read(shelf.put("o", TEXT), shelf.put("n", navigationDay(1)));
    assertThat(clean.ephemerides).isNotEmpty();
    for (Map.Entry<String, Function<String, byte[]>> edit : EDITS.entrySet()) {
      Path observations = shelf.put("o", edit.getValue().apply(TEXT));
      Path orbits = shelf.put("n", edit.getValue().apply(navigationDay(1)));
      assertSame(Shelf.read(observations, orbits), clean, edit.getKey());
    }
    assertSame(
        Shelf.read(
            shelf.put("o", TEXT.stripTrailing()), shelf.put("n", navigationDay(1).stripTrailing())),
        clean,
        "no last line end");
  }

  /** The first lines of a recording, up to the start of an epoch. */
  @ParameterizedTest
  @ValueSource(strings = {"dgar0100.24o.gz", "ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz"})
  void editedRealFilesEqualTheClean(String name) throws IOException {
    String text;
    try (InputStream input =
        new GZIPInputStream(Files.newInputStream(Needs.recording("rinex/" + name)))) {
      text = new String(input.readNBytes(60_000), StandardCharsets.ISO_8859_1);
    }
    int within =
        name.startsWith("dgar") ? text.lastIndexOf("\n 24  1 10") : text.lastIndexOf("\n\n") - 1;
    text = text.substring(0, text.lastIndexOf('\n', within) + 1);
    Collected clean = shelf.read(utf8(text));
    for (Map.Entry<String, Function<String, byte[]>> edit : EDITS.entrySet()) {
      assertSame(shelf.read(edit.getValue().apply(text)), clean, edit.getKey());
    }
  }

  @Test
  void accentsInAFieldDoNotShiftTheNext() throws IOException {
    String byLetters = TEXT.replace("CRG0117", "Ñº 0117").replace("SNOW", "SNØW");
    String byBytes = TEXT.replace("CRG0117  ", "Ñº 0117").replace("SNOW", "SNØ");
    assertThat(shelf.read(utf8(byLetters)).equipment.get(0).antenna())
        .isEqualTo("ASH701073.1     SNØW");
    assertThat(
            shelf.read(byLetters.getBytes(StandardCharsets.ISO_8859_1)).equipment.get(0).antenna())
        .as("the Latin-1 byte alone is lost")
        .isEqualTo("ASH701073.1     SN\uFFFDW");
    assertThat(shelf.read(utf8(byBytes)).equipment.get(0).antenna())
        .isEqualTo("ASH701073.1     SNØ");
  }

  @Test
  void aTextHeaderBeforeABinaryLogChangesNothing() throws IOException {
    byte[] log = Files.readAllBytes(Needs.recording("rtcm/testglo.rtcm3"));
    Collected found = shelf.read(join(utf8("# Name: Tromsø\r\n# Cost: $5\n".repeat(20)), log));
    assertThat(found.epochs).hasSize(186).isEqualTo(shelf.read(log).epochs);
  }

  @Test
  void wrappersAreFoundFromContentAndMayNest() throws IOException {
    byte[] text = utf8(TEXT);
    Collected clean = shelf.read(text);
    byte[] start = Arrays.copyOf(text, 1000);
    byte[] rest = Arrays.copyOfRange(text, 1000, text.length);
    List<byte[]> packings =
        List.of(
            gzip(text),
            join(gzip(start), gzip(rest)),
            join(bzip2(start), bzip2(rest)),
            compress(text),
            zip(text),
            gzip(tar(zip(bzip2(gzip(compress(text)))))));
    for (byte[] packed : packings) {
      assertSame(shelf.read(packed), clean, "packing " + packings.indexOf(packed));
    }
  }

  @Test
  void aTruncatedFileYieldsItsCompleteEpochsAndAWarning() throws IOException {
    Collected clean = shelf.read(utf8(TEXT));
    for (byte[] whole :
        List.of(utf8(TEXT), gzip(utf8(TEXT)), zip(utf8(TEXT)), compress(utf8(TEXT)))) {
      Collected found = shelf.read(Arrays.copyOf(whole, whole.length * 2 / 3));
      assertThat(found.epochs)
          .hasSizeBetween(100, 199)
          .isEqualTo(clean.epochs.subList(0, found.epochs.size()));
      assertThat(found.notices)
          .isNotEmpty()
          .allMatch(each -> each.warning() && each.text().contains("truncated"));
    }
  }

  @Test
  void zerosLeftByAPowerCutEndTheFile() throws IOException {
    Collected found =
        shelf.read(join(utf8(TEXT + epochs(200, 1).substring(0, 50)), new byte[20_000]));
    assertThat(found.epochs).hasSize(200);
    assertThat(found.notices).singleElement().matches(each -> each.text().contains("truncated"));
  }

  @Test
  void endlessNestingAndEndlessExpansionAreRefused() throws IOException {
    byte[] gzipped = utf8(TEXT);
    byte[] zipped = gzipped;
    for (int depth = 0; depth < 12; depth++) {
      gzipped = gzip(gzipped);
      zipped = zip(zipped);
    }
    assertRefused(gzipped, "more than 8 layers");
    assertRefused(zipped, "more than 8 layers");
    assertRefused(gzip(new byte[20 << 20]), "no RTCM3 or UBX frame in its first");
    assertRefused(gzip(zip(new byte[80 << 20])), "more than 100 times its size");
  }

  private void assertRefused(byte[] content, String cause) {
    assertThatThrownBy(() -> shelf.read(content))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
