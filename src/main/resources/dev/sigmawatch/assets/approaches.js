// The table of a station's approaches.

import { byId, html, keyedList, setText } from "./dom.js";
import { capitalized, level, words } from "./format.js";
import { bar, shareOf } from "./station.js";

/** @typedef {import("./feed.js").ApproachView} ApproachView */

/**
 * A level against its alert limit, with the highest that is foreseen.
 * @param {string} name
 */
function levelCell(name) {
  const [value, note, gauge] = [html("b"), html("small"), bar()];
  return {
    element: html("td", { "data-name": name }, value, gauge.element, note),
    /** @param {import("./feed.js").ApproachLevel} shown */
    update({ meters, ahead_m, limit_m }) {
      const ahead =
        ahead_m === null ? "" : `, foreseen up to ${level(ahead_m).replace(" ", "\u00a0")}`;
      setText(value, level(meters));
      setText(note, `limit ${limit_m}\u00a0m${ahead}`);
      gauge.update(shareOf(meters, limit_m));
    },
  };
}

/** @param {ApproachView} approach */
function outlook({ reasons, lasts, look_ahead_s, satellites }) {
  if (reasons.length > 0) {
    return capitalized(reasons.map(words).join(", "));
  }
  const hold = `Will ${lasts ? "hold for at least" : "not hold for"} ${look_ahead_s}\u00a0s. `;
  return `${look_ahead_s > 0 ? hold : ""}${satellites} satellites.`;
}

/** @param {ApproachView} approach */
function createRow({ id }) {
  const [state, note] = [html("span", { class: "signed" }), html("small")];
  const [vertical, lateral] = [levelCell("VPL"), levelCell("LPL")];
  const cells = [html("td", {}, state, note), vertical.element, lateral.element];
  const element = html("tr", {}, html("th", { scope: "row" }, id), ...cells);
  return {
    element,
    /** @param {ApproachView} approach */
    update(approach) {
      element.className = approach.tone;
      setText(state, approach.label);
      setText(note, outlook(approach));
      vertical.update(approach.vertical);
      lateral.update(approach.lateral);
    },
  };
}

const showRows = keyedList(byId("approach-rows"), ({ id }) => id, createRow);

/** @param {import("./feed.js").Station | null} station null on the overview */
export function showApproaches(station) {
  const approaches = station?.approach_views ?? [];
  byId("approaches").hidden = approaches.length === 0;
  showRows(approaches);
}
