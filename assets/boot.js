// Explains why the page stays empty in a browser that cannot run it.

/** The smallest module with a vector type: a function that takes a v128. */
const NEEDS_SIMD = new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 1, 123, 0]);

const notice = document.getElementById("loading");
if (notice && !(typeof WebAssembly === "object" && WebAssembly.validate(NEEDS_SIMD))) {
  notice.textContent =
    "APRS Studio needs WebAssembly with SIMD, and this browser lacks it or has it turned off. " +
    "Chrome 91, Firefox 89, Safari 16.4 and later versions have it.";
}
