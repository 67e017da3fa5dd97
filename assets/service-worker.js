// Serves one whole version of the page from a cache, and takes a newer one only when asked or unused.
/// <reference lib="webworker" />

/** Filled in by scripts/stage. @type {{version: string, hashes: Record<string, string>}} */
const BUILD = { version: "", hashes: {} };

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
/** Other copies of the page may share the origin. */
const FAMILY = `aprs-studio ${scope} `;
const CACHE = FAMILY + BUILD.version;

/** The hashes refuse a host that is halfway through an upload. Hosts rewrite HTML, so the page itself has none. */
async function install() {
  const files = Object.entries({ ...BUILD.hashes, "./": "" });
  const requests = files.map(([path, integrity]) => new Request(path, { integrity, cache: "no-cache" }));
  await (await caches.open(CACHE)).addAll(requests);
}

async function activate() {
  const older = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @param {Request} request */
async function answer(request) {
  const path = request.url.split(/[?#]/)[0].replace(/\/index\.html$/, "/");
  return (await caches.match(path, { cacheName: CACHE, ignoreVary: true })) ?? fetch(request);
}

/** Another tab may be listening or flashing. @param {MessagePort} refusal */
async function takeOver(refusal) {
  const tabs = await worker.clients.matchAll({ includeUncontrolled: true });
  if (tabs.filter(({ url }) => url.startsWith(scope)).length > 1) refusal.postMessage(null);
  else await worker.skipWaiting();
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("message", (event) => event.waitUntil(takeOver(event.ports[0])));
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(scope)) event.respondWith(answer(event.request));
});
