// Takes the place of service-worker.js in a debug build, and removes the one that a release has left.
/// <reference lib="webworker" />

(() => {
  const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

  async function leave() {
    const ours = (await caches.keys()).filter((name) => name.startsWith(`aprs-studio ${worker.registration.scope} `));
    await Promise.all(ours.map((name) => caches.delete(name)));
    await worker.registration.unregister();
    // Without its fragment, or the browser would only scroll.
    for (const tab of await worker.clients.matchAll({ type: "window" })) tab.navigate(tab.url.split("#")[0]);
  }

  worker.addEventListener("install", () => worker.skipWaiting());
  worker.addEventListener("activate", (event) => event.waitUntil(leave()));
})();
