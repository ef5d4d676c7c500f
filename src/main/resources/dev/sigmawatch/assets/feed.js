// The daemon's live feed, and the judgement of whether it can still be believed.
// The types mirror PageJson.java and StatusJson.java.

/**
 * @typedef {"good" | "warn" | "bad" | "idle"} Tone
 * @typedef {{tone: Tone, headline: string, explanation: string}} Verdict
 *
 * @typedef {object} Satellite
 * @property {string} id
 * @property {string} state
 * @property {string | null} signals
 * @property {number | null} elevation_deg
 * @property {number | null} azimuth_deg
 * @property {number | null} sigma_nominal_m
 * @property {number | null} cusum
 * @property {number | null} fast_cusum
 * @property {boolean} fast_warning
 *
 * @typedef {object} Stage
 * @property {string} name
 * @property {Tone} health
 * @property {string} figure
 * @property {string} detail
 * @property {string | null} remedy
 *
 * @typedef {object} IntegrityCase
 * @property {number} threshold
 * @property {number} sample_period_s
 * @property {number} design_fault_ratio
 * @property {number} mttd_s
 * @property {number} worst_phmi
 * @property {number} monitor_risk
 * @property {boolean} calibrated
 * @property {number} elevation_mask_deg
 * @property {number | null} vertical_alert_limit_m
 * @property {number | null} horizontal_alert_limit_m
 * @property {string} fast
 * @property {number | null} fast_threshold
 * @property {string | null} fast_off_reason
 * @property {string} station
 * @property {number | null} station_threshold
 *
 * @typedef {object} Station
 * @property {string} station
 * @property {string} mode
 * @property {string} integrity
 * @property {string} state
 * @property {string | null} reason
 * @property {string[]} explanations
 * @property {string | null} time
 * @property {number | null} data_age_ms
 * @property {number} valid_for_ms
 * @property {number | null} vpl_m
 * @property {number | null} hpl_m
 * @property {number} buffer_ratio
 * @property {string[]} alarms
 * @property {boolean} station_alarm
 * @property {boolean} station_warning
 * @property {number | null} station_cusum
 * @property {string | null} state_problem
 * @property {string} source
 * @property {string} receiver
 * @property {string} antenna
 * @property {Satellite[]} satellites
 * @property {Stage[]} stages
 * @property {IntegrityCase} case
 *
 * @typedef {object} JournalEntry
 * @property {string} type
 * @property {number} time_s
 * @property {string | null} satellite
 * @property {string} cause
 *
 * @typedef {object} Summary
 * @property {string} station
 * @property {string | null} reason
 * @property {string} mode
 * @property {string} integrity
 * @property {number | null} vpl_m
 * @property {number | null} hpl_m
 * @property {number} ok
 * @property {number} alarms
 * @property {number | null} data_age_s
 *
 * @typedef {{overview: Summary[]} | {station: Station, journal: JournalEntry[]}} Content
 * @typedef {{uptime_ms: number, stations: number} & Content} FeedEvent
 */

/** The daemon sends twice a second. Silence, or an event this much overdue, means it is lost. */
const PATIENCE_MS = 2500;
const RETRY_MS = 2000;

/** How long a new connection may take, which on a slow network is more than an event may. */
const CONNECT_MS = 10000;

/** Allowed for at each event, so that the drift between two clocks is not taken for delay. */
const DRIFT_MS = 1;

/**
 * Follows the feed for ever, through every loss.
 * @param {string} url
 * @param {(event: FeedEvent) => void} onEvent
 * @param {() => void} onLoss
 */
export function follow(url, onEvent, onLoss) {
  const source = new EventSource(url);
  let watchdog = setTimeout(lose, CONNECT_MS);
  let leastDelayMs = Infinity;

  function lose() {
    clearTimeout(watchdog);
    source.close();
    onLoss();
    setTimeout(() => follow(url, onEvent, onLoss), RETRY_MS);
  }

  source.addEventListener("error", lose);
  source.addEventListener("message", (message) => {
    /** @type {FeedEvent} */
    const event = JSON.parse(message.data);
    const delayMs = performance.now() - event.uptime_ms;
    leastDelayMs = Math.min(leastDelayMs + DRIFT_MS, delayMs);
    if (delayMs - leastDelayMs > PATIENCE_MS) {
      lose();
      return;
    }
    onEvent(event);
    // Only now, so that a page which fails to draw an event goes stale too.
    clearTimeout(watchdog);
    watchdog = setTimeout(lose, PATIENCE_MS);
  });
}
