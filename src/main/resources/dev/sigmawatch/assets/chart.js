// Line and scatter charts on uPlot, for the operator's page and the reports. Each series has its
// own x values, so the paths, the legend and the read-out are drawn here.

import { html, setText } from "./dom.js";
import { drawAnnotations, FONT, seriesPaths, themeColor } from "./drawing.js";
import { compact, dateTime } from "./format.js";
import { axisTicks, fitRange } from "./scales.js";

/**
 * @typedef {object} Series
 * @property {string} name series of one name share a colour and a legend entry
 * @property {"line" | "dashed" | "faint" | "points" | "marks"} style
 * @property {(number | null)[]} x
 * @property {(number | null)[]} y null breaks a line
 * @property {string[]} [labels] one for each mark, or one for the whole of a line
 *
 * @typedef {object} ChartData
 * @property {import("./scales.js").Axis} x
 * @property {import("./scales.js").Axis} y
 * @property {Series[]} series
 * @property {{name: string, axis: "x" | "y", value: number}[]} rules
 */

const PALETTE_SIZE = 8;
const DASHES = [
  [7, 4],
  [2, 3],
  [10, 3, 2, 3],
];
const READOUT_REACH_PIXELS = 30;

/** A chart that follows its width and the colour scheme. Drag to zoom, double-click to go back. */
export class Chart {
  /** @type {ChartData | null} */
  #data = null;
  /** @type {import("uplot") | null} */
  #plot = null;
  /** @type {[number, number] | null} */
  #zoom = null;
  /** @type {Set<string>} */
  #hidden = new Set();
  #canvas = html("div", { class: "chart", role: "img" });
  #legend = html("div", { class: "legend" });
  #readout = html("div", { class: "readout" });
  #height;

  /**
   * @param {Element} parent
   * @param {number} height in pixels
   */
  constructor(parent, height) {
    this.#height = height;
    this.#canvas.style.height = `${height}px`;
    this.#canvas.append(this.#readout);
    parent.append(this.#canvas, this.#legend);
    new ResizeObserver(() => this.#draw()).observe(this.#canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#draw());
    this.#canvas.addEventListener("dblclick", () => {
      this.#zoom = null;
      this.#draw();
    });
  }

  /** @param {ChartData} data */
  show(data) {
    const namesBefore = this.#data?.series.map((series) => series.name).join();
    this.#data = data;
    this.#canvas.setAttribute("aria-label", `Chart of ${data.y.label} against ${data.x.label}`);
    if (namesBefore !== data.series.map((series) => series.name).join()) {
      this.#drawLegend(data);
    }
    this.#draw();
  }

  /** @param {number} height in pixels */
  setHeight(height) {
    this.#height = height;
    this.#canvas.style.height = `${height}px`;
    this.#draw();
  }

  /** Forgets the data and the zoom. */
  clear() {
    this.#data = null;
    this.#zoom = null;
    this.#draw();
  }

