package dev.sigmawatch.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Needs;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/** A PDF as Poppler reads it, in a folder of its own. */
record PrintedPdf(Path file) {
  /** A run of text, placed in points from the page's top left. */
  record Box(int page, Rectangle paper, Rectangle place, boolean bold, String text) {
    boolean overlaps(Box other) {
      return page == other.page && place.intersects(other.place);
    }
  }

  private static final Pattern ELEMENT =
      Pattern.compile(
          "<(page|text) [^>]*?top=\"(-?\\d+)\" left=\"(-?\\d+)\"([^>]*)>(?:(.*)</text>)?");

  List<Box> boxes() throws IOException, InterruptedException {
    run("pdftohtml", "-xml", "-q", "-i", "-zoom", "1", file.toString(), "layout");
    Matcher element = ELEMENT.matcher(Files.readString(file.resolveSibling("layout.xml")));
    List<Box> boxes = new ArrayList<>();
    Rectangle paper = new Rectangle();
    int page = 0;
    while (element.find()) {
      Rectangle place =
          new Rectangle(
              Integer.parseInt(element.group(3)),
              Integer.parseInt(element.group(2)),
              attribute(element.group(4), "width"),
              attribute(element.group(4), "height"));
      if (element.group(1).equals("page")) {
        page++;
        paper = place;
      } else {

        String text = element.group(5).replaceAll("<[^>]*>", "");
        boxes.add(new Box(page, paper, place, element.group(5).contains("<b>"), text));
      }
    }
    return boxes;
  }

  private static int attribute(String attributes, String name) {
    return Integer.parseInt(attributes.replaceFirst(".* " + name + "=\"(-?\\d+)\".*", "$1"));
  }

  /** Each page's pixels, at 48 to the inch. */
  List<int[]> pixels() throws IOException, InterruptedException {
    run("pdftoppm", "-png", "-r", "48", file.toString(), "page");
    List<int[]> pages = new ArrayList<>();
    try (Stream<Path> files = Files.list(file.getParent())) {
      for (Path png :
          files.filter(one -> one.getFileName().toString().startsWith("page")).sorted().toList()) {
        BufferedImage image = ImageIO.read(png.toFile());
        pages.add(
            image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()));
      }
    }
    return pages;
  }

  private void run(String program, String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(Needs.program(program).toString()));
    command.addAll(List.of(arguments));
    Process process =
        new ProcessBuilder(command)
            .directory(file.getParent().toFile())
            .redirectErrorStream(true)
            .start();
    List<String> said = process.inputReader().lines().toList();
    assertThat(process.waitFor()).as("%s: %s", program, said).isZero();
  }
}
