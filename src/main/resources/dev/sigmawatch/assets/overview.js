// The sortable table of all stations.

import { fromAddress, keepInAddress, stationAddress } from "./address.js";
import { byId, html, keyedList, setText } from "./dom.js";
import { duration, level, UNKNOWN } from "./format.js";

/**
 * @typedef {import("./feed.js").Summary} Summary
 * @typedef {import("./feed.js").Phrase} Phrase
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
function inAlarm({ alarms, station_alarm }) {
  return station_alarm || alarms.length > 0;
}

/** @param {Summary} station */
function isDown({ reason, starting }) {
  return reason !== null && !starting;
}

/**
 * The lower, the sooner the operator should see the station.
 * @param {Summary} station
 */
function urgencyOf(station) {
  return [
    isDown(station) && inAlarm(station),
    isDown(station),
    inAlarm(station),
    station.state_trouble,
    station.starting,
    !isAssured(station),
    true,
  ].indexOf(true);
}

/** @param {Summary} station */
function toneOf(station) {
  const clean = isAssured(station) && !inAlarm(station) && !station.state_trouble;
  return isDown(station) ? "bad" : clean ? "good" : "warn";
}

/** @param {string} wireName */
function words(wireName) {
  return wireName.replaceAll("_", " ");
}

/** @param {Summary} station */
function stateOf(station) {
  const { reason, starting, warm_up_left_s } = station;
  if (reason === "warming_up" && warm_up_left_s !== null) {
    return `unavailable: warming up, ${warm_up_left_s} s left`;
  }
  if (reason !== null) {
    return `unavailable: ${starting && reason === "no_data" ? "waiting for data" : words(reason)}`;
  }
  return isAssured(station) ? "available" : "available, not assured";
}

/** @param {Summary} station */
function isAssured({ not_assured }) {
  return not_assured.length === 0;
}

/**
 * The causes of not being assured. Without levels, the State column gives the reason instead.
 * @param {Summary} station
 */
function integrityOf(station) {
  if (station.reason !== null) {
    return UNKNOWN;
  }
  return isAssured(station) ? "assured" : station.not_assured.map(words).join(", ");
}

/**
 * What is latched, in a few words.
 * @param {Summary} station
 */
function latchesOf({ alarms, station_alarm }) {
  const satellites = alarms.length > MAX_NAMED ? [`${alarms.length} satellites`] : alarms;
  return [...(station_alarm ? ["whole station"] : []), ...satellites].join(", ");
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
  rank: (station) => `${urgencyOf(station)} ${station.reason}`,
};

/** @type {Column[]} */
const FIGURES = [
  {
    key: "integrity",
    title: "Integrity",
    className: "wide",
    text: integrityOf,
  },
  numeric("vpl", "VPL", ({ vpl_m }) => vpl_m, level, "number"),
  numeric("hpl", "HPL", ({ hpl_m }) => hpl_m, level),
  {
    key: "approaches",
    title: "Approaches",
    className: "number wide",
    text: (one) => (one.approaches ? `${one.approaches_available} of ${one.approaches}` : UNKNOWN),
  },
  numeric("ok", "Satellites ok", ({ ok }) => ok, String),
  numeric("alarms", "In alarm", ({ alarms }) => alarms.length, String),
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

/** @param {Summary} summary */
function createRow({ station }) {
  const name = html("th", { scope: "row" }, html("a", { href: stationAddress(station) }, station));
  const state = html("span", { class: "signed" });
  const [latches, stored] = [html("b", { class: "flag" }), html("b", { class: "flag" })];
  const cells = FIGURES.map(({ className }) => html("td", { class: className }));
  const element = html("tr", {}, name, html("td", {}, state, latches, stored), ...cells);
  return {
    element,
    /** @param {Summary} summary */
    update(summary) {
      element.className = toneOf(summary) + (inAlarm(summary) ? " alarmed" : "");
      setText(state, stateOf(summary));
      setText(latches, inAlarm(summary) ? `alarm: ${latchesOf(summary)}` : "");
      setText(stored, summary.state_trouble ? "stored state" : "");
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
 * @returns {import("./feed.js").Verdict}
 */
export function overviewVerdict(stations, unknown) {
  const available = stations.filter(({ reason }) => reason === null).length;
  const assured = stations.filter(isAssured).length;
  const alarmed = stations.filter(inAlarm).sort((a, b) => urgencyOf(a) - urgencyOf(b));
  const allGood = stations.every((station) => toneOf(station) === "good");
  return {
    tone: allGood ? "good" : available === 0 && stations.some(isDown) ? "bad" : "warn",
    headline:
      `${available} of ${stations.length} stations available` +
      (alarmed.length > 0 ? `, ${alarmed.length} with an alarm` : ""),
    explanation: [
      unknown === null ? "" : `There is no station “${unknown}”. `,
      ...naming("In alarm", alarmed, latchesOf),
      ...naming("Unavailable", stations.filter(isDown)),
      ...naming(
        "Trouble with the stored state",
        stations.filter(({ state_trouble }) => state_trouble),
      ),
      `${assured} with assured integrity.`,
    ],
  };
}