  /** @param {ChartData} data */
  #drawLegend(data) {
    const names = new Set(data.series.map((series) => series.name));
    const entries = [...names].map((name) => {
      const series = data.series.findLast((one) => one.name === name) ?? data.series[0];
      const dash = series.style === "dashed" ? dashOf(series, data) : "";
      const swatch = html("span", { class: `swatch ${series.style} dash-${dash}` });
      swatch.style.color = `var(--${colorOf(series, data)})`;
      const pressed = String(!this.#hidden.has(name));
      const button = html("button", { type: "button", "aria-pressed": pressed }, swatch, name);
      button.addEventListener("click", () => {
        if (!this.#hidden.delete(name)) {
          this.#hidden.add(name);
        }
        button.setAttribute("aria-pressed", String(!this.#hidden.has(name)));
        this.#draw();
      });
      return button;
    });
    this.#legend.replaceChildren(...(entries.length > 1 ? entries : []));
  }

  #draw() {
    this.#plot?.destroy();
    this.#plot = null;
    const data = this.#data;
    if (!data || this.#canvas.clientWidth === 0) {
      return;
    }
    const shown = data.series.filter((series) => !this.#hidden.has(series.name));
    /** @param {"x" | "y"} axis */
    const values = (axis) => [
      ...shown.flatMap((series) => series[axis]),
      ...data.rules.filter((rule) => rule.axis === axis).map((rule) => rule.value),
    ];
    const xRange = this.#zoom ?? fitRange(data.x, values("x"), 0.015);
    const yRange = fitRange(data.y, values("y"), 0.1);
    const axis = {
      stroke: themeColor("muted"),
      font: FONT,
      labelFont: FONT,
      labelSize: 20,
      grid: { stroke: themeColor("line"), width: 1 },
      ticks: { show: false },
    };
    /** @type {import("uplot").Options} */
    const options = {
      mode: 2,
      width: this.#canvas.clientWidth,
      height: this.#height,
      // On the right, room for half of the widest label, a time with seconds.
      padding: [16, 30, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { x: true, setScale: false, dist: 8 } },
      scales: {
        x: { time: false, distr: data.x.scale === "log" ? 3 : 1, range: () => xRange },
        y: { distr: data.y.scale === "log" ? 3 : 1, range: () => yRange },
      },
      axes: [
        { ...axis, size: 28, gap: 8, ...axisTicks(data.x, xRange) },
        { ...axis, size: 46, ...axisTicks(data.y, yRange) },
      ],
      series: [{}, { paths: () => null }, ...shown.map((series) => seriesOptions(series, data))],
      hooks: {
        draw: [(plot) => drawAnnotations(plot, data.rules, shown)],
        setCursor: [(plot) => setText(this.#readout, nearestPoint(plot, shown, data))],
        setSelect: [(plot) => this.#zoomToSelection(plot)],
      },
    };
    // uPlot is given only the corners, which also lets it draw the axes of an empty chart.
    const corners = [null, ...options.series.slice(1).map(() => [xRange, yRange])];
    this.#plot = new uPlot(options, /** @type {never} */ (corners), this.#canvas);
  }

  /** @param {import("uplot")} plot */
  #zoomToSelection(plot) {
    const { left, width } = plot.select;
    if (width > 0) {
      this.#zoom = [plot.posToVal(left, "x"), plot.posToVal(left + width, "x")];
      requestAnimationFrame(() => this.#draw());
    }
  }
}

/**
 * @param {Series} series
 * @param {ChartData} data
 */
function colorOf(series, data) {
  if (series.style === "marks" || series.style === "faint") {
    return series.style === "marks" ? "bad" : "faint";
  }
  const coloured = data.series.filter(({ style }) => style !== "marks" && style !== "faint");
  const names = [...new Set(coloured.map(({ name }) => name))];
  return `series-${names.indexOf(series.name) % PALETTE_SIZE}`;
}

/**
 * Dashed lines differ in pattern too, for readers without colour.
 * @param {Series} series
 * @param {ChartData} data
 */
function dashOf(series, data) {
  return data.series.filter(({ style }) => style === "dashed").indexOf(series) % DASHES.length;
}

/**
 * @param {Series} series
 * @param {ChartData} data
 * @returns {import("uplot").Series}
 */
function seriesOptions(series, data) {
  const color = themeColor(colorOf(series, data));
  const dash = series.style === "dashed" ? DASHES[dashOf(series, data)] : [];
  return {
    stroke: color,
    fill: color,
    alpha: series.style === "points" && series.x.length >= 200 ? 0.45 : 1,
    width: series.style === "faint" ? 1 : 2,
    dash: dash.map((length) => length * uPlot.pxRatio),
    paths: (plot) => (series.style === "marks" ? null : seriesPaths(plot, series)),
  };
}

/**
 * The point nearest to the pointer, in words.
 * @param {import("uplot")} plot
 * @param {Series[]} shown
 * @param {ChartData} data
 */
function nearestPoint(plot, shown, data) {
  const { left = -1, top = -1 } = plot.cursor;
  let text = "";
  let nearest = READOUT_REACH_PIXELS;
  for (const series of left < 0 ? [] : shown) {
    series.x.forEach((x, i) => {
      const y = series.y[i];
      if (x === null || y === null) {
        return;
      }
      const distance = Math.hypot(plot.valToPos(x, "x") - left, plot.valToPos(y, "y") - top);
      if (distance < nearest) {
        nearest = distance;
        const where = data.x.scale === "time" ? dateTime(x) : compact(x);
        const label = series.labels?.[series.style === "marks" ? i : 0];
        // A mark may be drawn lower than its value, which its label gives.
        text =
          label && series.style === "marks"
            ? `${series.name}: ${label} at ${where}`
            : `${label ?? series.name}: ${compact(y)} at ${where}`;
      }
    });
  }
  return text;
}
