package dev.sigmawatch.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Blocks of a {@link Document} in reading order. Each adder returns this. */
final class Section {
  /** What the two renderers lay out. Every string is shown as text, whatever it holds. */
  sealed interface Block {}

  record Heading(String text) implements Block {}

  record Paragraph(String text) implements Block {}

  /** A list with one statement on each line. */
  record Bullets(List<String> items) implements Block {}

  /** Short figures, each as label and value. */
  record Facts(List<List<String>> rows) implements Block {}

  /**
   * Rows of cells.
   *
   * @param terminalRows how many rows a terminal shows at most
   */
  record Table(List<String> header, List<List<String>> rows, int terminalRows) implements Block {
    Table(List<String> header, List<List<String>> rows) {
      this(header, rows, Integer.MAX_VALUE);
    }
  }

  /** Side by side, two to a row where there is room. Only HTML shows them. */
  record Figures(List<Figure> figures) implements Block {}

  /** Blocks that only HTML shows. They are not computed for a terminal. */
  record PageOnly(Consumer<Section> content) implements Block {}

  private final List<Block> blocks = new ArrayList<>();

  List<Block> blocks() {
    return blocks;
  }

  Section heading(String text) {
    return add(new Heading(text));
  }

  /** Nothing for an empty text. */
  Section paragraph(String text) {
    return text.isEmpty() ? this : add(new Paragraph(text));
  }

  /** Nothing for an empty list. */
  Section bullets(List<String> items) {
    return items.isEmpty() ? this : add(new Bullets(items));
  }

  Section facts(List<List<String>> labelsAndValues) {
    return add(new Facts(labelsAndValues));
  }

  /** Nothing for a table without rows. */
  Section table(Table table) {
    return table.rows().isEmpty() ? this : add(table);
  }

  /** A terminal leaves the title out, so the table's first column must name its subject. */
  Section table(String title, Table table) {
    return table.rows().isEmpty() ? this : pageOnly(page -> page.heading(title)).add(table);
  }

  Section figures(Figure... figures) {
    return add(new Figures(List.of(figures)));
  }

  /** Adds blocks that only the HTML report shows, such as figures and appendices. */
  Section pageOnly(Consumer<Section> content) {
    return add(new PageOnly(content));
  }

  private Section add(Block block) {
    blocks.add(block);
    return this;
  }
}
