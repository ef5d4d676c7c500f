// One station's gauges, chain of stages, noise model and integrity case.

import { byId, html, keyedList, setText } from "./dom.js";
import { capitalized, duration, fixed, level, SECONDS_PER_DAY } from "./format.js";

/**
 * @typedef {import("./feed.js").Station} Station
 * @typedef {import("./feed.js").Stage} Stage
 * @typedef {Pick<Stage, "name" | "health" | "remedy">} Remedy
 * @typedef {{name: string, value: string, note?: string, share?: number | null}} Fact
 */

/** @type {Record<string, string>} */
const RESPONSES = { warn: "warns only", exclude: "excludes", off: "off" };

/** A bar that fills toward a limit. It is left out while there is no share to show. */
export function bar() {
  const filling = html("span");
  const element = html("span", { class: "bar", "aria-hidden": "true" }, filling);
  /** @param {number | null} share */
  const update = (share) => {
    element.hidden = share === null;
    filling.style.width = `${100 * Math.min(1, share ?? 0)}%`;
  };
  return { element, update };
}

/**
 * @param {number | null} value
 * @param {number | null} limit
 */
export function shareOf(value, limit) {
  return value === null || limit === null ? null : value / limit;
}

/** @param {string} id */
function factList(id) {
  return keyedList(
    byId(id),
    (/** @type {Fact} */ fact) => fact.name,
    ({ name }) => {
      const [value, note, gauge] = [html("span", { class: "value" }), html("small"), bar()];
      return {
        element: html("div", {}, html("dt", {}, name), html("dd", {}, value, gauge.element, note)),
        update(fact) {
          setText(value, fact.value);
          setText(note, fact.note ?? "");
          gauge.update(fact.share ?? null);
        },
      };
    },
  );
}

const showGauges = factList("gauges");
const showCase = factList("case-facts");
const showModelFacts = factList("model-facts");

const showStages = keyedList(
  byId("stages"),
  (/** @type {Stage} */ stage) => stage.name,
  ({ name }) => {
    const [figure, detail] = [html("b"), html("small")];
    const element = html("li", {}, html("span", { class: "signed" }, name), figure, detail);
    return {
      element,
      update(stage) {
        element.className = stage.health;
        setText(figure, stage.figure);
        setText(detail, stage.detail);
      },
    };
  },
);

/**
 * A list of what is amiss, each with what to do.
 * @param {string} id
 */
export function remedyList(id) {
  return keyedList(
    byId(id),
    (/** @type {Remedy} */ item) => JSON.stringify(item),
    ({ name, health, remedy }) => ({
      element: html(
        "li",
        { class: health },
        html("b", { class: "signed" }, `${name}:`),
        ` ${remedy}`,
      ),
      update() {},
    }),
  );
}

const showRemedies = remedyList("remedies");

/**
 * @param {string} name
 * @param {number | null} meters
 * @param {number | null} limit
 * @returns {Fact}
 */
function levelGauge(name, meters, limit) {
  const note = limit === null ? "no alert limit set" : `alert limit ${limit}\u00a0m`;
  return { name, value: level(meters), note, share: shareOf(meters, limit) };
}

/**
 * @param {import("./feed.js").Detector} detector
 * @param {Station} station
 * @returns {Fact}
 */
function detectorFact(detector, station) {
  const { statistic, threshold, verdict } = detector;
  const name = capitalized(detector.title.replace(/^the /, ""));
  const note = RESPONSES[station.case.responses[detector.name]];
  if (verdict === "off" || threshold === null) {
    return { name, value: verdict === "off" ? "off" : "on", note: detector.off_reason ?? "" };
  }
  if (detector.per_satellite) {
    return { name, value: `threshold ${threshold}`, note };
  }
  if (detector.statistic_member === null) {
    return { name, value: verdict === "pass" ? "on" : "objects" };
  }
  const finding = verdict === "alarm" ? "in alarm" : verdict === "warning" ? "warning" : null;
  const value = finding ?? `${fixed(statistic, 1)} of ${threshold}`;
  return { name, value, note, share: shareOf(statistic, threshold) };
}

