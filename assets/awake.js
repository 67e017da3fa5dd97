// Keeps the screen on. The browser drops the lock whenever the page is hidden, so it is taken again.

/** Returns what lets the screen sleep again. */
export function stayAwake() {
  const ended = new AbortController();
  async function request() {
    // A browser without it, or one that is saving battery, lets the screen sleep as usual.
    const lock = await navigator.wakeLock?.request("screen").catch(() => {});
    if (ended.signal.aborted) lock?.release();
    else ended.signal.addEventListener("abort", () => lock?.release());
  }
  document.addEventListener("visibilitychange", () => document.hidden || request(), { signal: ended.signal });
  request();
  return () => ended.abort();
}
