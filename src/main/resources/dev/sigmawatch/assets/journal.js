// The alarm journal.

import { byId, html, keyedList } from "./dom.js";
import { dateTime } from "./format.js";

/** @typedef {import("./feed.js").JournalEntry} JournalEntry */

/** @type {Record<string, import("./feed.js").Tone>} */
const EVENT_TONES = { alarm: "bad", warning: "warn", clear: "good" };

const showRows = keyedList(
  byId("journal-rows"),
  (/** @type {JournalEntry} */ entry) => JSON.stringify(entry),
  (entry) => ({
    element: html(
      "tr",
      {},
      html("td", {}, dateTime(entry.time_s)),
      html("td", { class: `signed ${EVENT_TONES[entry.type] ?? "idle"}` }, entry.type),
      html("td", {}, entry.satellite ?? "station"),
      html("td", {}, entry.cause),
    ),
    update() {},
  }),
);

/**
 * @param {string} _station
 * @param {JournalEntry[]} journal
 */
export function showJournal(_station, journal) {
  showRows(journal);
  byId("no-events").hidden = journal.length > 0;
}