/**
 * @param {Station} station
 * @returns {Fact}
 */
function riskFact(station) {
  const name = "Worst P(HMI)";
  const [risk, budget] = [station.integrity_case.worst_phmi, station.case.monitor_risk];
  if (risk === 0) {
    return { name, value: "0", note: "faults add no risk to the fault-free one" };
  }
  const note = `${risk > budget ? "over" : "within"} budget ${budget.toExponential()}`;
  return { name, value: risk.toExponential(2), note };
}

/**
 * @param {number[] | null} offset
 * @returns {Fact}
 */
function offsetFact(offset) {
  const name = "Position offset";
  if (offset === null) {
    return { name, value: "unknown", note: "needs a stated and a calibrated position" };
  }
  const [east, north, up] = offset.map((meters) => fixed(meters, 2));
  const value = `${fixed(Math.hypot(...offset), 2)}\u00a0m`;
  return { name, value, note: `east\u00a0${east}, north\u00a0${north}, up\u00a0${up}` };
}

/**
 * @param {Station} station
 * @returns {Fact[]}
 */
function caseFacts(station) {
  const inForce = station.case;
  return [
    { name: "Buffer ratio", value: String(station.buffer_ratio), note: "inflated / nominal σ" },
    {
      name: "CUSUM threshold",
      value: String(inForce.threshold),
      note: `a sample every ${inForce.sample_period_s} s`,
    },
    {
      name: "Mean time to detect",
      value: duration(inForce.mttd_s),
      note: `at ${inForce.design_fault_ratio} × nominal σ`,
    },
    riskFact(station),

    offsetFact(station.position_offset_m),
    ...station.detectors.slice(1).map((detector) => detectorFact(detector, station)),
  ];
}

/** @param {Station} station */
function showModel({ calibration, case: inForce, model_age_s, z_rms }) {
  /** @type {Fact[]} */
  const facts = [{ name: "In force", value: inForce.calibrated ? "calibrated" : "default curve" }];
  if (model_age_s !== null) {
    const value = fixed(model_age_s / SECONDS_PER_DAY, 1, " days");
    facts.push({ name: "Age", value, note: "since its data ended" });
  }
  for (const [system, rms] of Object.entries(z_rms)) {
    facts.push({ name: `z RMS, ${system}`, value: fixed(rms, 2), note: "noise / nominal σ" });
  }
  if (calibration) {
    const { stage, progress, time_left_s } = calibration;
    const note = `${duration(time_left_s)} of data left`;
    facts.push({ name: "Self-calibration", value: stage, note, share: progress });
  }
  showModelFacts(facts);
  const words = calibration ? [`${capitalized(calibration.next_step)}.`, calibration.grade] : [];
  setText(byId("calibration"), words.join(" "));
  byId("calibration").hidden = !calibration;
}

/** @param {Station} station */
export function showStation(station) {
  setText(byId("station-name"), station.station);
  const equipment = [station.receiver, station.antenna, station.source];
  setText(byId("equipment"), equipment.filter(Boolean).join(" · "));
  showGauges([
    levelGauge("Vertical level, VPL", station.vpl_m, station.case.vertical_alert_limit_m),
    levelGauge("Horizontal level, HPL", station.hpl_m, station.case.horizontal_alert_limit_m),
    {
      name: "Age of the data",
      value: duration(station.data_age_ms === null ? null : station.data_age_ms / 1000),
      note: station.time ?? "no epoch yet",
    },
  ]);
  showStages(station.stages);
  const remedies = station.stages.map(({ name, health, remedy }) => ({ name, health, remedy }));
  showRemedies(remedies.filter(({ remedy }) => remedy !== null));
  showCase(caseFacts(station));
  showModel(station);
}
