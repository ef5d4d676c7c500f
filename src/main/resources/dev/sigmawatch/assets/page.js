// The operator's page: one station in full, or an overview of several.

import { byId, setText } from "./dom.js";
import { follow } from "./feed.js";
import { showHistory } from "./history.js";
import { overviewVerdict, showOverview } from "./overview.js";
import { showSatellites } from "./satellites.js";
import { showStation, stationVerdict } from "./station.js";

const wanted = new URLSearchParams(location.search).get("station");

/** @type {Date | null} */
let lastHeard = null;

/** @param {import("./feed.js").Verdict} verdict */
function showVerdict({ tone, headline, explanation }) {
  byId("verdict").className = `verdict ${tone}`;
  setText(byId("headline"), headline);
  setText(byId("explanation"), explanation);
  document.title = [headline, byId("station-name").textContent, "sigmawatch"]
    .filter(Boolean)
    .join(" · ");
}

/** @param {import("./feed.js").FeedEvent} event */
function show(event) {
  const single = "station" in event;
  byId("station").hidden = !single;
  byId("gauges").hidden = !single;
  byId("overview").hidden = single;
  byId("all-stations").hidden = !single || event.stations === 1;
  if ("station" in event) {
    showStation(event.station, event.journal);
    showSatellites(event.station);
    showHistory(event.station);
    showVerdict(stationVerdict(event.station));
  } else {
    setText(byId("station-name"), "");
    showOverview(event.overview);
    showVerdict(overviewVerdict(event.overview, wanted));
  }
  document.body.classList.remove("stale");
  lastHeard = new Date();
}

function showLoss() {
  document.body.classList.add("stale");
  const past = lastHeard ? `The greyed figures are from ${lastHeard.toLocaleString()}. ` : "";
  showVerdict({
    tone: "bad",
    headline: "No contact with the daemon",
    explanation: `Take the service as unavailable. ${past}Check the daemon and the network; this page keeps trying.`,
  });
}

const query = wanted === null ? "" : `?${new URLSearchParams({ station: wanted })}`;
follow(`api/events${query}`, show, showLoss);

// A page that the browser brings back from its cache would show an old verdict as current.
addEventListener("pagehide", showLoss);
