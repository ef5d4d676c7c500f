package dev.sigmawatch.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * A chart of named series, each with its own x values. Series of one name share a colour and a
 * legend entry. NaN breaks a line. Long series are thinned, keeping their extremes.
 */
final class Chart extends Figure {
  /** {@code labels} has one entry for each mark, or one for a whole faint line, or none. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Series(String name, String style, double[] x, double[] y, List<String> labels) {}

  private record Rule(String name, String axis, double value) {}

  private final Axis xAxis;
  private final Axis yAxis;
  private final List<Series> series = new ArrayList<>();
  private final List<Rule> rules = new ArrayList<>();

  Chart(String title, Axis xAxis, Axis yAxis) {
    super(title);
    this.xAxis = xAxis;
    this.yAxis = yAxis;
  }

  Chart line(String name, double[] x, double[] y) {
    return add(name, "line", x, y, Thinning.ofLine(y));
  }

  Chart dashed(String name, double[] x, double[] y) {
    return add(name, "dashed", x, y, Thinning.ofLine(y));
  }

  /** A thin grey line, for background traces. */
  Chart faint(String name, double[] x, double[] y) {
    return add(name, "faint", x, y, Thinning.ofLine(y));
  }

  /** The same, with the trace's own name for the read-out. */
  Chart faint(String name, String traceName, double[] x, double[] y) {
    return add(name, "faint", x, y, Thinning.ofLine(y), List.of(traceName));
  }

  /** Points that are all drawn, without thinning. */
  Chart everyPoint(String name, double[] x, double[] y) {
    return add(name, "points", x, y, IntStream.range(0, x.length).toArray());
  }

  Chart points(String name, double[] x, double[] y) {
    return add(name, "points", x, y, Thinning.ofScatter(x, xAxis, y, yAxis));
  }

  /** Red crosses. */
  Chart marks(String name, double[] x, double[] y) {
    return add(name, "marks", x, y, Thinning.ofScatter(x, xAxis, y, yAxis));
  }

  /** Crosses, all drawn, each with its label beside it where there is room. */
  Chart marks(String name, double[] x, double[] y, List<String> labels) {
    return add(name, "marks", x, y, IntStream.range(0, x.length).toArray(), labels);
  }

  /** A labelled line across the chart, such as a threshold. The axis stretches to show it. */
  Chart horizontal(String name, double y) {
    rules.add(new Rule(name, "y", y));
    return this;
  }

  /** A labelled vertical line, such as the onset of a fault. */
  Chart vertical(String name, double x) {
    rules.add(new Rule(name, "x", x));
    return this;
  }

  private Chart add(String name, String style, double[] x, double[] y, int[] kept) {
    return add(name, style, x, y, kept, List.of());
  }

  private Chart add(
      String name, String style, double[] x, double[] y, int[] kept, List<String> labels) {
    Series added =
        new Series(name, style, new double[kept.length], new double[kept.length], labels);
    for (int i = 0; i < kept.length; i++) {
      added.x()[i] = x[kept[i]];
      added.y()[i] = y[kept[i]];
    }
    series.add(added);
    return this;
  }

  @Override
  void writeMembers(JsonGenerator json) throws IOException {
    writeAxis(json, "x", xAxis);
    writeAxis(json, "y", yAxis);
    json.writeArrayFieldStart("series");
    for (Series one : series) {
      json.writeStartObject();
      json.writeStringField("name", one.name());
      json.writeStringField("style", one.style());
      writeValues(json, "x", one.x(), xAxis);
      writeValues(json, "y", one.y(), yAxis);
      json.writeFieldName("labels");
      json.writeArray(one.labels().toArray(String[]::new), 0, one.labels().size());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeArrayFieldStart("rules");
    for (Rule rule : rules) {
      if (Double.isFinite(rule.value())) {
        json.writeStartObject();
        json.writeStringField("name", rule.name());
        json.writeStringField("axis", rule.axis());
        json.writeNumberField("value", rule.value());
        json.writeEndObject();
      }
    }
    json.writeEndArray();
  }

  private static void writeAxis(JsonGenerator json, String name, Axis axis) throws IOException {
    json.writeObjectFieldStart(name);
    json.writeStringField("label", axis.label());
    json.writeStringField("scale", axis.scale().name().toLowerCase(Locale.ROOT));
    if (Double.isFinite(axis.min())) {
      json.writeNumberField("min", axis.min());
    }
    if (Double.isFinite(axis.max())) {
      json.writeNumberField("max", axis.max());
    }
    json.writeEndObject();
  }

  private static void writeValues(JsonGenerator json, String name, double[] values, Axis axis)
      throws IOException {
    json.writeArrayFieldStart(name);
    for (double value : values) {
      if (!Double.isFinite(axis.position(value))) {
        json.writeNull();
      } else if (axis.scale() == Axis.Scale.TIME) {
        json.writeNumber(Math.round(value));
      } else if (Float.isFinite((float) value) && Math.abs(value) >= Float.MIN_NORMAL) {
        json.writeNumber((float) value); // a float halves the size of the report
      } else {
        json.writeNumber(value);
      }
    }
    json.writeEndArray();
  }
}
