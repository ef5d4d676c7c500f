// The operator's page: one station in full, or an overview of several.

import { fromAddress, overviewAddress } from "./address.js";
import { showApproaches } from "./approaches.js";
import { byId, setText } from "./dom.js";
import { follow } from "./feed.js";
import { showHistory } from "./history.js";
import { showJournal } from "./journal.js";
import { showOutages } from "./outages.js";
import { overviewBanner, restoreScroll, showOverview } from "./overview.js";
import { showSatellites } from "./satellites.js";
import { remedyList, showStation } from "./station.js";
import { showBanner, stationBanner } from "./verdict.js";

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

/** @param {{mode: string}[]} stations */
function showMode(stations) {
  const mode = stations.find((station) => station.mode !== "live")?.mode;
  setText(byId("mode"), mode ? MODES[mode] : "");
  byId("mode").hidden = !mode;
}

const showNotices = remedyList("notices");

/** @param {string[]} orphaned */
function showOrphanedLatches(orphaned) {
  showNotices(orphaned.map((remedy) => ({ name: "Stored state", health: "warn", remedy })));
  byId("notices").hidden = orphaned.length === 0;
}

/** @param {import("./feed.js").FeedEvent} event */
function show(event) {
  showOrphanedLatches(event.orphaned_latches);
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
    showOutages(event.station.station);
    showBanner(stationBanner(event.station));
  } else {
    showMode(event.overview);
    setText(byId("station-name"), "");
    showOverview(event.overview);
    showBanner(overviewBanner(event.overview, wanted));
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
  showBanner({ tone: "bad", headline, explanation });
}

byId("all-stations").setAttribute("href", overviewAddress());
follow(wanted === null ? {} : { station: wanted }, show, showLoss);

// A page that the browser brings back from its cache would show an old verdict as current.
addEventListener("pagehide", () => showLoss("silent"));
