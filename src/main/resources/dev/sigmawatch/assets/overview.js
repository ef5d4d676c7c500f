// The sortable table of all stations.

import { fromAddress, keepInAddress, stationAddress } from "./address.js";
import { byId, html, keyedList, setText } from "./dom.js";
import { duration, level, UNKNOWN, words } from "./format.js";
import { EFFECT_TONES } from "./verdict.js";

/**
 * @typedef {import("./feed.js").Summary} Summary
 * @typedef {import("./feed.js").CauseCode} CauseCode
 * @typedef {import("./verdict.js").Phrase} Phrase
 * @typedef {object} Column
 * @property {string} key its name in the address
 * @property {string} title
 * @property {string} className
 * @property {(station: Summary) => string} text
 * @property {(station: Summary) => number | string} [rank] what it sorts by, if not the text
 */

/** How many stations, or satellites of one station, are named before the rest are only counted. */
const MAX_NAMED = 4;

/** Browsers limit how often the address may change, so it follows a scroll only after a pause. */
const SCROLL_PAUSE_MS = 150;

const natural = new Intl.Collator(undefined, { numeric: true });

/** @param {Summary} station */
function alarmsOf({ causes }) {
  return causes.filter(({ effect, code }) => effect === "alarm" || code === "station_alarm");
}

/** @param {Summary} station */
function inAlarm(station) {
  return alarmsOf(station).length > 0;
}

/**
 * The stations that have a cause with this effect.
 * @param {Summary[]} stations
 * @param {import("./feed.js").Effect} effect
 */
function having(stations, effect) {
  return stations.filter(({ causes }) => causes.some((cause) => cause.effect === effect));
}

/** @param {Summary} station */
function isUp({ states }) {
  return states[0] !== "unavailable";
}

/**
 * The lower, the sooner the operator should see the station.
 * @param {Summary} station
 */
function urgencyOf(station) {
  const bad = station.tone === "bad";
  return [
    bad && inAlarm(station),
    bad && !isUp(station),
    bad,
    inAlarm(station),
    station.causes.some(({ code }) => code === "latches_lost" || code === "state_not_saved"),
    station.tone === "warn",
    true,
  ].indexOf(true);
}

/**
 * A cause in a few words.
 * @param {CauseCode} cause
 */
function flagText({ code, satellites }) {
  const named =
    satellites.length > MAX_NAMED ? `${satellites.length} satellites` : satellites.join(", ");
  return words(code) + (named && `: ${named}`);
}

/** @param {Summary} station */
function stateOf({ headline, warm_up_left_s }) {
  const short = headline.replace("available, ", "");
  return warm_up_left_s === null ? short : `${short}, ${warm_up_left_s} s left`;
}

/** @param {Summary} station */
function approachesOf({ states }) {
  const approaches = states.slice(1);
  const up = approaches.filter((state) => state !== "unavailable");
  return approaches.length > 0 ? `${up.length} of ${approaches.length}` : UNKNOWN;
}

/**
 * @param {string} key
 * @param {string} title
 * @param {(station: Summary) => number | null} value
 * @param {(value: number | null) => string} format
 * @returns {Column}
 */
function numeric(key, title, value, format, className = "number wide") {
  const rank = (/** @type {Summary} */ station) => value(station) ?? Number.MAX_VALUE;
  return { key, title, className, rank, text: (station) => format(value(station)) };
}

/** @type {Column} */
const STATE = {
  key: "state",
  title: "State",
  className: "",
  text: stateOf,
  rank: (station) => `${urgencyOf(station)} ${station.causes[0]?.code}`,
};

/** @type {Column[]} */
const FIGURES = [
  numeric("vpl", "VPL", ({ vpl_m }) => vpl_m, level, "number"),
  numeric("hpl", "HPL", ({ hpl_m }) => hpl_m, level),
  {
    key: "approaches",
    title: "Approaches",
    className: "number wide",
    text: approachesOf,
  },
  numeric("ok", "Satellites ok", ({ ok }) => ok, String),
  numeric(
    "alarms",
    "In alarm",
    (station) => new Set(alarmsOf(station).flatMap(({ satellites }) => satellites)).size,
    String,
  ),
  numeric(
    "age",
    "Data age",
    ({ data_age_s }) => data_age_s,
    (age) => duration(age).replace(".0 s", " s"),
  ),
];

/** @type {Column[]} */
const COLUMNS = [
  { key: "station", title: "Station", className: "", text: ({ station }) => station },
  STATE,
  ...FIGURES,
];

/** Trouble comes first until the operator chooses otherwise. */
let sortedBy = COLUMNS.find(({ key }) => key === fromAddress("sort")) ?? STATE;
let direction = fromAddress("order") === "descending" ? -1 : 1;
/** @type {Summary[]} */
let latest = [];
let scrollRestored = false;
let scrollTimer = 0;

const filter = /** @type {HTMLInputElement} */ (byId("filter"));
filter.value = fromAddress("filter") ?? "";
filter.addEventListener("input", onViewChanged);

