// The panel that explains a journalled alarm: its likely cause, and the run-up to it.

import { Chart } from "./chart.js";
import { byId, html, setText } from "./dom.js";
import { dateTime, fixed } from "./format.js";
import { request } from "./request.js";

/**
 * The types mirror EvidenceJson in OperatorPage.java.
 * @typedef {"time_s" | "elevation_deg" | "azimuth_deg" | "cn0_dbhz" | "second_cn0_dbhz" | "noise_m"
 *   | "sigma_m" | "ratio" | "statistic" | "others_ratio" | "others_cn0_dbhz"} Figure
 * @typedef {Record<Figure, number | null>} Row
 * @typedef {{headline: string, findings: string[], quantity: string, threshold: number, rows: Row[]}} Evidence
 *
 * @typedef {object} Plot
 * @property {import("./scales.js").Axis} y
 * @property {[name: string, style: import("./chart.js").Series["style"], figure: Figure][]} series
 * @property {boolean} [withThreshold]
 */

const REQUEST_MS = 30000;

/** @type {Plot[]} */
const PLOTS = [
  {
    y: { label: "Statistic", scale: "linear", min: 0 },
    series: [["Statistic", "line", "statistic"]],
    withThreshold: true,
  },
  {
    y: { label: "Tested value (m)", scale: "linear" },
    series: [
      ["Value", "points", "noise_m"],
      ["σ", "dashed", "sigma_m"],
    ],
  },
  {
    y: { label: "RMS value / σ", scale: "linear", min: 0 },
    series: [
      ["This satellite", "line", "ratio"],
      ["Median of the sky", "dashed", "others_ratio"],
    ],
  },
  {
    y: { label: "C/N0 (dB-Hz)", scale: "linear" },
    series: [
      ["First signal", "line", "cn0_dbhz"],
      ["Second signal", "line", "second_cn0_dbhz"],
      ["Median of the sky", "dashed", "others_cn0_dbhz"],
    ],
  },
  {
    y: { label: "Direction (°)", scale: "linear", min: 0 },
    series: [
      ["Elevation", "line", "elevation_deg"],
      ["Azimuth", "points", "azimuth_deg"],
    ],
  },
];

const panel = byId("evidence");
const charts = PLOTS.map((plot) => {
  const holder = html("div", { hidden: "" });
  panel.append(holder);
  return { plot, holder, chart: new Chart(holder, 190) };
});

/** @type {HTMLElement | null} */
let opener = null;

/** Counts the requests, so that the answer to an earlier one is not drawn. */
let asked = 0;

function closeEvidence() {
  panel.hidden = true;
  opener?.focus();
  opener = null;
}

byId("close-evidence").addEventListener("click", closeEvidence);
addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    closeEvidence();
  }
});

/**
 * Shows words alone, and takes the charts away.
 * @param {string} headline
 * @param {string[]} sentences
 */
function say(headline, sentences) {
  setText(byId("evidence-cause"), headline);
  byId("evidence-findings").replaceChildren(...sentences.map((text) => html("li", {}, text)));
  for (const { holder, chart } of charts) {
    holder.hidden = true;
    chart.clear();
  }
}

/**
 * @param {Row} row
 * @param {string} quantity
 */
function circumstances({ elevation_deg, azimuth_deg, cn0_dbhz, noise_m, sigma_m }, quantity) {
  return (
    `At the alarm: elevation ${fixed(elevation_deg, 1, "°")}, azimuth ${fixed(azimuth_deg, 1, "°")}, ` +
    `C/N0 ${fixed(cn0_dbhz, 1, " dB-Hz")}, ${quantity} ${fixed(noise_m, 3, " m")}, ` +
    `σ ${fixed(sigma_m, 3, " m")}.`
  );
}

/**
 * @param {Evidence} evidence
 * @param {boolean} ofSatellite
 */
function draw({ headline, findings, quantity, threshold, rows }, ofSatellite) {
  const atAlarm = ofSatellite ? rows.slice(-1).map((row) => circumstances(row, quantity)) : [];
  say(headline, [...atAlarm, ...findings]);
  const x = rows.map(({ time_s }) => time_s);
  for (const { plot, holder, chart } of charts) {
    const series = plot.series
      .map(([name, style, figure]) => ({ name, style, x, y: rows.map((row) => row[figure]) }))
      .filter(({ y }) => y.some((value) => value !== null));
    holder.hidden = series.length === 0;
    chart.show({
      x: { label: "GPS time", scale: "time" },
      y: plot.y,
      series,
      rules: plot.withThreshold ? [{ name: "Threshold", axis: "y", value: threshold }] : [],
    });
  }
}

/**
 * @param {string} station
 * @param {import("./feed.js").JournalEntry} alarm
 * @param {HTMLElement} button takes the focus back when the panel closes
 */
export async function openEvidence(station, { satellite, time_s, cause, monitor }, button) {
  const own = ++asked;
  opener = button;
  setText(byId("evidence-title"), `Alarm on ${satellite ?? "the station"}`);
  setText(byId("evidence-note"), `${dateTime(time_s)} GPS: ${cause}`);
  say("Loading", []);
  panel.hidden = false;
  panel.focus({ preventScroll: true });
  panel.scrollIntoView({ block: "nearest" });

  const query = {
    station,
    satellite: satellite ?? "",
    time: String(time_s),
    monitor: monitor ?? "",
  };
  /** @type {Evidence | {missing: string}} */
  const answer = await request("evidence", query, AbortSignal.timeout(REQUEST_MS))
    .then((response) => response.json())
    .catch(() => ({ missing: "The daemon did not give the evidence. Try again." }));
  if (own !== asked) {
    return;
  }
  if ("missing" in answer) {
    say("The cause is not known", [answer.missing]);
  } else {
    draw(answer, satellite !== null);
  }
  panel.scrollIntoView({ block: "nearest" });
}
