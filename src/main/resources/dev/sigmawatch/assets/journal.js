// The alarm journal.

import { byId, html, keyedList } from "./dom.js";
import { openEvidence } from "./evidence.js";

/** @typedef {import("./feed.js").JournalEntry} JournalEntry */

/** @type {Record<string, import("./feed.js").Tone>} */
const EVENT_TONES = {
  alarm: "bad",
  latches_lost: "bad",
  warning: "warn",
  exclude: "warn",
  check_failed: "warn",
  clear: "good",
};

/** @param {{station: string, entry: JournalEntry}} row */
function createRow({ station, entry }) {
  const cause = html("td", {}, entry.cause);
  if (entry.type === "alarm") {
    const button = html("button", { type: "button" }, "Explain");
    button.addEventListener("click", () => openEvidence(station, entry, button));
    cause.append(" ", button);
  }
  const tone = EVENT_TONES[entry.type] ?? "idle";
  return {
    element: html(
      "tr",
      {},
      html("td", {}, entry.logged.replace("T", " ").replace("Z", "")),
      html("td", { class: `signed ${tone}` }, entry.type.replaceAll("_", " ")),
      html("td", {}, entry.satellite ?? "station"),
      cause,
    ),
    update() {},
  };
}

const showRows = keyedList(byId("journal-rows"), (row) => JSON.stringify(row), createRow);

/**
 * @param {string} station
 * @param {JournalEntry[]} journal
 */
export function showJournal(station, journal) {
  showRows(journal.map((entry) => ({ station, entry })));
  byId("no-events").hidden = journal.length > 0;
}
