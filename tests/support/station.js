// Setting up and working a station in Send.
import { installPort, named } from "../emulator/port.js";
import { click, expect, visitSend } from "./index.js";

export const letters = (page) => page.getByRole("list", { name: "Messages" }).getByRole("listitem");
export const stationStatus = (page) => page.getByRole("region", { name: "Station" }).getByRole("status").first();

/** A serial cable. `keyed` is the lines that are up, and `log` has each change after both first fell; `all` has those before too. */
export async function plugCable(page, { driver, onWrite = () => {}, onChange = () => {} } = {}) {
  const cable = { keyed: "", log: [], all: [] };
  await page.exposeFunction("toBoard", (kind, value) => {
    if (kind === "write") onWrite(Buffer.from(value, "base64"));
    if (kind === "lines" && named(value) !== cable.keyed) {
      cable.keyed = named(value);
      cable.all.push(cable.keyed);
      if (cable.log.length > 0 || cable.keyed === "") onChange(cable.log.push(cable.keyed));
    }
    return true;
  });
  await page.addInitScript(installPort, { driver });
  return cable;
}

/** The station asks its guard what to send at each tick of `assets/clock.js`. */
export const TICKS_PER_SECOND = 50;

/** Runs in the page, and keeps the station's clock as `window.stationClock`. */
function exposeStationClock() {
  window.Worker = class extends Worker {
    constructor(url, options) {
      super(url, options);
      if (url === "clock.js") window.stationClock = this;
    }
  };
}

/** Resolves once the station has had this many more chances to transmit. */
export const stationTicks = (page, count) =>
  page.evaluate(
    (remaining) => new Promise((resolve) => {
      window.stationClock.addEventListener("message", () => {
        remaining -= 1;
        if (remaining === 0) resolve();
      });
    }),
    count,
  );

export async function setUp(page, callsign, way, { isLicensed = false } = {}) {
  await page.addInitScript(exposeStationClock);
  await page.goto("#/station");
  await page.getByLabel("Your callsign").fill(callsign);
  if (!way) return;
  await page.getByLabel("Send through").selectOption(way);
  // It is not asked again once it has been confirmed, in any tab.
  if (!isLicensed) await page.getByLabel("I am licensed").check();
}

export async function start(page) {
  await click(page, "Start the station");
  await expect(page.getByRole("meter")).toBeVisible();
}

export async function transmit(page, line) {
  await visitSend(page, "Packet");
  await page.getByLabel("TNC2 text").fill(line);
  await click(page, "Transmit");
}
