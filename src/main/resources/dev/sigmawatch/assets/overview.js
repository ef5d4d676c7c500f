// The sortable table of all stations.

import { byId, html, keyedList, setText } from "./dom.js";
import { duration, level } from "./format.js";

/**
 * @typedef {import("./feed.js").Summary} Summary
 * @typedef {object} Column
 * @property {string} title
 * @property {string} className
 * @property {(station: Summary) => string} text
 * @property {(station: Summary) => number | string} [rank] what it sorts by, if not the text
 */

const TONE_RANKS = { bad: 0, warn: 1, good: 2 };
const natural = new Intl.Collator(undefined, { numeric: true });

/** @param {Summary} station */
function toneOf({ reason, integrity }) {
  return reason !== null ? "bad" : integrity === "assured" ? "good" : "warn";
}

/** @param {string} wireName */
function words(wireName) {
  return wireName.replaceAll("_", " ");
}

/** @param {Summary} station */
function stateOf({ reason, integrity }) {
  if (reason !== null) {
    return `unavailable: ${words(reason)}`;
  }
  return integrity === "assured" ? "available" : "available, not assured";
}

/**
 * @param {string} title
 * @param {(station: Summary) => number | null} value
 * @param {(value: number | null) => string} format
 * @returns {Column}
 */
function numeric(title, value, format, className = "number wide") {
  const rank = (/** @type {Summary} */ station) => value(station) ?? Number.MAX_VALUE;
  return { title, className, rank, text: (station) => format(value(station)) };
}

/** @type {Column[]} */
const COLUMNS = [
  { title: "Station", className: "", text: ({ station }) => station },
  {
    title: "State",
    className: "signed",
    text: stateOf,
    rank: (station) => `${TONE_RANKS[toneOf(station)]} ${stateOf(station)}`,
  },
  {
    title: "Integrity",
    className: "wide",
    text: ({ integrity, mode }) => words(integrity) + (mode === "live" ? "" : `, ${mode}`),
  },
  numeric("VPL", ({ vpl_m }) => vpl_m, level, "number"),
  numeric("HPL", ({ hpl_m }) => hpl_m, level),
  numeric("Satellites ok", ({ ok }) => ok, String),
  numeric("In alarm", ({ alarms }) => alarms, String),
  numeric(
    "Data age",
    ({ data_age_s }) => data_age_s,
    (age) => duration(age).replace(".0 s", " s"),
  ),
];

/** Trouble comes first until the operator chooses otherwise. */
let sortedBy = COLUMNS[1];
let direction = 1;
/** @type {Summary[]} */
let latest = [];

const filter = /** @type {HTMLInputElement} */ (byId("filter"));
filter.addEventListener("input", () => showOverview(latest));

const headers = COLUMNS.map((column) => {
  const button = html("button", { type: "button" }, column.title);
  button.addEventListener("click", () => {
    direction = sortedBy === column ? -direction : 1;
    sortedBy = column;
    showOverview(latest);
  });
  return html("th", { class: column.className.replace("signed", "") }, button);
});
byId("overview-header").append(...headers);

const showRows = keyedList(
  byId("overview-rows"),
  (/** @type {Summary} */ { station }) => station,
  ({ station }) => {
    const link = html("a", { href: `?${new URLSearchParams({ station })}` }, station);
    const columns = COLUMNS.slice(1);
    const cells = columns.map(({ className }) => html("td", { class: className }));
    const element = html("tr", {}, html("th", { scope: "row" }, link), ...cells);
    return {
      element,
      update(summary) {
        element.className = toneOf(summary);
        columns.forEach((column, i) => {
          setText(cells[i], column.text(summary));
        });
      },
    };
  },
);

/**
 * @param {Summary} a
 * @param {Summary} b
 */
function compare(a, b) {
  const [first, second] = [a, b].map(sortedBy.rank ?? sortedBy.text);
  const order =
    typeof first === "number" && typeof second === "number"
      ? first - second
      : natural.compare(String(first), String(second));
  return direction * order || natural.compare(a.station, b.station);
}

/** @param {Summary[]} stations */
export function showOverview(stations) {
  latest = stations;
  COLUMNS.forEach((column, i) => {
    const order = direction > 0 ? "ascending" : "descending";
    headers[i].setAttribute("aria-sort", column === sortedBy ? order : "none");
  });
  const sought = filter.value.trim().toLowerCase();
  showRows(stations.filter(({ station }) => station.toLowerCase().includes(sought)).sort(compare));
}

/**
 * @param {Summary[]} stations
 * @param {string | null} unknown a station that was asked for and does not exist
 * @returns {import("./feed.js").Verdict}
 */
export function overviewVerdict(stations, unknown) {
  const available = stations.filter(({ reason }) => reason === null).length;
  const assured = stations.filter((station) => toneOf(station) === "good").length;
  const alarmed = stations.filter(({ alarms }) => alarms > 0).length;
  return {
    tone: assured === stations.length ? "good" : available > 0 ? "warn" : "bad",
    headline: `${available} of ${stations.length} stations available`,
    explanation:
      (unknown === null ? "" : `There is no station “${unknown}”. `) +
      `${assured} with assured integrity, ${alarmed} with a satellite in alarm.`,
  };
}
