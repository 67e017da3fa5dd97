// Starts the page, and says why if it cannot start or cannot go on.

/** The smallest module with a vector type: a function that takes a v128. */
const NEEDS_SIMD = new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 1, 123, 0]);

const loading = /** @type {HTMLElement} */ (document.getElementById("loading"));
const crash = /** @type {HTMLDialogElement} */ (document.getElementById("crash"));

/** A panic reaches JavaScript as a trap. Whatever holds a radio lets go of it on "crash". @param {unknown} error */
function onError(error) {
  if (!(error instanceof WebAssembly.RuntimeError) || crash.open) return;
  dispatchEvent(new Event("crash"));
  crash.showModal();
}

async function start() {
  addEventListener("error", ({ error }) => onError(error));
  addEventListener("unhandledrejection", ({ reason }) => onError(reason));
  // A newer version may have the fault mended.
  crash.addEventListener("close", () => import("./updates.js").then(({ update }) => update()).finally(() => location.reload()));
  crash.querySelector("button")?.addEventListener("click", () => crash.close());
  const module = fetch("aprs-studio_bg.wasm");
  const glue = await import(new URL("aprs-studio.js", document.baseURI).href);
  await glue.default({ module_or_path: module });
}

if (location.protocol === "file:") {
  loading.textContent = "Browsers do not run APRS Studio from a file. Serve this folder, for example with: python3 -m http.server";
} else if (typeof WebAssembly === "object" && WebAssembly.validate(NEEDS_SIMD)) {
  start().catch((error) => {
    loading.textContent = `APRS Studio did not load (${error.message}). Check the connection, and reload.`;
    onError(error);
  });
} else {
  loading.textContent =
    "APRS Studio needs WebAssembly with SIMD, and this browser lacks it or has it turned off. " +
    "Chrome 91, Firefox 89, Safari 16.4 and later versions have it.";
}
