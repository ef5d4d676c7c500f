// Requests to the daemon.

/**
 * Asks for one of the page's own routes.
 * @param {string} route such as "live"
 * @param {Record<string, string>} query
 * @param {AbortSignal} signal
 */
export function request(route, query, signal) {
  // The page's own address may hold a name and a token, and fetch refuses one that does. The
  // browser remembers them from opening the page.
  const base = location.origin + location.pathname;
  const address = new URL(`page/${route}?${new URLSearchParams(query)}`, base);
  // With this header the daemon answers 401 without making the browser ask for a login.
  return fetch(address, { signal, headers: { "X-Requested-With": "sigmawatch" } });
}
