// The sky plot and the table of satellites.

import { byId, html, keyedList, setText, svg } from "./dom.js";
import { fixed, UNKNOWN } from "./format.js";
import { openedSatellite, openSatellite } from "./history.js";
import { skyPlot, skyPoint, skyRadius } from "./sky.js";
import { bar, shareOf } from "./station.js";

/**
 * @typedef {import("./feed.js").Satellite} Satellite
 * @typedef {Satellite & {tone: import("./feed.js").Tone, label: string}} Judged
 */

const TONE_ORDER = { bad: 0, warn: 1, good: 1, idle: 2 };

/** @type {import("./feed.js").IntegrityCase} */
let inForce;

/**
 * @param {Satellite} satellite
 * @param {import("./feed.js").Station} station
 * @returns {Judged}
 */
function judge(satellite, station) {
  const label = satellite.state.replaceAll("_", " ");
  if (station.alarms.includes(satellite.id)) {
    const where = satellite.state === "alarm" ? "" : `, ${label}`;
    return { ...satellite, tone: "bad", label: `alarm${where}` };
  }
  if (station.valid_for_ms === 0) {
    return { ...satellite, tone: "idle", label: "no data" };
  }
  if (satellite.fast_warning) {
    return { ...satellite, tone: "warn", label: `${label}, fast warning` };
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
    cusum: null,
    fast_cusum: null,
    fast_warning: false,
  };
}

/** @param {Judged} satellite */
function classesOf({ id, tone }) {
  return id === openedSatellite() ? `${tone} chosen` : tone;
}

/** @param {string} className */
function sumCell(className) {
  const [gauge, value] = [bar(), html("span")];
  return {
    element: html("td", { class: className }, html("div", { class: "sum" }, value, gauge.element)),
    /** @type {(sum: number | null, threshold: number | null) => void} */
    update(sum, threshold) {
      setText(value, fixed(sum, sum !== null && sum >= 100 ? 0 : 1));
      gauge.update(shareOf(sum, threshold));
    },
  };
}

/** @param {Judged} satellite */
function createRow({ id }) {
  const state = html("td", { class: "signed" });
  const signals = html("td", { class: "wide" });
  const [elevation, sigma] = [0, 1].map(() => html("td", { class: "number wide" }));
  const [cusum, fast] = [sumCell(""), sumCell("fast")];
  const name = html("th", { scope: "row" }, html("button", { type: "button" }, id));
  const cells = [name, state, signals, elevation, sigma, cusum.element, fast.element];
  const element = html("tr", { "data-satellite": id }, ...cells);
  element.addEventListener("click", () => openSatellite(id, name.querySelector("button")));
  return {
    element,
    /** @param {Judged} satellite */
    update(satellite) {
      element.className = classesOf(satellite);
      setText(state, satellite.label);
      setText(signals, satellite.signals ?? UNKNOWN);
      setText(elevation, fixed(satellite.elevation_deg, 0, "°"));
      setText(sigma, fixed(satellite.sigma_nominal_m, 2, " m"));
      cusum.update(satellite.cusum, inForce.threshold);
      fast.update(satellite.fast_cusum, inForce.fast_threshold);
    },
  };
}

/** A square for an alarm and a disc otherwise, shaped by the style sheet. */
function marker() {
  return svg("rect", { x: -12, y: -12, width: 24, height: 24 });
}

/** @param {Judged} satellite */
function createMarker({ id }) {
  const title = svg("title");
  const element = svg("g", {}, title, marker(), svg("text", {}, id));
  element.addEventListener("click", () => openSatellite(id, null));
  return {
    element,
    /** @param {Judged} satellite */
    update(satellite) {
      const { x, y } = skyPoint(
        satellite.azimuth_deg ?? 0,
        Math.max(0, satellite.elevation_deg ?? 0),
      );
      element.setAttribute("transform", `translate(${x.toFixed(1)} ${y.toFixed(1)})`);
      element.setAttribute("class", `marker ${classesOf(satellite)}`);
      setText(title, `${id}: ${satellite.label}`);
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
    legendEntry("warn", "warming or warned"),
    legendEntry("bad", "alarm"),
    legendEntry("idle", "not used"),
  ),
);
const showRows = keyedList(byId("satellite-rows"), ({ id }) => id, createRow);
const showMarkers = keyedList(markers, ({ id }) => id, createMarker);

/** @param {import("./feed.js").Station} station */
export function showSatellites(station) {
  inForce = station.case;
  const unseen = station.alarms.filter((id) => !station.satellites.some((one) => one.id === id));
  const satellites = [...station.satellites, ...unseen.map(outOfView)]
    .map((satellite) => judge(satellite, station))
    .sort((a, b) => TONE_ORDER[a.tone] - TONE_ORDER[b.tone]);
  showRows(satellites);
  // Reversed, so that an alarm is drawn over its neighbours.
  showMarkers(satellites.filter(({ azimuth_deg }) => azimuth_deg !== null).reverse());
  mask.setAttribute("r", String(skyRadius(inForce.elevation_mask_deg / 2)));
  mask.setAttribute("stroke-width", String(skyRadius(0) - skyRadius(inForce.elevation_mask_deg)));
  byId("no-satellites").hidden = satellites.length > 0;
  byId("satellites").classList.toggle("without-fast", inForce.fast_threshold === null);
  setText(byId("cusum-header"), `CUSUM, of ${inForce.threshold}`);
  setText(byId("fast-header"), `Fast, of ${inForce.fast_threshold}`);
}
