// The sky as seen from above: north up, east to the right, the zenith in the middle.

import { svg } from "./dom.js";

const HORIZON_RADIUS = 180;

/** @param {number} elevationDeg */
export function skyRadius(elevationDeg) {
  return (HORIZON_RADIUS * (90 - elevationDeg)) / 90;
}

/**
 * @param {number} azimuthDeg
 * @param {number} elevationDeg
 */
export function skyPoint(azimuthDeg, elevationDeg) {
  const angle = (azimuthDeg * Math.PI) / 180;
  const radius = skyRadius(elevationDeg);
  return { x: radius * Math.sin(angle), y: -radius * Math.cos(angle) };
}

/**
 * A sky with its rings and compass points, and the given layers beneath or above them.
 * @param {string} label what it shows, for a screen reader
 * @param {{beneath?: Element[], above?: Element[]}} layers
 */
export function skyPlot(label, { beneath = [], above = [] }) {
  const grid = svg("g", { class: "sky-grid" });
  for (const elevation of [0, 30, 60]) {
    grid.append(svg("circle", { r: skyRadius(elevation) }));
  }
  ["N", "E", "S", "W"].forEach((name, i) => {
    const end = skyPoint(90 * i, 0);
    grid.append(svg("line", { x2: end.x, y2: end.y }), svg("text", skyPoint(90 * i, -6), name));
  });
  for (const elevation of [30, 60]) {
    grid.append(svg("text", { x: 13, y: 9 - skyRadius(elevation) }, `${elevation}°`));
  }
  const attributes = { class: "sky", viewBox: "-202 -202 404 404", role: "img" };
  return svg("svg", { ...attributes, "aria-label": label }, ...beneath, grid, ...above);
}
