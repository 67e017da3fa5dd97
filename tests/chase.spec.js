import { afternoon, balloon, position, timed } from "./support/afternoon.js";
import { click, expect, importLog, test, visit } from "./support/index.js";

const chase = (page) => page.getByRole("group", { name: "Chase" });
const choose = (page, name) => page.getByRole("region", { name: "Stations" }).getByRole("button", { name: new RegExp(`^${name}`) }).click();

/** How far a marker is from the middle of the map, in pixels. */
async function offCentre(page, name) {
  const [map, marker] = await Promise.all([page.locator(".map"), page.locator(".map").getByTitle(name)].map((it) => it.boundingBox()));
  return Math.hypot(marker.x + marker.width / 2 - map.x - map.width / 2, marker.y + marker.height / 2 - map.y - map.height / 2);
}

const LAUNCH_MS = Date.UTC(2024, 0, 1);

/** Opens the map on the first half hour of a flight. */
async function showAscent(page) {
  await page.goto(".");
  await importLog(page, Array.from({ length: 30 }, (_, minute) => balloon(LAUNCH_MS, minute)));
  await visit(page, "Map");
}

/** Sets one end of the filter's time to a minute of that flight. */
async function limitTime(page, end, minute) {
  const local = await page.evaluate((ms) => new Date(ms).toLocaleString("sv"), LAUNCH_MS + 60_000 * minute);
  await click(page, "Filter");
  await page.getByLabel("When").selectOption("Between two times");
  await page.getByLabel(end, { exact: true }).fill(local.slice(0, 16).replace(" ", "T"));
  await page.keyboard.press("Escape");
}

test.describe("on a phone", () => {
  test.use({
    viewport: { width: 360, height: 640 },
    hasTouch: true,
    userAgent: "Mozilla/5.0 (Linux; Android 14) Chrome/130 Mobile",
    permissions: ["geolocation"],
    geolocation: { latitude: 49.9, longitude: 8.3, accuracy: 10 },
  });

  test("a chaser sees all that matters without scrolling, from where the phone is now", async ({ page, context }) => {
    await page.goto(".");
    await importLog(page, afternoon(Date.now()));
    await visit(page, "Map");
    await choose(page, "Q9HAB-11");
    await expect(page.locator(".map .spot.own")).toHaveCount(0);
    await click(page, "Show where I am");
    await expect(chase(page)).toContainText(/Altitude12100 m.*↑ 5.0 m\/s.* s ago.*19.1 km, bearing 90°.*To its landing.*km, bearing.*Assumed: a burst at 30000 m/);
    await expect(chase(page)).toBeInViewport({ ratio: 0.99 });
    expect(await page.evaluate(() => document.documentElement.scrollHeight <= innerHeight)).toBe(true);
    await expect(page.getByRole("link", { name: "Navigate to the station" })).toHaveAttribute("href", /^geo:49\.90000,8\.5666\d\?q=/);

    await context.setGeolocation({ latitude: 49.8, longitude: 8.56667, accuracy: 10 });
    await expect(chase(page)).toContainText("11.1 km, bearing 0°");
    expect(await page.evaluate(() => JSON.stringify([localStorage, sessionStorage]))).not.toContain("49.8");
    await context.setGeolocation(null);
    await expect(chase(page)).toContainText("To the station, from where you last were11.1 km");
    await click(page, "Show where I am");
    await expect(chase(page)).not.toContainText("bearing");
  });

  test("the sheet can be raised and lowered, and the map takes the rest", async ({ page }) => {
    await page.goto("#/map");
    await click(page, "Show an example");
    const mapHeight = async () => (await page.locator(".map").boundingBox()).height;
    const half = await mapHeight();
    await click(page, "Raise the sheet");
    await expect(page.locator(".side dl")).toBeInViewport();
    await click(page, "Lower the sheet");
    await expect.poll(mapHeight).toBeGreaterThan(half + 150);
    await expect(page.locator(".map").getByTitle("Q7FLY-11")).toBeInViewport();
    await page.goBack();
    await expect(page.getByRole("heading", { name: /^Stations/ })).toBeVisible();
  });
});

test("the map follows the chosen station as its packets come, until the user pans", async ({ page, context }) => {
  const launchMs = Date.now() - 3_600_000;
  const other = await context.newPage();
  await other.goto(".");
  await importLog(other, [0, 1, 2, 3].map((minute) => balloon(launchMs, minute)));
  await page.goto("#/map");
  await choose(page, "Q9HAB-11");
  await click(page, "Follow");
  for (let step = 0; step < 4; step++) await page.getByRole("button", { name: "Zoom in" }).click();
  await importLog(other, [balloon(launchMs, 30)]);
  await expect(chase(page)).toContainText("9100 m");
  await expect.poll(() => offCentre(page, "Q9HAB-11")).toBeLessThan(3);

  await page.locator(".map").press("ArrowLeft");
  await expect(page.getByRole("button", { name: "Follow" })).toHaveAttribute("aria-pressed", "false");
  await expect.poll(() => offCentre(page, "Q9HAB-11")).toBeGreaterThan(50);
});

test("a station's panel says when the filter's time leaves out its later packets", async ({ page }) => {
  await showAscent(page);
  await limitTime(page, "Until", 11);
  await choose(page, "Q9HAB-11");
  await expect(chase(page)).toContainText("3100 m");
  await expect(page.getByText("The filter's time ends at")).toBeVisible();
  await click(page, "Show later packets");
  await expect(chase(page)).toContainText("8800 m");
  await expect(page.getByText("The filter's time ends at")).toBeHidden();
});

test("a rising balloon's landing follows what is assumed, and a doubtful altitude gives a reason", async ({ page }) => {
  await showAscent(page);
  await choose(page, "Q9HAB-11");
  const landing = page.getByRole("link", { name: "Navigate to its landing place" });
  const east = async () => Number((await landing.getAttribute("href")).split(",").pop());
  const fromHigh = await east();
  await click(page, "All stations");
  await limitTime(page, "From", 25);
  await choose(page, "Q9HAB-11");
  expect(await east(), "the filter's time does not change a prediction").toBe(fromHigh);
  await click(page, "All stations");
  await click(page, "Clear the filter");
  await choose(page, "Q9HAB-11");
  await page.getByLabel("Burst altitude").fill("12,000");
  await expect(chase(page)).toContainText("a burst at 12000 m");
  expect(await east()).toBeLessThan(fromHigh);
  await page.getByLabel("Fall at sea level").fill("fast");
  await page.reload();
  await expect(page.getByLabel("Fall at sea level")).toHaveValue("fast");
  await expect(page.getByRole("alert")).toHaveText("Enter 2.0 to 30.0. Meanwhile 5.0 is assumed.");

  await visit(page, "Listen");
  await importLog(page, [timed(LAUNCH_MS + 1_800_000, `Q9HAB-11>APRS:${position(49.9, 8.5, "O")}/A=000000`)]);
  await visit(page, "Map");
  await expect(chase(page)).toContainText("No landing is predicted. Its latest altitude does not fit");
  await expect(page.locator(".map .shape.landing")).toHaveCount(0);
});

test("a refused location is explained", async ({ page }) => {
  await page.goto("#/map");
  await click(page, "Show where I am");
  await expect(page.getByText("The browser gave no location")).toBeVisible();
});
