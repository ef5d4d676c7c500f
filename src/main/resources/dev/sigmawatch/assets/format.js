// Numbers and times for people. Times are seconds since the origin of GPS time.

export const UNKNOWN = "–";
export const SECONDS_PER_DAY = 86400;
const GPS_ORIGIN_UNIX_SECONDS = 315964800;

/** A stream of unknown date counts from an earlier week than this; see GpsTime.isDated. */
const FIRST_DATED_SECOND = 512 * 7 * SECONDS_PER_DAY;

/**
 * @param {number | null} value
 * @param {number} decimals
 */
export function fixed(value, decimals, unit = "") {
  return value === null ? UNKNOWN : value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "") + unit;
}

/** @param {string} code such as "no_data" */
export function words(code) {
  return code.replaceAll("_", " ");
}

/** @param {string} text */
export function capitalized(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * A bound, which must never read lower than it is.
 * @param {number | null} meters
 */
export function level(meters) {
  // Through whole micrometres, as 9.97 * 100 is a little over 997 and would be rounded up again.
  return fixed(meters === null ? null : Math.ceil(Math.round(meters * 1e6) / 1e4) / 100, 2, " m");
}

/**
 * To four significant digits, with an exponent when very large or small.
 * @param {number} value
 */
export function compact(value) {
  const rounded = Number(value.toPrecision(4));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e5)
    ? rounded.toExponential().replace("e+", "e")
    : String(rounded);
}

/** @param {number | null} seconds */
export function duration(seconds) {
  if (seconds === null) {
    return UNKNOWN;
  }
  if (seconds < 120) {
    return fixed(seconds, seconds < 10 ? 1 : 0, " s");
  }
  return seconds < 7200 ? fixed(seconds / 60, 0, " min") : fixed(seconds / 3600, 1, " h");
}

/** @param {number} seconds */
function iso(seconds) {
  return new Date((Math.round(seconds) + GPS_ORIGIN_UNIX_SECONDS) * 1000).toISOString();
}

/** @param {number} seconds */
export function timeOfDay(seconds) {
  return iso(seconds).slice(11, 19);
}

/**
 * Empty when the date is unknown.
 * @param {number} seconds
 */
export function date(seconds) {
  return seconds < FIRST_DATED_SECOND ? "" : iso(seconds).slice(0, 10);
}

/** @param {number} seconds */
export function dateTime(seconds) {
  return `${date(seconds)} ${timeOfDay(seconds)}`.trim();
}
