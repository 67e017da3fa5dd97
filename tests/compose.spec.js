import { click, expect, test, visit } from "./support/index.js";

const text = (page) => page.getByLabel("TNC2 text");
const box = (page, name) => page.getByLabel(name, { exact: true });

test.beforeEach(({ page }) => page.goto("#/compose"));

test("a form makes a packet in each format, and remembers the callsign", async ({ page }) => {
  await box(page, "Your callsign").fill("n0call-9");
  await box(page, "Position").fill("48,99995 2,5");
  await box(page, "Usual paths").selectOption("Home");
  await page.getByRole("button", { name: "house…" }).click();
  await click(page, "bicycle");
  await expect(text(page)).toHaveValue("N0CALL-9>APZSTU,WIDE2-1:!4900.00N/00230.00Eb");
  await page.getByRole("button", { name: "Mic-E" }).click();
  await expect(text(page)).toHaveValue(/^N0CALL-9>TYPPP0,WIDE2-1:`/);
  await page.reload();
  await expect(box(page, "Your callsign")).toHaveValue("N0CALL-9");
});

test("editing the text fills the form, and a bad value is refused by name", async ({ page }) => {
  await text(page).fill("N0CALL>APRS:!4903.50N/07201.75W_220/004g005t077h50");
  await expect(box(page, "Temperature (°C)")).toHaveValue("25");
  await box(page, "Humidity (%)").fill("150");
  await expect(box(page, "Humidity (%)")).toHaveAttribute("aria-description", /Humidity must be from 1 to 100 %/);
  await expect(text(page)).toHaveValue("");
  await expect(page.getByRole("button", { name: "Play", exact: true })).toBeDisabled();
});

test("values are taken as people type them, and an odd one is questioned", async ({ page }) => {
  await box(page, "Type").selectOption("Weather");
  for (const [name, value] of [["Time (UTC)", "14:30"], ["Wind direction (°)", "NW"], ["Humidity (%)", "55%"], ["Pressure (hPa)", "29.92"]]) {
    await box(page, name).fill(value);
  }
  await expect(text(page)).toHaveValue(/\d\d1430z.*_315\/.*h55b00299/);
  await expect(page.getByRole("region", { name: "Result" })).toContainText("If that is inches of mercury, type 1013.");
});

test("an unfinished form is still there after a look at another screen", async ({ page }) => {
  await box(page, "Position").fill("48,9 north");
  await visit(page, "Listen");
  await visit(page, "Compose");
  await expect(box(page, "Position")).toHaveValue("48,9 north");
});

test("a position comes from the browser or from a click on the map", async ({ page, context }) => {
  await context.grantPermissions(["geolocation"]);
  await context.setGeolocation({ latitude: -33.5, longitude: 151.25 });
  await click(page, "Use my location");
  await expect(text(page)).toHaveValue(/!3330\.00S\/15115\.00E/);
  await click(page, "Pick on a map");
  await expect(page.getByTitle("Here")).toBeVisible();
  await page.getByRole("application", { name: "Map" }).click({ position: { x: 120, y: 100 } });
  await expect(text(page)).toHaveValue(/!3[012]\d\d\.\d\dS\/14\d/);
});
