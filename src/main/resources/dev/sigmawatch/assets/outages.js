// A station's history: availability, continuity and outages over the last day, week or month.

import { byId, html, setText } from "./dom.js";
import { dateTime, duration, UNKNOWN, words } from "./format.js";
import { request } from "./request.js";

/**
 * @typedef {{service: string, from: string, duration_s: number, reasons: string[]}} Outage
 * @typedef {object} Service the members of history --json, and two more
 * @property {string} service
 * @property {string} from
 * @property {number | null} availability
 * @property {number | null} assured
 * @property {number} outages
 * @property {number} unforeseen_losses
 * @property {number | null} losses_per_15_s
 * @property {{reason: string, outages: number, duration_s: number}[]} causes
 * @property {(number | null)[]} parts the availability in each part of the period
 * @property {Outage[]} latest
 * @typedef {{problem: string | null, start_s: number, part_s: number, services: Service[]}} History
 */

const REFRESH_MILLIS = 10_000;
const LISTED_OUTAGES = 20;

const buttons = [...byId("outage-periods").querySelectorAll("button")];
let period = "day";
let station = "";
let askedAt = Number.NEGATIVE_INFINITY;
let asking = new AbortController();

/**
 * Rounded down, so that 100% means no outage at all.
 * @param {number | null} share
 */
function percent(share) {
  return share === null
    ? UNKNOWN
    : `${(Math.floor(Math.round(share * 1e9) / 1e4) / 1e3).toFixed(3)}%`;
}

/** @param {string} time as in "2025-01-06T12:00:00.000" */
function calendar(time) {
  return time.slice(0, 19).replace("T", " ");
}

/** @param {string} service */
function serviceName(service) {
  return service === "station" ? "Station" : `Approach ${service.replace("approach:", "")}`;
}

/**
 * One column for each part of the period. The time without service fills it from the top.
 * @param {Service} service
 * @param {History} history
 */
function strip({ parts }, { start_s, part_s }) {
  const columns = parts.map((share, index) => {
    const text = share === null ? "no record" : `${percent(share)} available`;
    const title = `From ${dateTime(start_s + index * part_s)} GPS: ${text}`;
    const lost = html("span");
    lost.style.height = share === null || share === 1 ? "0" : `max(3px, ${100 * (1 - share)}%)`;
    return html("span", { title, class: share === null ? "unrecorded" : "" }, lost);
  });
  return html("div", { class: "outage-strip", "aria-hidden": "true" }, ...columns);
}

/**
 * @param {Service} service
 * @param {History} history
 */
function serviceBlock(service, history) {
  const risk = service.losses_per_15_s;
  const facts = [
    ["Available", percent(service.availability)],
    ["Assured", percent(service.assured)],
    ["Outages", `${service.outages}, ${service.unforeseen_losses} unforeseen`],
    ["Unforeseen per 15 s", risk ? risk.toExponential(1) : String(risk ?? UNKNOWN)],
  ].map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value)));
  const causes = service.causes.map(({ reason, outages, duration_s }) => {
    const begun = outages > 0 ? ` (${outages} outage${outages > 1 ? "s" : ""})` : "";
    return `${words(reason)} ${duration(duration_s)}${begun}`;
  });
  const since = html("small", {}, `since ${calendar(service.from)} GPS`);
  return html(
    "div",
    { "data-service": service.service },
    html("h3", {}, `${serviceName(service.service)} `, since),
    html("dl", { class: "facts" }, ...facts),
    strip(service, history),
    html("p", {}, causes.length > 0 ? `Unavailable for: ${causes.join(", ")}.` : "No outage."),
  );
}

/** @param {Outage} outage */
function outageRow({ service, from, duration_s, reasons }) {
  const cells = [
    calendar(from),
    serviceName(service),
    duration(duration_s),
    reasons.map(words).join(", "),
  ];
  return html("tr", {}, ...cells.map((text) => html("td", {}, text)));
}

/** @param {History} history */
function show(history) {
  const { problem, services } = history;
  setText(
    byId("outage-note"),
    problem ?? (services.length === 0 ? "Nothing is recorded yet." : ""),
  );
  byId("outage-services").replaceChildren(...services.map((one) => serviceBlock(one, history)));
  const latest = services.flatMap((one) => one.latest).sort((a, b) => b.from.localeCompare(a.from));
  byId("outage-rows").replaceChildren(...latest.slice(0, LISTED_OUTAGES).map(outageRow));
  byId("outage-list").hidden = latest.length === 0;
}

async function load() {
  askedAt = performance.now();
  asking.abort();
  asking = new AbortController();
  const { signal } = asking;
  try {
    const response = await request("outages", { station, period }, signal);
    show(await response.json());
  } catch {
    if (!signal.aborted) {
      show({ problem: "The history could not be loaded.", start_s: 0, part_s: 0, services: [] });
    }
  }
}

for (const button of buttons) {
  button.addEventListener("click", () => {
    period = button.value;
    for (const other of buttons) {
      other.setAttribute("aria-pressed", String(other === button));
    }
    load();
  });
}

/** @param {string} id the station's */
export function showOutages(id) {
  station = id;
  if (performance.now() - askedAt >= REFRESH_MILLIS) {
    load();
  }
}
