// The operator's page: one station in full, or an overview of several.

import { fromAddress, overviewAddress, stationAddress } from "./address.js";
import { showApproaches } from "./approaches.js";
import { byId, html, setText } from "./dom.js";
import { follow } from "./feed.js";
import { showHistory } from "./history.js";
import { showJournal } from "./journal.js";
import { overviewVerdict, restoreScroll, showOverview } from "./overview.js";
import { showSatellites } from "./satellites.js";
import { remedyList, showStation, stationVerdict } from "./station.js";

/** @type {Record<string, string>} */
const MODES = {
  simulated: "Simulated data, not for flight",
  replay: "Recorded data, not for flight",
};

const LOSSES = {
  silent: {
    headline: "No contact with the daemon",
    remedy: "Check the daemon and the network; this page keeps trying.",
  },
  unauthorized: {
    headline: "The daemon refuses the token",
    remedy:
      "The daemon answers 401, so its token has changed. Reload the page and log in with the new one.",
  },
};

const wanted = fromAddress("station");

/** @type {Date | null} */
let lastHeard = null;
let shownExplanation = "";

/** @param {import("./feed.js").Phrase} phrase */
function phraseNode(phrase) {
  return typeof phrase === "string"
    ? phrase
    : html("a", { href: stationAddress(phrase.station) }, phrase.station);
}

/** @param {import("./feed.js").Verdict} verdict */
function showVerdict({ tone, headline, explanation }) {
  byId("verdict").className = `verdict ${tone}`;
  setText(byId("headline"), headline);
  if (JSON.stringify(explanation) !== shownExplanation) {
    shownExplanation = JSON.stringify(explanation);
    byId("explanation").replaceChildren(...explanation.map(phraseNode));
  }
  document.title = [headline, byId("station-name").textContent, "sigmawatch"]
    .filter(Boolean)
    .join(" · ");
}

/** @param {{mode: string}[]} stations */
function showMode(stations) {
  const mode = stations.find((station) => station.mode !== "live")?.mode;
  setText(byId("mode"), mode ? MODES[mode] : "");
  byId("mode").hidden = !mode;
}

const showNotices = remedyList("notices");

/** @param {import("./feed.js").FeedEvent} event */
function showStoredState(event) {
  /** @type {import("./station.js").Remedy[]} */
  const notices = event.orphaned_latches.map((remedy) => ({
    name: "Stored state",
    health: "warn",
    remedy,
  }));
  if ("station" in event && event.station.latches_lost !== null) {
    notices.unshift({ name: "Stored state", health: "bad", remedy: event.station.latches_lost });
  }
  showNotices(notices);
  byId("notices").hidden = notices.length === 0;
}

/** @param {import("./feed.js").FeedEvent} event */
function show(event) {
  showStoredState(event);
  const single = "station" in event;
  showApproaches("station" in event ? event.station : null);
  byId("station").hidden = !single;
  byId("gauges").hidden = !single;
  byId("overview").hidden = single;
  byId("all-stations").hidden = !single || event.stations === 1;
  if ("station" in event) {
    showMode([event.station]);
    showStation(event.station);
    showJournal(event.station.station, event.journal);
    showSatellites(event.station);
    showHistory(event.station);
    showVerdict(stationVerdict(event.station));
  } else {
    showMode(event.overview);
    setText(byId("station-name"), "");
    showOverview(event.overview);
    showVerdict(overviewVerdict(event.overview, wanted));
    restoreScroll();
  }
  document.body.classList.remove("stale");
  lastHeard = new Date();
}

/** @param {import("./feed.js").Loss} loss */
function showLoss(loss) {
  document.body.classList.add("stale");
  const { headline, remedy } = LOSSES[loss];
  const past = lastHeard ? `The greyed figures are from ${lastHeard.toLocaleString()}. ` : "";
  const explanation = [`Take the service as unavailable. ${past}${remedy}`];
  showVerdict({ tone: "bad", headline, explanation });
}

byId("all-stations").setAttribute("href", overviewAddress());
follow(wanted === null ? {} : { station: wanted }, show, showLoss);

// A page that the browser brings back from its cache would show an old verdict as current.
addEventListener("pagehide", () => showLoss("silent"));
