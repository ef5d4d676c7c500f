// What a chart draws on uPlot's canvas.

/** @typedef {import("./chart.js").Series} DrawnSeries */
/** @typedef {{width: number, height: number}} Size */
/** @typedef {Size & {left: number, top: number}} Box */

/**
 * A text with the places where it may stand, best first. Each place is the centre of the text.
 * @typedef {{text: string, color: string, places: (size: Size) => number[][]}} Label
 */

export const FONT = "12px system-ui, sans-serif";

/** The places for a label along its rule, as shares of the rule's length. */
const RULE_STEPS = Array.from({ length: 17 }, (_, step) => step / 16);

/** @param {string} name */
export function themeColor(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

/**
 * @param {import("uplot")} plot
 * @param {DrawnSeries} series
 */
export function seriesPaths(plot, series) {
  const stroke = new Path2D();
  const fill = new Path2D();
  const radius = (series.style === "points" && series.x.length < 200 ? 3 : 1.4) * uPlot.pxRatio;

  series.x.forEach((xValue, i) => {
    const yValue = series.y[i];
    if (xValue === null || yValue === null) {
      return;
    }
    const x = plot.valToPos(xValue, "x", true);
    const y = plot.valToPos(yValue, "y", true);
    const joined = series.x[i - 1] != null && series.y[i - 1] != null;
    if (series.style === "points" || (!joined && series.y[i + 1] == null)) {
      fill.moveTo(x + radius, y);
      fill.arc(x, y, radius, 0, 2 * Math.PI);
    } else if (joined) {
      stroke.lineTo(x, y);
    } else {
      stroke.moveTo(x, y);
    }
  });
  return { stroke, fill };
}

/**
 * Draws the rules and the marks, and then the labels of both.
 * @param {import("uplot")} plot
 * @param {import("./chart.js").ChartData["rules"]} rules
 * @param {DrawnSeries[]} shown
 */
export function drawAnnotations(plot, rules, shown) {
  plot.ctx.save();
  // Horizontal rules come first, because their labels have fewer places.
  const ruleLabels = ["y", "x"]
    .flatMap((axis) => rules.filter((rule) => rule.axis === axis))
    .flatMap((rule) => drawRule(plot, rule));
  const marks = drawMarks(plot, shown);
  drawLabels(plot, [...ruleLabels, ...marks.labels], marks.crosses);
  plot.ctx.restore();
}

/**
 * Draws a dashed line across the chart. Its label may stand anywhere along it, on either side.
 * @param {import("uplot")} plot
 * @param {import("./chart.js").ChartData["rules"][number]} rule
 * @returns {Label[]}
 */
function drawRule(plot, { name, axis, value }) {
  const { ctx, bbox } = plot;
  const { min = value, max = value } = plot.scales[axis];
  if (value < min || value > max) {
    return [];
  }
  const at = plot.valToPos(value, axis, true);
  const [x, y] = axis === "y" ? [bbox.left, at] : [at, bbox.top];
  ctx.strokeStyle = themeColor("muted");
  ctx.lineWidth = uPlot.pxRatio;
  ctx.setLineDash([4 * uPlot.pxRatio, 4 * uPlot.pxRatio]);
  ctx.beginPath();
  ctx.moveTo(x, y);
  ctx.lineTo(axis === "y" ? x + bbox.width : x, axis === "y" ? y : y + bbox.height);
  ctx.stroke();
  /** @type {Label["places"]} */
  const places = ({ width, height }) =>
    axis === "y"
      ? [-0.6, 0.6, -1.6, 1.6, 2.6].flatMap((lines) =>
          RULE_STEPS.map((share) => [x + (1 - share) * bbox.width, y + lines * height]),
        )
      : RULE_STEPS.flatMap((share) =>
          [0.55, -0.55].map((side) => [x + side * width, y - height / 2 + share * bbox.height]),
        );
  return name ? [{ text: name, color: "text", places }] : [];
}

/**
 * Draws crosses, unclipped so that one on an axis stays whole. A label may stand on any side.
 * @param {import("uplot")} plot
 * @param {DrawnSeries[]} shown
 */
function drawMarks(plot, shown) {
  const { ctx, bbox } = plot;
  const arm = 4 * uPlot.pxRatio;
  const path = new Path2D();
  /** @type {Box[]} */
  const crosses = [];
  /** @type {Label[]} */
  const labels = [];
  for (const series of shown.filter(({ style }) => style === "marks")) {
    series.x.forEach((xValue, i) => {
      const x = plot.valToPos(xValue ?? NaN, "x", true);
      // A mark beyond the axis still matters, so it is shown at the edge.
      const exactY = plot.valToPos(series.y[i] ?? NaN, "y", true);
      const y = Math.min(bbox.top + bbox.height, Math.max(bbox.top, exactY));
      if (!(x >= bbox.left - 1 && x <= bbox.left + bbox.width + 1) || Number.isNaN(y)) {
        return;
      }
      for (const slope of [-1, 1]) {
        path.moveTo(x - arm, y - slope * arm);
        path.lineTo(x + arm, y + slope * arm);
      }
      crosses.push({ left: x - arm, top: y - arm, width: 2 * arm, height: 2 * arm });
      /** @type {Label["places"]} */
      const places = ({ width, height }) => [
        [x, y - arm - 0.55 * height],
        [x + arm + 0.55 * width, y],
        [x - arm - 0.55 * width, y],
        [x, y + arm + 0.55 * height],
      ];
      if (series.labels?.[i]) {
        labels.push({ text: series.labels[i], color: "bad", places });
      }
    });
  }
  ctx.strokeStyle = themeColor("bad");
  ctx.lineWidth = 2 * uPlot.pxRatio;
  ctx.setLineDash([]);
  ctx.stroke(path);
  return { crosses, labels };
}

/**
 * The one rule for all labels: each takes the first of its places, moved inside the chart, at which
 * it covers no cross and no earlier label. A label without such a place is left out.
 * @param {import("uplot")} plot
 * @param {Label[]} labels
 * @param {Box[]} crosses
 */
function drawLabels({ ctx, bbox }, labels, crosses) {
  const unit = uPlot.pxRatio;
  const height = 15 * unit;
  ctx.font = FONT.replace("12", String(12 * unit));
  ctx.textAlign = "center";
  ctx.textBaseline = "middle";
  ctx.strokeStyle = themeColor("card");
  ctx.lineWidth = 3 * unit;
  const taken = [...crosses];
  for (const { text, color, places } of labels) {
    const width = ctx.measureText(text).width + 6 * unit;
    const box = places({ width, height })
      .map(([x, y]) => ({
        left: Math.max(bbox.left, Math.min(x - width / 2, bbox.left + bbox.width - width)),
        // The chart's padding leaves room for one line above it.
        top: Math.max(bbox.top - height, Math.min(y - height / 2, bbox.top + bbox.height - height)),
        width,
        height,
      }))
      .find((place) => !taken.some((other) => overlap(place, other)));
    if (box) {
      taken.push(box);
      ctx.fillStyle = themeColor(color);
      ctx.strokeText(text, box.left + width / 2, box.top + height / 2);
      ctx.fillText(text, box.left + width / 2, box.top + height / 2);
    }
  }
}

/**
 * @param {Box} one
 * @param {Box} other
 */
function overlap(one, other) {
  return (
    one.left < other.left + other.width &&
    other.left < one.left + one.width &&
    one.top < other.top + other.height &&
    other.top < one.top + one.height
  );
}
