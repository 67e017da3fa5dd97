// Loads the map on first use.

/** @type {typeof import("./map/view.js").openMap} */
export async function openMap(...parts) {
  return (await import(new URL("map/view.js", document.baseURI).href)).openMap(...parts);
}
