// The banner. The daemon makes each station's verdict; see Verdict.java.

import { stationAddress } from "./address.js";
import { byId, html, keyedList, setText } from "./dom.js";
import { capitalized } from "./format.js";

/**
 * @typedef {import("./feed.js").Tone} Tone
 * @typedef {import("./feed.js").Cause} Cause
 * @typedef {string | {station: string}} Phrase text, or a link to a station
 * @typedef {{tone: Tone, headline: string, explanation: Phrase[], causes?: Cause[]}} Banner
 */

/** @type {Record<import("./feed.js").Effect, Tone>} */
export const EFFECT_TONES = {
  unavailable: "bad",
  starting: "warn",
  not_assured: "warn",
  alarm: "bad",
  warning: "warn",
  note: "idle",
};

let shownExplanation = "";

const showCauses = keyedList(
  byId("causes"),
  (/** @type {Cause & {place: number}} */ { place, code, effect }) => `${place} ${code} ${effect}`,
  ({ code, effect }) => {
    const [meaning, remedy] = [html("b"), html("span")];
    const attributes = { class: `signed ${EFFECT_TONES[effect]}`, "data-cause": code };
    return {
      element: html("li", attributes, meaning, " ", remedy),
      update(cause) {
        setText(meaning, cause.meaning);
        setText(remedy, cause.remedy);
      },
    };
  },
);

/** @param {Phrase} phrase */
function phraseNode(phrase) {
  return typeof phrase === "string"
    ? phrase
    : html("a", { href: stationAddress(phrase.station) }, phrase.station);
}

/** @param {Banner} banner */
export function showBanner({ tone, headline, explanation, causes = [] }) {
  byId("verdict").className = `verdict ${tone}`;
  setText(byId("headline"), headline);
  if (JSON.stringify(explanation) !== shownExplanation) {
    shownExplanation = JSON.stringify(explanation);
    byId("explanation").replaceChildren(...explanation.map(phraseNode));
  }
  // Causes in a row that share a remedy give it once, after the last of them.
  const remedies = causes.map(({ remedy }, i) => (causes[i + 1]?.remedy === remedy ? "" : remedy));
  showCauses(causes.map((cause, place) => ({ ...cause, place, remedy: remedies[place] })));
  document.title = [headline, byId("station-name").textContent, "sigmawatch"]
    .filter(Boolean)
    .join(" · ");
}

/**
 * @param {import("./feed.js").Station} station
 * @returns {Banner}
 */
export function stationBanner({ verdict, satellites }) {
  const used = satellites.filter(({ state }) => state === "ok").length;
  const explanation = {
    assured: `The station's levels rest on ${used} satellites.`,
    not_assured: `The station's levels rest on ${used} satellites, and carry no integrity claim.`,
    unavailable: "The station gives no protection levels.",
  }[verdict.services[0].state];
  return { ...verdict, headline: capitalized(verdict.headline), explanation: [explanation] };
}
