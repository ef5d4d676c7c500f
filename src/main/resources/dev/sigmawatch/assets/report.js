// Draws each figure of a report from the JSON inside it.

import { Chart } from "./chart.js";
import { html, svg } from "./dom.js";
import { skyPlot, skyPoint, skyRadius } from "./sky.js";

/**
 * @typedef {{azimuth: number, elevation: number, rms: number, count: number}} Patch
 * @typedef {{label: string, azimuthStep: number, elevationStep: number, patches: Patch[]}} SkyMap
 */

const CHART_HEIGHT = 320;
const PAPER_CHART_HEIGHT = 235;

/**
 * From light to dark, so that it also reads without colour.
 * @param {number} share from 0 to 1
 */
function heatColor(share) {
  return `oklch(${0.95 - 0.55 * share} ${0.06 + 0.11 * share} ${100 - 95 * share})`;
}

/**
 * @param {SkyMap} map
 * @param {Patch} patch
 */
function patchOutline({ azimuthStep, elevationStep }, { azimuth, elevation }) {
  /** @type {(azimuthDeg: number, elevationDeg: number) => string} */
  const at = (azimuthDeg, elevationDeg) => Object.values(skyPoint(azimuthDeg, elevationDeg)).join();
  const [right, upper] = [azimuth + azimuthStep, elevation + elevationStep];
  const [outer, inner] = [skyRadius(elevation), skyRadius(upper)];
  return (
    `M${at(azimuth, elevation)} A${outer},${outer} 0 0 1 ${at(right, elevation)}` +
    `L${at(right, upper)} A${inner},${inner} 0 0 0 ${at(azimuth, upper)}Z`
  );
}

/**
 * @param {Element} figure
 * @param {SkyMap} map
 */
function drawSkyMap(figure, map) {
  if (map.patches.length === 0) {
    figure.append(html("p", { class: "empty" }, "Too few samples to map."));
    return;
  }
  // The scale ends at the 98th percentile, so that one wild patch does not flatten the rest.
  const sorted = map.patches.map((patch) => patch.rms).sort((a, b) => a - b);
  const top = sorted[Math.floor(0.98 * sorted.length)] || 1;
  const beneath = map.patches.map((patch) =>
    svg(
      "path",
      { d: patchOutline(map, patch), fill: heatColor(Math.min(1, patch.rms / top)) },
      svg("title", {}, `${patch.rms.toFixed(2)} from ${patch.count} samples`),
    ),
  );
  const ramp = html("span", { class: "ramp" });
  ramp.style.background = `linear-gradient(to right, ${[0, 0.25, 0.5, 0.75, 1].map(heatColor)})`;
  figure.append(
    skyPlot(`Sky map of ${map.label}`, { beneath }),
    html("div", { class: "legend" }, `${map.label}: 0`, ramp, `${top.toFixed(2)} or more`),
  );
}

/** @param {import("./chart.js").ChartData} data */
function hasValues({ series }) {
  return series.some(({ x, y }) => y.some((value, i) => value !== null && x[i] !== null));
}

/** @type {Chart[]} */
const charts = [];
for (const figure of document.querySelectorAll("figure")) {
  const data = JSON.parse(figure.querySelector("script")?.textContent ?? "");
  if ("patches" in data) {
    drawSkyMap(figure, data);
  } else if (hasValues(data)) {
    const chart = new Chart(figure, CHART_HEIGHT);
    chart.show(data);
    charts.push(chart);
  } else {
    figure.append(html("p", { class: "empty" }, "Nothing to draw."));
  }
}

const tables = [...document.querySelectorAll("table")];
for (const table of tables) {
  const headers = table.querySelectorAll("th");
  for (const cell of table.querySelectorAll("td")) {
    cell.dataset.label = headers[cell.cellIndex].textContent ?? "";
    cell.classList.toggle("long-word", /\S{32}/.test(cell.textContent ?? ""));
  }
}

/** A table too wide for its card is listed row by row: cut at the edge, 1e-14 would read 1e-1. */
function fitTables() {
  for (const table of tables) {
    const card = table.parentElement ?? table;
    table.classList.remove("stacked");
    table.classList.toggle("stacked", card.scrollWidth > card.clientWidth);
  }
}

/**
 * A canvas does not follow a print style sheet, so the page takes the paper's width and colours
 * just before it is printed, and the charts are drawn again.
 * @param {boolean} onPaper
 */
function layOut(onPaper) {
  document.documentElement.classList.toggle("paper", onPaper);
  for (const chart of charts) {
    chart.setHeight(onPaper ? PAPER_CHART_HEIGHT : CHART_HEIGHT);
  }
  fitTables();
}

fitTables();
addEventListener("resize", fitTables);
addEventListener("beforeprint", () => layOut(true));
addEventListener("afterprint", () => layOut(false));
