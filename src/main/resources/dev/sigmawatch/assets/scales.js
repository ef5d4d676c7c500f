// The ranges and ticks of a chart's axes.

import { compact, date, SECONDS_PER_DAY, timeOfDay } from "./format.js";

/**
 * @typedef {object} Axis
 * @property {string} label
 * @property {"linear" | "log" | "time"} scale
 * @property {number} [min] fits the data when absent, as does max
 * @property {number} [max]
 */

const TIME_STEPS = [
  ...[1, 2, 5, 10, 30],
  ...[1, 2, 5, 10, 15, 30].map((minutes) => minutes * 60),
  ...[1, 2, 3, 6, 12].map((hours) => hours * 3600),
  ...[1, 2, 7, 14, 28, 91, 364, 3640].map((days) => days * SECONDS_PER_DAY),
];

/**
 * The ends of an axis that shows all the values.
 * @param {Axis} axis
 * @param {(number | null)[]} values
 * @param {number} margin the share of the span to leave free at an end that is not fixed
 * @returns {[number, number]}
 */
export function fitRange(axis, values, margin) {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    if (value !== null) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }
  if (low > high) {
    low = high = axis.min ?? 1;
  }
  low = axis.min ?? Math.min(low, axis.max ?? low);
  high = axis.max ?? Math.max(high, low);
  if (axis.scale === "log") {
    const min = axis.min ?? 10 ** Math.floor(Math.log10(low));
    return [min, axis.max ?? Math.max(10 * min, 10 ** Math.ceil(Math.log10(high * 1.2)))];
  }
  const free = (high - low) * margin || (high > low ? 0 : 1);
  return [axis.min ?? (low >= 0 ? Math.max(0, low - free) : low - free), axis.max ?? high + free];
}

/**
 * Powers of ten, with 2 and 5 between if there is room for them.
 * @param {number} min
 * @param {number} max
 * @param {number} room how many evenly spaced labels the axis holds
 */
function logTicks(min, max, room) {
  const first = Math.floor(Math.log10(min));
  const last = Math.ceil(Math.log10(max));
  const roomPerDecade = room / Math.log10(max / min);
  const stride = Math.ceil(1 / roomPerDecade);
  const ticks = [];
  for (let power = last; power >= first; power -= stride) {
    for (const factor of roomPerDecade * Math.log10(2) >= 1 ? [5, 2, 1] : [1]) {
      ticks.unshift(Number(`${factor}e${power}`));
    }
  }
  return ticks.filter((tick) => tick >= min * 0.999 && tick <= max * 1.001);
}

/**
 * @param {number} seconds
 * @param {number} step
 */
function timeTick(seconds, step) {
  if (step >= 3600 && seconds % SECONDS_PER_DAY === 0 && date(seconds)) {
    return new Date(date(seconds)).toUTCString().slice(5, 11);
  }
  return timeOfDay(seconds).slice(0, step < 60 ? 8 : 5);
}

/**
 * The label and ticks of an axis, as uPlot takes them.
 * @param {Axis} axis
 * @param {[number, number]} range
 * @returns {import("uplot").Axis}
 */
export function axisTicks(axis, [min, max]) {
  if (axis.scale === "time") {
    // Past the margin, which may reach into the day before the data.
    const firstDay = date(min + 0.02 * (max - min));
    return {
      label: firstDay ? `${axis.label}, from ${firstDay}` : axis.label,
      space: 70,
      incrs: TIME_STEPS,
      values: (_plot, ticks, _axis, _space, step) => ticks.map((tick) => timeTick(tick, step)),
    };
  }
  return {
    label: axis.label,
    values: (_plot, ticks) => ticks.map(compact),
    ...(axis.scale === "log" && {
      // The first axis is the horizontal one. The other axis takes about 80 pixels of each length.
      splits: (plot, index) =>
        logTicks(
          min,
          max,
          Math.max(1, index === 0 ? (plot.width - 80) / 40 : (plot.height - 80) / 24),
        ),
      filter: (_plot, ticks) => ticks,
    }),
  };
}
