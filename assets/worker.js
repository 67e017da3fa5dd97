// Starts crates/worker. Its glue declares wasm_bindgen.
/* global importScripts, wasm_bindgen */

importScripts("aprs-worker.js");
// @ts-expect-error: the glue is made by the build
wasm_bindgen({ module_or_path: "aprs-worker_bg.wasm" });
