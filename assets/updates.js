// The page's side of service-worker.js.

const HOUR_MS = 3_600_000;

/**
 * Keeps this version for use offline.
 * @param {() => void} onStored Called once all of it is stored. @param {() => void} onUpdate Called when a newer one is ready.
 */
export async function keepOffline(onStored, onUpdate) {
  const registration = await navigator.serviceWorker?.register("service-worker.js").catch(() => {});
  if (!registration) return;
  // A worker becomes active only after it has stored every file.
  navigator.serviceWorker.ready.then(onStored);
  const check = () => registration.waiting && registration.active && onUpdate();
  const follow = () => registration.installing?.addEventListener("statechange", check);
  registration.addEventListener("updatefound", follow);
  follow();
  check();
  // A station may stay open for weeks.
  setInterval(() => registration.update().catch(() => {}), HOUR_MS);
}

/** Reloads into the newer version. Resolves only if that is refused, because other tabs are using this one. */
export async function update() {
  const waiting = (await navigator.serviceWorker?.getRegistration())?.waiting;
  return new Promise((refused) => {
    if (!waiting) return location.reload();
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = refused;
    waiting.addEventListener("statechange", () => waiting.state === "activated" && location.reload());
    waiting.postMessage(null, [port2]);
  });
}
