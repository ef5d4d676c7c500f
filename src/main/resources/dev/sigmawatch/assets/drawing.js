// What a chart draws on uPlot's canvas.

/** @typedef {import("./chart.js").Series} DrawnSeries */
/** @typedef {{text: string, x: number, y: number}} MarkLabel */

export const FONT = "12px system-ui, sans-serif";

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
 * Crosses, drawn last and unclipped, so that one on an axis stays whole.
 * @param {import("uplot")} plot
 * @param {DrawnSeries[]} shown
 */
export function drawMarks(plot, shown) {
  const { ctx, bbox } = plot;
  const arm = 4 * uPlot.pxRatio;
  const crosses = new Path2D();
  /** @type {MarkLabel[]} */
  const labels = [];
  for (const series of shown.filter(({ style }) => style === "marks")) {
    series.x.forEach((xValue, i) => {
      const x = plot.valToPos(xValue ?? NaN, "x", true);
      // A mark beyond the axis still matters, so it is shown at the edge.
      const exactY = plot.valToPos(series.y[i] ?? NaN, "y", true);
      const y = Math.min(bbox.top + bbox.height, Math.max(bbox.top, exactY));
      for (const slope of x >= bbox.left - 1 && x <= bbox.left + bbox.width + 1 ? [-1, 1] : []) {
        crosses.moveTo(x - arm, y - slope * arm);
        crosses.lineTo(x + arm, y + slope * arm);
      }
      if (series.labels?.[i] && x >= bbox.left - 1 && x <= bbox.left + bbox.width + 1) {
        labels.push({ text: series.labels[i], x, y });
      }
    });
  }
  ctx.save();
  ctx.strokeStyle = themeColor("bad");
  ctx.lineWidth = 2 * uPlot.pxRatio;
  ctx.setLineDash([]);
  ctx.stroke(crosses);
  drawMarkLabels(plot, labels);
  ctx.restore();
}

/**
 * Each label above its mark. One that would cover an earlier label is left to the read-out.
 * @param {import("uplot")} plot
 * @param {MarkLabel[]} labels
 */
function drawMarkLabels({ ctx, bbox }, labels) {
  const unit = uPlot.pxRatio;
  ctx.font = FONT.replace("12", String(12 * unit));
  ctx.textAlign = "left";
  ctx.textBaseline = "bottom";
  ctx.fillStyle = themeColor("bad");
  ctx.strokeStyle = themeColor("card");
  ctx.lineWidth = 3 * unit;
  /** @type {{left: number, right: number, y: number}[]} */
  const drawn = [];
  for (const { text, x, y } of labels) {
    const width = ctx.measureText(text).width + 4 * unit;
    const left = Math.max(bbox.left, Math.min(x - width / 2, bbox.left + bbox.width - width));
    const right = left + width;
    if (
      !drawn.some((one) => left < one.right && one.left < right && Math.abs(one.y - y) < 13 * unit)
    ) {
      drawn.push({ left, right, y });
      ctx.strokeText(text, left, y - 6 * unit);
      ctx.fillText(text, left, y - 6 * unit);
    }
  }
}

/**
 * @param {import("uplot")} plot
 * @param {import("./chart.js").ChartData["rules"]} rules
 */
export function drawRules(plot, rules) {
  const { ctx, bbox } = plot;
  const unit = uPlot.pxRatio;
  ctx.save();
  ctx.font = FONT.replace("12", String(12 * unit));
  ctx.textBaseline = "bottom";
  ctx.fillStyle = themeColor("text");
  rules.forEach(({ name, axis, value }, i) => {
    const { min = value, max = value } = plot.scales[axis];
    if (value < min || value > max) {
      return;
    }
    const at = plot.valToPos(value, axis, true);
    const [x, y] = axis === "y" ? [bbox.left, at] : [at, bbox.top];
    ctx.strokeStyle = themeColor("muted");
    ctx.lineWidth = unit;
    ctx.setLineDash([4 * unit, 4 * unit]);
    ctx.beginPath();
    ctx.moveTo(x, y);
    ctx.lineTo(axis === "y" ? x + bbox.width : x, axis === "y" ? y : y + bbox.height);
    ctx.stroke();
    // Labels take turns at the ends of their lines, so that those of close lines stay apart.
    const atFarEnd = axis === "y" ? i % 2 === 0 : x > bbox.left + bbox.width / 2;
    const labelX = (axis === "y" && atFarEnd ? x + bbox.width : x) + (atFarEnd ? -5 : 5) * unit;
    const labelY = axis === "y" ? y - 3 * unit : y + (16 + 14 * i) * unit;
    ctx.textAlign = atFarEnd ? "right" : "left";
    ctx.setLineDash([]);
    ctx.strokeStyle = themeColor("card");
    ctx.lineWidth = 3 * unit;
    ctx.strokeText(name, labelX, labelY);
    ctx.fillText(name, labelX, labelY);
  });
  ctx.restore();
}
