package dev.sigmawatch.format.rinex;

/** The header records that are used. All others are {@link #OTHER}. */
enum Label {
  COMPACT_VERSION("CRINEX VERS   / TYPE"),
  VERSION("RINEX VERSION / TYPE"),
  MARKER_TYPE("MARKER TYPE"),
  RECEIVER("REC # / TYPE / VERS"),
  ANTENNA("ANT # / TYPE"),
  POSITION("APPROX POSITION XYZ"),
  TYPES_VERSION_2("# / TYPES OF OBSERV"),
  TYPES("SYS / # / OBS TYPES"),
  SCALE_FACTOR_VERSION_2("OBS SCALE FACTOR"),
  SCALE_FACTOR("SYS / SCALE FACTOR"),
  FIRST_OBSERVATION("TIME OF FIRST OBS"),
  GLONASS_CHANNELS("GLONASS SLOT / FRQ #"),
  END("END OF HEADER"),
  OTHER("COMMENT");

  /** Where a label starts. */
  static final int COLUMN = 60;

  /**
   * How many columns early a label may start: accented letters take several bytes, and people edit
   * headers.
   */
  private static final int SLACK = 20;

  private static final Label[] ALL = values();

  private final String text;

  Label(String text) {
    this.text = text;
  }

  static Label of(Columns line) {
    String inPlace = line.text(COLUMN, 20);
    String tail = line.text(COLUMN - SLACK, Lines.MAX_LINE_BYTES);
    for (Label label : ALL) {
      if (inPlace.startsWith(label.text) || tail.endsWith(label.text)) {
        return label;
      }
    }
    return line.text(0, COLUMN).equals(END.text) && inPlace.isEmpty() ? END : OTHER;
  }

  /** Whether a file starts with this line. Cheap for the lines that do not. */
  static boolean startsFile(Columns line) {
    if (Sp3Records.startsFile(line)) {
      return true;
    }
    int length = line.length();
    if (length < COLUMN || (line.at(length - 1) != 'E' && line.at(COLUMN + 19) != 'E')) {
      return false;
    }
    Label label = of(line);
    return (label == VERSION || label == COMPACT_VERSION)
        && line.text(0, 9).matches("[0-9]+([.,][0-9]*)?");
  }

  /**
   * A text field of a line with this label. Some programs count the columns of accented text in
   * bytes and some in letters; the place of the label tells which.
   */
  String field(Columns line, int from, int width) {
    if (line.text(COLUMN, text.length()).equals(text)) {
      return line.text(from, width);
    }
    String whole = line.text(0, Lines.MAX_LINE_BYTES);
    int column = whole.lastIndexOf(text);
    if (column < 0) {
      return line.text(from, width);
    }
    int indent = 0;
    while (line.at(indent) == ' ') {
      indent++;
    }
    String fields = " ".repeat(indent) + whole.substring(0, column) + " ".repeat(COLUMN);
    return fields.substring(from, from + width).strip();
  }

  /** All that stands before this label, without surrounding blanks. */
  String textBefore(Columns line) {
    String whole = line.text(0, Lines.MAX_LINE_BYTES);
    return whole.substring(0, Math.max(0, whole.lastIndexOf(text))).strip();
  }

  @Override
  public String toString() {
    return text;
  }
}
