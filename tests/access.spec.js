import { seriousViolations } from "./support/axe.js";
import { click, expect, rows, test } from "./support/index.js";
import { tour, VIEWS } from "./support/views.js";

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 740 }, hasTouch: true });

  for (const colorScheme of ["light", "dark"]) {
    test(`every screen fits, has its icons and passes axe in the ${colorScheme} theme`, async ({ page }) => {
      test.slow();
      await page.emulateMedia({ colorScheme });
      await tour(page, VIEWS, async (link) => {
        expect.soft(await seriousViolations(page), link).toEqual([]);
        const blankIcons = await page.locator("#app use").evaluateAll((all) => all.filter((use) => use.closest(".symbol").checkVisibility() && !use.getBBox().width).map((use) => use.href.baseVal));
        expect.soft(blankIcons, link).toEqual([]);
        expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), link).toBe(360);
      });
    });
  }
});

test("on a small phone, the first packet shows without scrolling", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await page.goto(".");
  await click(page, "Play a demo");
  const [row, bar] = [await rows(page).first().boundingBox(), await page.getByRole("navigation").boundingBox()];
  expect(row.y + row.height).toBeLessThan(bar.y);
});

test("the keyboard alone gets from the demo to a packet's bits", async ({ page }) => {
  async function press(target) {
    await target.waitFor();
    for (let tabs = 0; !(await target.evaluate((element) => element === document.activeElement)); tabs++) {
      expect(tabs).toBeLessThan(80);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
  }
  await page.goto(".");
  await press(page.getByRole("button", { name: "Play a demo" }));
  await press(rows(page).filter({ hasText: "Hilltop" }).getByRole("button"));
  await press(page.getByRole("button", { name: "See the signal" }));
  await press(page.getByRole("button", { name: "Latitude" }));
  await expect(page.locator(".readout")).toContainText("34 39 31 36");
  await press(page.getByRole("link", { name: "Map" }));
  await press(page.locator(".map").getByTitle("Q1DIGI"));
  await expect(page.getByRole("heading", { name: "Q1DIGI" })).toBeVisible();
});

test("for those who ask for less motion, the waterfall stands still until they start it", async ({ page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.goto(".");
  const picture = () => page.getByRole("img", { name: "Waterfall" }).evaluate((canvas) => canvas.toDataURL());
  await click(page, "Play a demo");
  await expect(rows(page).first()).toBeVisible();
  const still = await picture();
  await expect(rows(page).nth(1)).toBeVisible();
  expect(await picture()).toBe(still);
  await click(page, "Pause the waterfall");
  await expect.poll(picture).not.toBe(still);
});
