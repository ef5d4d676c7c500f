// The sky plot and the table of satellites.

import { byId, html, keyedList, setText, svg } from "./dom.js";
import { capitalized, fixed, UNKNOWN } from "./format.js";
import { openedSatellite, openSatellite } from "./history.js";
import { skyPlot, skyPoint, skyRadius } from "./sky.js";
import { bar, shareOf } from "./station.js";

/**
 * @typedef {import("./feed.js").Satellite} Satellite
 * @typedef {import("./feed.js").Detector} Detector
 * @typedef {Satellite & {tone: import("./feed.js").Tone, label: string, why?: string}} Judged
 */

const MARKER_SIZE = 24;

/** @type {Record<string, string>} */
const CHECKS = {
  gate: "Its noise at this epoch is beyond the gate.",
  range: "Its range disagrees with its orbit.",
  signal: "Its signal is far weaker than any that was calibrated.",
  quiet: "Its measurements are frozen, or its code has no noise of its own.",
};

/**
 * The detectors that run and give each satellite a statistic. Each has a column.
 * @type {Detector[]}
 */
let columns = [];

/**
 * A member of a satellite that is named after a detector.
 * @param {Satellite} satellite
 * @param {string | null} name
 */
function member(satellite, name) {
  return name === null ? null : /** @type {Record<string, unknown>} */ (satellite)[name];
}

/**
 * @param {Satellite} satellite
 * @param {Detector} detector
 */
function statisticOf(satellite, detector) {
  const value = member(satellite, detector.statistic_member);
  return typeof value === "number" ? value : null;
}

/** @param {Satellite} satellite */
function isWarned(satellite) {
  return columns.some((detector) => member(satellite, detector.warning_member) === true);
}

/**
 * @param {Satellite} satellite
 * @param {import("./feed.js").Station} station
 * @returns {Judged}
 */
function judge(satellite, station) {
  const label = satellite.state.replaceAll("_", " ");
  if (station.alarms.includes(satellite.id)) {
    const by = satellite.alarm_monitor ? `: ${satellite.alarm_monitor}` : "";
    const where = satellite.state === "alarm" ? "" : `, ${label}`;
    return { ...satellite, tone: "bad", label: `alarm${by}${where}` };
  }
  if (satellite.state === "excluded") {
    return { ...satellite, tone: "warn", label, why: "An operator has taken it out." };
  }
  if (station.valid_for_ms === 0) {
    return { ...satellite, tone: "idle", label: "no data" };
  }
  if (satellite.state === "withheld") {
    const check = satellite.withheld_by ?? "";
    return { ...satellite, tone: "warn", label: `withheld: ${check}`, why: CHECKS[check] };
  }
  if (station.smoothed_alarms.includes(satellite.id)) {
    const why = "Its smoothed code is in alarm, so no approach uses it.";
    return { ...satellite, tone: "warn", label: `${label}, alarm: smoothed`, why };
  }
  if (isWarned(satellite)) {
    return { ...satellite, tone: "warn", label: `${label}, warned` };
  }
  const tone = satellite.state === "ok" ? "good" : satellite.state === "warming" ? "warn" : "idle";
  return { ...satellite, tone, label };
}

/**
 * @param {string} id
 * @returns {Satellite}
 */
function outOfView(id) {
  return {
    id,
    state: "out_of_view",
    signals: null,
    elevation_deg: null,
    azimuth_deg: null,
    sigma_nominal_m: null,
    alarm_monitor: null,
    withheld_by: null,
  };
}

/**
 * Alarms first, then what is kept out or may become an alarm, and satellites that are not used last.
 * @param {Judged} satellite
 */
function rank(satellite) {
  const { tone } = satellite;
  const share = columns[0] && shareOf(statisticOf(satellite, columns[0]), columns[0].threshold);
  // The gate's objections pass within an epoch, and rows that jump about cannot be clicked.
  const keptOut =
    satellite.state === "excluded" ||
    (satellite.state === "withheld" && satellite.withheld_by !== "gate");
  const rising = keptOut || isWarned(satellite) || (share ?? 0) > 1 / 3;
  return tone === "bad" ? 0 : tone === "idle" ? 3 : rising ? 1 : 2;
}

/**
 * The satellites' places in the sky plot, nudged apart until each name can be read.
 * @param {Judged[]} satellites
 */
function placed(satellites) {
  const places = satellites.flatMap((one) =>
    one.azimuth_deg === null || one.elevation_deg === null
      ? []
      : [{ ...one, ...skyPoint(one.azimuth_deg, Math.max(0, one.elevation_deg)) }],
  );
  for (let round = 0; round < 8; round++) {
    places.forEach((a, i) => {
      for (const b of places.slice(0, i)) {
        const push = Math.max(0, MARKER_SIZE - Math.hypot(a.x - b.x, a.y - b.y)) / 2;
        const angle = Math.atan2(a.y - b.y, a.x - b.x);
        a.x += push * Math.cos(angle);
        a.y += push * Math.sin(angle);
        b.x -= push * Math.cos(angle);
        b.y -= push * Math.sin(angle);
      }
    });
  }
  return places;
}

/** @param {Judged} satellite */
function classesOf({ id, tone }) {
  return id === openedSatellite() ? `${tone} chosen` : tone;
}

