import { click, expect, inSettings, test, visit } from "./support/index.js";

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
  await expect(box(page, "Your callsign")).toHaveValue("n0call-9");
  await click(page, "Start over");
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
  await box(page, "Position").clear();
  await page.keyboard.type("48,9 north");
  await visit(page, "Listen");
  await visit(page, "Send");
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

test("what was typed survives another screen, a reload and a change of units, to the digit", async ({ page }) => {
  await box(page, "Position").fill("49.0012, -72.0034");
  await page.getByText("More", { exact: true }).click();
  for (const [name, value] of [["Digits to hide", "4"], ["Course (°)", "NW"], ["Speed (km/h)", "100"]]) await box(page, name).fill(value);
  const line = await text(page).inputValue();
  await visit(page, "Listen");
  await visit(page, "Send");
  await inSettings(page, (settings) => settings.getByLabel("Imperial").check());
  await expect(box(page, "Speed (mph)")).toHaveValue(/^62/);
  await page.reload();
  await inSettings(page, (settings) => settings.getByLabel("Metric").check());
  for (const [name, value] of [["Position", "49.0012, -72.0034"], ["Course (°)", "NW"], ["Speed (km/h)", "100"]]) await expect(box(page, name)).toHaveValue(value);
  await expect(text(page)).toHaveValue(line);
});

test("feet stay feet when the units change while another field has an error", async ({ page }) => {
  await inSettings(page, (settings) => settings.getByLabel("Imperial").check());
  await page.getByText("More", { exact: true }).click();
  await box(page, "Altitude (ft)").fill("1200");
  await box(page, "Position").fill("somewhere");
  await inSettings(page, (settings) => settings.getByLabel("Metric").check());
  await box(page, "Position").fill("50, 10");
  await expect(box(page, "Altitude (m)")).toHaveValue(/^36[56]/);
  await expect(text(page)).toHaveValue(/A=001200/);
});

test("a value that the packet cannot carry is remarked on, and a typed time survives a change of type", async ({ page }) => {
  await page.getByText("More", { exact: true }).click();
  await box(page, "Mic-E status").selectOption({ index: 15 });
  await box(page, "Tone (Hz)").fill("88.5");
  await box(page, "Antenna gain (dB)").fill("3");
  await expect(page.getByRole("region", { name: "Result" })).toContainText(/Mic-E status[^]*Tone[^]*Antenna gain/);
  await box(page, "Time (UTC)").fill("14:30");
  await box(page, "Type").selectOption("Object");
  await expect(box(page, "Time (UTC)")).toHaveValue("14:30");
});

test("a link opens its packet once, and the draft that it replaced can be brought back", async ({ page }) => {
  await text(page).fill("Q1ABC>APRS:>shared <b>");
  await click(page, "Copy link");
  const link = await page.getByLabel("Link").inputValue();
  await text(page).fill("Q1ABC>APRS:>my own draft");
  for (let time = 0; time < 2; time++) {
    await page.goto(link);
    await expect(text(page)).toHaveValue("Q1ABC>APRS:>shared <b>");
    await click(page, "Undo");
    await page.reload();
    await expect(text(page)).toHaveValue("Q1ABC>APRS:>my own draft");
  }
});