const headers = COLUMNS.map((column) => {
  const button = html("button", { type: "button" }, column.title);
  button.addEventListener("click", () => {
    direction = sortedBy === column ? -direction : 1;
    sortedBy = column;
    onViewChanged();
  });
  return html("th", { class: column.className }, button);
});
byId("overview-header").append(...headers);

function onViewChanged() {
  showOverview(latest);
  rememberView();
}

function rememberView() {
  keepInAddress({
    sort: sortedBy === STATE ? "" : sortedBy.key,
    order: direction > 0 ? "" : "descending",
    filter: filter.value,
    scroll: scrollY < 1 ? "" : String(Math.round(scrollY)),
  });
}

/** Goes to where the address says, once: the browser cannot, as the rows come after the page. */
export function restoreScroll() {
  if (scrollRestored) {
    return;
  }
  scrollRestored = true;
  history.scrollRestoration = "manual";
  scrollTo(0, Number(fromAddress("scroll")));
  addEventListener("scroll", () => {
    clearTimeout(scrollTimer);
    scrollTimer = setTimeout(rememberView, SCROLL_PAUSE_MS);
  });
  // A link may be followed before that pause is over.
  addEventListener("click", rememberView);
}

/** @param {CauseCode} cause */
function createFlag(cause) {
  const element = html("b", { "data-cause": cause.code }, flagText(cause));
  /** @param {CauseCode} latest */
  const update = ({ effect }) => {
    element.className = `flag ${EFFECT_TONES[effect]}`;
  };
  return { element, update };
}

/** @param {Summary} summary */
function createRow({ station }) {
  const name = html("th", { scope: "row" }, html("a", { href: stationAddress(station) }, station));
  const state = html("span", { class: "signed" });
  const flags = html("span");
  const showFlags = keyedList(flags, flagText, createFlag);
  const cells = FIGURES.map(({ className }) => html("td", { class: className }));
  const element = html("tr", {}, name, html("td", {}, state, flags), ...cells);
  return {
    element,
    /** @param {Summary} summary */
    update(summary) {
      element.className = summary.tone + (inAlarm(summary) ? " alarmed" : "");
      setText(state, stateOf(summary));
      // Two approaches may be down for the same reason.
      showFlags([...new Map(summary.causes.map((cause) => [flagText(cause), cause])).values()]);
      FIGURES.forEach((column, i) => {
        setText(cells[i], column.text(summary));
      });
    },
  };
}

const showRows = keyedList(byId("overview-rows"), ({ station }) => station, createRow);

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
  const sought = filter.value.trim();
  const found = stations.filter(({ station }) =>
    station.toLowerCase().includes(sought.toLowerCase()),
  );
  showRows(found.sort(compare));
  setText(byId("no-stations"), `No station's name contains “${sought}”.`);
  byId("no-stations").hidden = found.length > 0;
}

/**
 * A sentence that links to the first few stations, or nothing when there are none.
 * @param {string} title
 * @param {Summary[]} stations
 * @param {(station: Summary) => string} [detail]
 * @returns {Phrase[]}
 */
function naming(title, stations, detail) {
  const named = stations
    .slice(0, MAX_NAMED)
    .flatMap((one, i) => [
      i === 0 ? `${title}: ` : ", ",
      { station: one.station },
      detail ? ` (${detail(one)})` : "",
    ]);
  const more = stations.length > MAX_NAMED ? ` and ${stations.length - MAX_NAMED} more` : "";
  return stations.length === 0 ? [] : [...named, `${more}. `];
}

/**
 * @param {Summary[]} stations
 * @param {string | null} unknown a station that was asked for and does not exist
 * @returns {import("./verdict.js").Banner}
 */
export function overviewBanner(stations, unknown) {
  const up = stations.filter(isUp);
  const stopped = up.flatMap(({ states }) => states).filter((state) => state === "unavailable");
  const alarmed = stations.filter(inAlarm).sort((a, b) => urgencyOf(a) - urgencyOf(b));
  const tones = new Set(stations.map(({ tone }) => tone));
  const noneServes = tones.has("bad") && stations.every((one) => one.tone === "bad" || !isUp(one));
  return {
    tone: noneServes ? "bad" : tones.has("bad") || tones.has("warn") ? "warn" : "good",
    headline: [
      `${up.length} of ${stations.length} stations available`,
      alarmed.length > 0 && `${alarmed.length} with an alarm`,
      stopped.length > 0 &&
        `${stopped.length} approach${stopped.length > 1 ? "es" : ""} unavailable`,
    ]
      .filter(Boolean)
      .join(", "),
    explanation: [
      unknown === null ? "" : `There is no station “${unknown}”. `,
      ...naming("In alarm", alarmed, (one) => alarmsOf(one).map(flagText).join("; ")),
      ...naming(
        "Unavailable",
        having(stations, "unavailable").filter((one) => !isUp(one)),
      ),
      ...naming(
        "An approach is unavailable",
        up.filter(({ states }) => states.includes("unavailable")),
      ),
      ...naming("Not assured", having(up, "not_assured")),
      ...naming("With a warning", having(stations, "warning")),
      tones.size === 1 && tones.has("good") ? "Every service is assured." : "",
    ],
  };
}
