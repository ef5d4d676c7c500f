// The charts of the past: protection levels, and the chosen satellite's z and CUSUM.

import { Chart } from "./chart.js";
import { byId, setText } from "./dom.js";
import { request } from "./request.js";

/**
 * @typedef {object} History
 * @property {[time: number, vpl: number | null, hpl: number | null, unavailable: boolean][]} levels
 * @property {[time: number, z: number, cusum: number][]} samples
 */

const REFRESH_MS = 3000;

/** @type {import("./scales.js").Axis} */
const TIME = { label: "GPS time", scale: "time" };

const levelChart = new Chart(byId("levels"), 240);
const zChart = new Chart(byId("z-chart"), 210);
const cusumChart = new Chart(byId("cusum-chart"), 210);

/** @type {import("./feed.js").Station} */
let station;
/** @type {string | null} */
let opened = null;
/** @type {HTMLElement | null} */
let opener = null;
/** @type {AbortController | null} */
let pending = null;
let refreshedMs = -Infinity;
let shownText = "";

export function openedSatellite() {
  return opened;
}

/**
 * @param {string} id
 * @param {HTMLElement | null} button takes the focus back when the panel closes
 */
export function openSatellite(id, button) {
  opened = id;
  opener = button;
  setText(byId("satellite-title"), `History of ${id}`);
  setText(byId("satellite-note"), "Not loaded yet");
  zChart.clear();
  cusumChart.clear();
  const panel = byId("satellite");
  panel.hidden = false;
  panel.focus({ preventScroll: true });
  panel.scrollIntoView({ block: "nearest" });
  shownText = "";
  pending?.abort();
  refresh();
}

function closeSatellite() {
  opened = null;
  byId("satellite").hidden = true;
  opener?.focus();
  opener = null;
}

byId("close-satellite").addEventListener("click", closeSatellite);
addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    closeSatellite();
  }
});

/** @param {History["levels"]} levels */
function drawLevels(levels) {
  const x = levels.map(([time]) => time);
  const outages = levels.filter(([, , , unavailable]) => unavailable).map(([time]) => time);
  /** @type {[string, number | null][]} */
  const limits = [
    ["Vertical alert limit", station.case.vertical_alert_limit_m],
    ["Horizontal alert limit", station.case.horizontal_alert_limit_m],
  ];
  levelChart.show({
    x: TIME,
    y: { label: "Protection level (m)", scale: "linear", min: 0 },
    series: [
      { name: "VPL", style: "line", x, y: levels.map(([, vpl]) => vpl) },
      { name: "HPL", style: "dashed", x, y: levels.map(([, , hpl]) => hpl) },
      { name: "Unavailable", style: "marks", x: outages, y: outages.map(() => 0) },
    ],
    rules: limits.flatMap(([name, value]) => (value === null ? [] : [{ name, axis: "y", value }])),
  });
}

/** @param {History["samples"]} samples */
function drawSamples(samples) {
  const count = samples.length;
  const note = count === 1 ? "1 tested sample" : `${count || "No"} tested samples`;
  setText(byId("satellite-note"), note);
  const x = samples.map(([time]) => time);
  const sums = samples.map(([, , cusum]) => cusum);
  zChart.show({
    x: TIME,
    y: { label: "z (σ), lines at ±3", scale: "linear" },
    series: [{ name: "z", style: "points", x, y: samples.map(([, z]) => z) }],
    rules: [3, -3].map((value) => ({ name: "", axis: "y", value })),
  });
  cusumChart.show({
    x: TIME,
    y: { label: "CUSUM (σ²)", scale: "linear", min: 0 },
    series: [
      { name: "CUSUM", style: "line", x, y: sums },
      { name: "CUSUM", style: "points", x, y: sums },
    ],
    rules: [{ name: "Threshold", axis: "y", value: station.case.threshold }],
  });
}

async function refresh() {
  const own = new AbortController();
  pending = own;
  const query = { station: station.station, satellite: opened ?? "" };
  const signal = AbortSignal.any([own.signal, AbortSignal.timeout(10 * REFRESH_MS)]);
  // A failure needs no word here: the feed reports a lost daemon, and its return brings a retry.
  const text = await request("history", query, signal)
    .then((response) => (response.ok ? response.text() : null))
    .catch(() => null);
  if (own.signal.aborted) {
    return;
  }
  pending = null;
  refreshedMs = performance.now();
  if (text !== null && text !== shownText) {
    shownText = text;
    /** @type {History} */
    const history = JSON.parse(text);
    drawLevels(history.levels);
    drawSamples(history.samples);
  }
}

/** @param {import("./feed.js").Station} current */
export function showHistory(current) {
  station = current;
  if (pending === null && performance.now() - refreshedMs > REFRESH_MS) {
    refresh();
  }
}