/**
 * A phone has room for the first detector only.
 * @param {Detector} detector
 */
function columnClass(detector) {
  return detector.name === columns[0].name ? "" : "wide";
}

/** @param {{detector: Detector, satellite: Satellite}} reading */
function createSumCell({ detector }) {
  const [gauge, value] = [bar(), html("span")];
  const content = html("div", { class: "sum" }, value, gauge.element);
  return {
    element: html("td", { class: columnClass(detector) }, content),
    /** @param {{detector: Detector, satellite: Satellite}} reading */
    update({ detector, satellite }) {
      const sum = statisticOf(satellite, detector);
      setText(value, fixed(sum, sum !== null && sum >= 100 ? 0 : 1));
      gauge.update(shareOf(sum, detector.threshold));
    },
  };
}

/** @param {Judged} satellite */
function createRow({ id }) {
  const state = html("td", { class: "signed" });
  const signals = html("td", { class: "wide" });
  const [elevation, sigma] = [0, 1].map(() => html("td", { class: "number wide" }));
  const name = html("th", { scope: "row" }, html("button", { type: "button" }, id));
  const element = html("tr", { "data-satellite": id }, name, state, signals, elevation, sigma);
  const showSums = keyedList(element, ({ detector }) => detector.name, createSumCell);
  element.addEventListener("click", () => openSatellite(id, name.querySelector("button")));
  return {
    element,
    /** @param {Judged} satellite */
    update(satellite) {
      element.className = classesOf(satellite);
      setText(state, satellite.label);
      state.title = satellite.why ?? "";
      setText(signals, satellite.signals ?? UNKNOWN);
      setText(elevation, fixed(satellite.elevation_deg, 0, "°"));
      setText(sigma, fixed(satellite.sigma_nominal_m, 2, " m"));
      showSums(columns.map((detector) => ({ detector, satellite })));
    },
  };
}

/** A square for an alarm and a disc otherwise, shaped by the style sheet. */
function marker() {
  const corner = -MARKER_SIZE / 2;
  return svg("rect", { x: corner, y: corner, width: MARKER_SIZE, height: MARKER_SIZE });
}

/** @param {Judged & {x: number, y: number}} satellite */
function createMarker({ id }) {
  const title = svg("title");
  const element = svg("g", {}, title, marker(), svg("text", {}, id));
  element.addEventListener("click", () => openSatellite(id, null));
  return {
    element,
    /** @param {Judged & {x: number, y: number}} satellite */
    update(satellite) {
      const { x, y } = satellite;
      element.setAttribute("transform", `translate(${x.toFixed(1)} ${y.toFixed(1)})`);
      element.setAttribute("class", `marker ${classesOf(satellite)}`);
      setText(title, `${id}: ${satellite.label}. ${satellite.why ?? ""}`);
    },
  };
}

/** @type {(tone: string, text: string) => Element} */
function legendEntry(tone, text) {
  const symbol = svg("svg", { class: `marker ${tone}`, viewBox: "-14 -14 28 28" }, marker());
  return html("span", {}, symbol, text);
}

const mask = svg("circle", { class: "mask" });
const markers = svg("g");
byId("sky").append(
  skyPlot("Sky plot of the satellites in the table", { beneath: [mask], above: [markers] }),
  html(
    "div",
    { class: "legend" },
    legendEntry("good", "ok"),
    legendEntry("warn", "warming, warned or kept out"),
    legendEntry("bad", "alarm"),
    legendEntry("idle", "not used"),
  ),
);
const showHeaders = keyedList(
  byId("satellite-header"),
  (/** @type {Detector} */ { name, threshold }) => `${name} ${threshold}`,
  (detector) => {
    const name = detector.statistic_member === "cusum" ? "CUSUM" : capitalized(detector.name);
    const attributes = { class: columnClass(detector), title: capitalized(detector.title) };
    return {
      element: html("th", attributes, `${name}, of\u00a0${detector.threshold}`),
      update() {},
    };
  },
);
const showRows = keyedList(byId("satellite-rows"), ({ id }) => id, createRow);
const showMarkers = keyedList(markers, ({ id }) => id, createMarker);

/** @param {import("./feed.js").Station} station */
export function showSatellites(station) {
  const inForce = station.case;
  columns = station.detectors.filter(
    (one) => one.per_satellite && one.statistic_member !== null && one.threshold !== null,
  );
  const unseen = station.alarms.filter((id) => !station.satellites.some((one) => one.id === id));
  const satellites = [...station.satellites, ...unseen.map(outOfView)]
    .map((satellite) => judge(satellite, station))
    .sort((a, b) => rank(a) - rank(b));
  showRows(satellites);
  // Reversed, so that an alarm is drawn over its neighbours.
  showMarkers(placed(satellites).reverse());
  setText(
    byId("satellite-count"),
    `${station.satellites.length} in view. Choose one for its history`,
  );
  mask.setAttribute("r", String(skyRadius(inForce.elevation_mask_deg / 2)));
  mask.setAttribute("stroke-width", String(skyRadius(0) - skyRadius(inForce.elevation_mask_deg)));
  byId("no-satellites").hidden = satellites.length > 0;
  showHeaders(columns);
}
