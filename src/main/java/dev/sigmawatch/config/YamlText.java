package dev.sigmawatch.config;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.notation.Unicode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;

/** Reads a YAML file as text, and removes invisible characters such as a byte-order mark. */
final class YamlText {
  /** Room for 10,000 stations with every setting spelled out. */
  static final int MAX_BYTES = 3 << 20;

  static final int MAX_LINE_CHARS = 1 << 20;

  private static final char END_OF_FILE_MARK = 0x1A;
  private static final char BYTE_ORDER_MARK = 0xFEFF;
  private static final char NO_BREAK_SPACE = 0xA0;

  private YamlText() {}

  static byte[] bytes(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(MAX_BYTES + 1);
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }

  static String of(Path file, byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      throw new BadInputException(
          file + " is over the limit of 3 MiB for a YAML file; check that it is the right file");
    }
    StringBuilder text = new StringBuilder(bytes.length);
    int number = 0;
    for (Iterator<String> lines = Unicode.decode(bytes).lines().iterator(); lines.hasNext(); ) {
      text.append(clean(lines.next(), file + ":" + ++number)).append('\n');
    }
    if (text.toString().isBlank()) {
      throw new BadInputException(
          file + " is empty; check that it is the right file and was written whole");
    }
    return text.toString();
  }

  /** Drops what is invisible in an editor and would trip the parser. */
  private static String clean(String raw, String place) {
    if (raw.length() > MAX_LINE_CHARS) {
      throw new BadInputException(place + ": the line is over the limit of 1 MiB");
    }
    StringBuilder line = new StringBuilder(raw.length());
    for (int i = 0; i < raw.length(); i++) {
      char c = raw.charAt(i);
      if (c == BYTE_ORDER_MARK || c == END_OF_FILE_MARK) {
        continue;
      }
      if (c < ' ' && c != '\t') {
        throw new BadInputException(
            Text.format(
                "%s: control character 0x%02X; this is not a YAML text file in UTF-8",
                place, (int) c));
      }
      // YAML 1.1 breaks lines at U+0085, U+2028 and U+2029, where an editor shows no break.
      boolean blank = c == '\t' || c == NO_BREAK_SPACE || c == 0x2028 || c == 0x2029;
      line.append(blank || Character.isISOControl(c) ? ' ' : c);
    }
    String text = line.toString().stripTrailing();
    String content = text.stripLeading();
    String indent = raw.substring(0, raw.length() - raw.stripLeading().length());
    if (indent.indexOf('\t') >= 0 && !content.isEmpty() && content.charAt(0) != '#') {
      throw new BadInputException(
          place + ": the line is indented with a tab, which YAML forbids; use spaces");
    }
    if (content.startsWith("```")) {
      throw new BadInputException(place + ": remove the Markdown fence (```) around the YAML");
    }
    return text;
  }
}
