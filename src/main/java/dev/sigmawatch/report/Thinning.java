package dev.sigmawatch.report;

import java.util.BitSet;
import java.util.stream.IntStream;

/** Reduces a long series to the points that a chart can resolve, and keeps every extreme. */
final class Thinning {
  private static final int LINE_BUCKETS = 1500;
  private static final int GRID_CELLS = 250;

  private Thinning() {}

  /** The indices of both ends, and of the lowest value, the highest and one gap in each bucket. */
  static int[] ofLine(double[] y) {
    BitSet kept = new BitSet();
    int stride = y.length / LINE_BUCKETS + 1;
    for (int start = 0; start < y.length; start += stride) {
      int lowest = start;
      int highest = start;
      int gap = -1;
      for (int i = start; i < Math.min(y.length, start + stride); i++) {
        if (Double.isNaN(y[i])) {
          gap = i;
        } else {
          lowest = y[lowest] <= y[i] ? lowest : i;
          highest = y[highest] >= y[i] ? highest : i;
        }
      }
      kept.set(lowest);
      kept.set(highest);
      kept.set(gap < 0 ? lowest : gap);
    }
    if (y.length > 0) {
      kept.set(0);
      kept.set(y.length - 1);
    }
    return kept.stream().toArray();
  }

  /** One point in each cell of a grid about as fine as the dots are wide. */
  static int[] ofScatter(double[] x, Axis xAxis, double[] y, Axis yAxis) {
    int[] columns = cells(x, xAxis);
    int[] rows = cells(y, yAxis);
    BitSet taken = new BitSet();
    IntStream.Builder kept = IntStream.builder();
    for (int i = 0; i < x.length; i++) {
      int cell = rows[i] * (GRID_CELLS + 1) + columns[i];
      if (columns[i] >= 0 && rows[i] >= 0 && !taken.get(cell)) {
        taken.set(cell);
        kept.add(i);
      }
    }
    return kept.build().toArray();
  }

  /** Each value's cell along an axis, or -1 when it cannot be drawn. */
  private static int[] cells(double[] values, Axis axis) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      double position = axis.position(value);
      if (Double.isFinite(position)) {
        low = Math.min(low, position);
        high = Math.max(high, position);
      }
    }
    // An outlier beyond a fixed end of the axis must not make the grid coarse.
    low = axis.position(axis.min()) > low ? axis.position(axis.min()) : low;
    high = axis.position(axis.max()) < high ? axis.position(axis.max()) : high;
    int[] cells = new int[values.length];
    for (int i = 0; i < values.length; i++) {
      double position = axis.position(values[i]);
      double cell = Math.max(0, Math.min(1, (position - low) / (high - low))) * GRID_CELLS;
      cells[i] = Double.isFinite(position) ? (int) cell : -1;
    }
    return cells;
  }
}
