// What the page keeps in its address, so that Back, reload and a copied link show the same view.

/** @param {string} name */
export function fromAddress(name) {
  return new URLSearchParams(location.search).get(name);
}

/**
 * Changes the address without adding to the history. An empty value is left out.
 * @param {Record<string, string>} values
 */
export function keepInAddress(values) {
  const query = new URLSearchParams(location.search);
  for (const [name, value] of Object.entries(values)) {
    if (value === "") {
      query.delete(name);
    } else {
      query.set(name, value);
    }
  }
  if (query.toString() !== location.search.slice(1)) {
    history.replaceState(null, "", query.size > 0 ? `?${query}` : "./");
  }
}

/** @param {string} station */
export function stationAddress(station) {
  return `?${new URLSearchParams({ station })}`;
}

/** The overview as the operator left it, when this page was opened from there. */
export function overviewAddress() {
  const previous = new URL(document.referrer || "about:blank");
  const cameFromOverview =
    previous.origin === location.origin &&
    previous.pathname === location.pathname &&
    !previous.searchParams.has("station");
  return `./${cameFromOverview ? previous.search : ""}`;
}
