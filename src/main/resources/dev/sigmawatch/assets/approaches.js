// The table of a station's approaches.

import { byId, html, keyedList, setText } from "./dom.js";
import { level } from "./format.js";
import { bar, shareOf } from "./station.js";

/** @typedef {import("./feed.js").ApproachView} ApproachView */

/** A level against its alert limit, with the highest that is foreseen. */
function levelCell() {
  const [value, note, gauge] = [html("b"), html("small"), bar()];
  return {
    element: html("td", {}, value, gauge.element, note),
    /**
     * @param {import("./feed.js").ApproachLevel} shown
     * @param {boolean} available
     */
    update({ meters, ahead_m, limit_m }, available) {
      setText(value, level(meters));
      setText(note, `limit ${limit_m}\u00a0m${available ? `, ahead ${level(ahead_m)}` : ""}`);
      gauge.update(shareOf(meters, limit_m));
    },
  };
}

/**
 * @param {ApproachView} approach
 * @param {boolean} assured
 * @returns {[import("./feed.js").Tone, string, string]} its tone, its state, and a note
 */
function verdictOf(approach, assured) {
  if (approach.explanation !== null) {
    return [approach.starting ? "warn" : "bad", "unavailable", approach.explanation];
  }
  const label = assured ? "available, assured" : "available, not assured";
  return approach.lasts
    ? [assured ? "good" : "warn", label, `${approach.satellites} satellites`]
    : ["warn", label, `Not foreseen to last for ${approach.look_ahead_s}\u00a0s.`];
}

/** @param {ApproachView & {assured: boolean}} approach */
function createRow({ id }) {
  const [state, note] = [html("span", { class: "signed" }), html("small")];
  const [vertical, lateral] = [levelCell(), levelCell()];
  const cells = [html("td", {}, state, note), vertical.element, lateral.element];
  const element = html("tr", {}, html("th", { scope: "row" }, id), ...cells);
  return {
    element,
    /** @param {ApproachView & {assured: boolean}} approach */
    update(approach) {
      const [tone, label, detail] = verdictOf(approach, approach.assured);
      element.className = tone;
      setText(state, label);
      setText(note, detail);
      vertical.update(approach.vertical, approach.explanation === null);
      lateral.update(approach.lateral, approach.explanation === null);
    },
  };
}

const showRows = keyedList(byId("approach-rows"), ({ id }) => id, createRow);

/** @param {import("./feed.js").Station | null} station null on the overview */
export function showApproaches(station) {
  const approaches = station?.approach_views ?? [];
  byId("approaches").hidden = approaches.length === 0;
  showRows(approaches.map((one) => ({ ...one, assured: station?.integrity === "assured" })));
  const latched = station?.smoothed_alarms.join(", ");
  setText(byId("approach-note"), latched ? `Left out for their smoothed code: ${latched}` : "");
}
