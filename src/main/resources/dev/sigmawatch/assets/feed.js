// The daemon's live feed, and the judgement of whether it can still be believed.
// The types mirror PageJson.java and StatusJson.java.

import { request } from "./request.js";

/**
 * @typedef {"good" | "warn" | "bad" | "idle"} Tone
 * @typedef {"silent" | "unauthorized"} Loss
 *
 * @typedef {"assured" | "not_assured" | "unavailable"} State
 * @typedef {"unavailable" | "starting" | "not_assured" | "alarm" | "warning" | "note"} Effect
 * @typedef {{code: string, effect: Effect, satellites: string[]}} CauseCode
 * @typedef {CauseCode & {meaning: string, remedy: string}} Cause
 *
 * @typedef {object} Verdict
 * @property {string} headline
 * @property {Tone} tone
 * @property {{id: string, state: State}[]} services the station, then each approach
 * @property {Cause[]} causes the gravest first
 *
 * @typedef {object} Satellite
 * @property {string} id
 * @property {string} state
 * @property {string | null} signals
 * @property {number | null} elevation_deg
 * @property {number | null} azimuth_deg
 * @property {number | null} sigma_nominal_m
 * @property {string | null} alarm_monitor
 * @property {string | null} withheld_by
 *
 * @typedef {object} Detector
 * @property {string} name
 * @property {string} title such as "the fast monitor"
 * @property {boolean} per_satellite
 * @property {string | null} statistic_member where a satellite has this detector's statistic
 * @property {string | null} warning_member where it has its standing warning
 * @property {number | null} statistic of the whole station
 * @property {number | null} threshold
 * @property {"off" | "pass" | "warning" | "alarm"} verdict
 * @property {string | null} off_reason
 *
 * @typedef {object} Stage
 * @property {string} name
 * @property {Tone} health
 * @property {string} figure
 * @property {string} detail
 * @property {string | null} remedy
 *
 * @typedef {{meters: number | null, ahead_m: number | null, limit_m: number}} ApproachLevel
 *
 * @typedef {object} ApproachView
 * @property {string} id
 * @property {string} label its state in words
 * @property {Tone} tone
 * @property {string[]} reasons empty while it is available
 * @property {boolean} lasts whether its look-ahead is inside the limits
 * @property {number} look_ahead_s
 * @property {number} satellites
 * @property {ApproachLevel} vertical
 * @property {ApproachLevel} lateral
 *
 * @typedef {object} IntegrityCase
 * @property {number} threshold
 * @property {number} sample_period_s
 * @property {number} design_fault_ratio
 * @property {number} mttd_s
 * @property {number} monitor_risk
 * @property {boolean} calibrated
 * @property {number} elevation_mask_deg
 * @property {number | null} vertical_alert_limit_m
 * @property {number | null} horizontal_alert_limit_m
 * @property {Record<string, string>} responses by detector
 *
 * @typedef {object} Calibration
 * @property {"learning" | "checking" | "watching"} stage
 * @property {number} progress
 * @property {number} time_left_s
 * @property {string} next_step
 * @property {string | null} grade
 *
 * @typedef {object} Station
 * @property {string} station
 * @property {string} mode
 * @property {Verdict} verdict
 * @property {Calibration} [calibration] at a station that calibrates itself
 * @property {number | null} model_age_s
 * @property {Record<string, number>} z_rms by constellation
 * @property {number[] | null} position_offset_m east, north and up
 * @property {{worst_phmi: number}} integrity_case
 * @property {string | null} time
 * @property {number | null} data_age_ms
 * @property {number} valid_for_ms
 * @property {number | null} vpl_m
 * @property {number | null} hpl_m
 * @property {number} buffer_ratio
 * @property {string[]} alarms
 * @property {string[]} smoothed_alarms
 * @property {ApproachView[]} approach_views
 * @property {Detector[]} detectors the first is the variance monitor
 * @property {string} source
 * @property {string} receiver
 * @property {string} antenna
 * @property {Satellite[]} satellites
 * @property {Stage[]} stages
 * @property {IntegrityCase} case
 *
 * @typedef {object} JournalEntry
 * @property {number} number
 * @property {string} type
 * @property {string} logged UTC by the host's clock, in ISO 8601
 * @property {number} time_s
 * @property {string | null} satellite
 * @property {string | null} monitor
 * @property {string} cause
 *
 * @typedef {object} Summary
 * @property {string} station
 * @property {string} mode
 * @property {string} headline
 * @property {Tone} tone
 * @property {State[]} states of the station, then of each approach
 * @property {CauseCode[]} causes the gravest first
 * @property {number | null} vpl_m
 * @property {number | null} hpl_m
 * @property {number | null} warm_up_left_s
 * @property {number} ok
 * @property {number | null} data_age_s
 *
 * @typedef {{overview: Summary[]} | {station: Station, journal: JournalEntry[]}} Content
 * @typedef {{stations: number, orphaned_latches: string[]} & Content} FeedEvent
 */

const PAUSE_MS = 500;
const RETRY_MS = 2000;

/** Going this long without an answer, or an answer that took this long, means that contact is lost. */
const PATIENCE_MS = 2500;

/** A request is kept up for longer than that, so that a slow network can still make a connection. */
const REQUEST_MS = 10000;

/**
 * @param {Record<string, string>} query
 * @returns {Promise<FeedEvent | Loss>}
 */
async function ask(query) {
  const askedMs = performance.now();
  try {
    const response = await request("live", query, AbortSignal.timeout(REQUEST_MS));
    const text = await response.text();
    if (response.status === 401) {
      return "unauthorized";
    }
    return response.ok && performance.now() - askedMs <= PATIENCE_MS ? JSON.parse(text) : "silent";
  } catch {
    return "silent";
  }
}

/**
 * Asks for the state twice a second for ever, through every loss. It holds no stream open, because
 * a browser shares six connections to a host among all of its tabs.
 * @param {Record<string, string>} query
 * @param {(event: FeedEvent) => void} onEvent
 * @param {(loss: Loss) => void} onLoss
 */
export function follow(query, onEvent, onLoss) {
  let watchdog = setTimeout(() => onLoss("silent"), REQUEST_MS);

  async function poll() {
    const answer = await ask(query);
    setTimeout(poll, typeof answer === "string" ? RETRY_MS : PAUSE_MS);
    if (typeof answer === "string") {
      clearTimeout(watchdog);
      onLoss(answer);
      return;
    }
    onEvent(answer);
    // Only now, so that a page which fails to draw an event goes stale too.
    clearTimeout(watchdog);
    watchdog = setTimeout(() => onLoss("silent"), PATIENCE_MS);
  }

  poll();
}
