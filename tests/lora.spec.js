import { click, expect, importLog, pick, rows, test } from "./support/index.js";

const HEX = "LoRa frame, in hexadecimal";

test("a heard packet becomes a frame, with its losses, its working and its airtime", async ({ page }) => {
  await page.goto(".");
  await importLog(page, ["ON4AA-9>APRS,HILL*,WIDE2-1:!4930.00N/07245.00W>088/036 <b>Hi</b>"]);
  await rows(page).first().click();
  await pick(page, "More actions", "Open in the LoRa calculator");
  await expect(page.getByRole("alert")).toContainText("the path HILL*,WIDE2-1 has no code");
  await page.getByLabel("Path").selectOption("WIDE2-1");
  await expect(page.getByLabel(HEX)).toHaveValue(/^6a 07 0f 20 94 2f 35 4c 21 21 3c 2a 65 3[78] 3e 37 50$/);
  await expect(page.getByRole("list", { name: "Losses" })).toContainText("the comment");
  await expect(page.getByText("In base 10 it is 1778847520.")).toBeVisible();
  await page.getByRole("row", { name: "Callsign" }).hover();
  await expect(page.locator(".bytes .lit b")).toHaveText(["6a", "07", "0f", "20"]);

  await expect(page.getByRole("row", { name: "APRS 434 17 0.66 s 15.8 %" })).toBeVisible();
  await click(page, "Deployed trackers");
  await expect(page.getByRole("row", { name: "APRS 434 17 1.32 s" })).toBeVisible();
  // A channel holds 45.5 such packets a minute: a 2e-th of that, and an e-th.
  await expect(page.getByRole("region", { name: "Capacity" })).toContainText(/pure [89] a minute.*slotted 17 a minute/);
});

test("pasted hex of either format is read, rejected or sent to the map", async ({ page }) => {
  await page.goto("#/lora");
  await page.getByLabel(HEX).fill(`3CFF01${Buffer.from("N0CALL>APLRT1:><img src=x>").toString("hex")}`);
  await expect(page.getByRole("heading", { name: "in the legacy format" })).toBeVisible();
  await expect(page.getByLabel("APRS packet")).toHaveValue("N0CALL>APLRT1:><img src=x>");
  await expect(page.locator("main img")).toHaveCount(0);

  const frame = "0x63, 0x59, 0x67, 0x39, 0x00, 2F354C21213C2A65373E3750";
  await page.getByLabel(HEX).fill(`${frame} 21`);
  await expect(page.getByRole("alert")).toContainText("it has 18 bytes");
  await page.getByLabel(HEX).fill(frame);
  await expect(page.getByLabel("Passed on")).toHaveText("N0CALL>APZSTU:!/5L!!<*e7>7PG");
  await click(page, "Add to the map");
  await expect(page.locator(".map").getByTitle("N0CALL")).toBeVisible();
});
