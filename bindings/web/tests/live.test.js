// `update` and `append` on a player that stays open.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { difference, folder, launch, nativePicture, openBesideModule, picture } from "./support.js";

let browser;
before(async () => (browser = await launch("canvas2d")));
after(() => browser.close());

async function mounted(context, view, rows) {
  const page = await openBesideModule(browser, context, "<link rel=icon href=data:,><p id=a style='width:640px'>");
  const story = `version = 2\ndata.file = "a.csv"\n[[step]]\nview = "${view}"`;
  await page.evaluate(
    async (options) => {
      const { mount } = await import("./vizmorph.js");
      const onSelect = (rows) => (window.rows = rows && [...rows]);
      window.player = await mount(document.getElementById("a"), { ...options, onSelect });
    },
    { story, files: { "a.csv": rows } },
  );
  return page;
}

async function assertShows(page, view, rows) {
  writeFileSync(join(folder, "all.csv"), rows);
  const shown = await picture(page);
  assert.ok(difference(shown, nativePicture(`chart all.csv --view ${view}`, 1, shown)) < 0.1);
}

test("appended rows join the chart, and updated ones replace it", async (context) => {
  const view = "bar:shop,sold";
  const page = await mounted(context, view, "shop,sold\nNorth,1\nSouth,2\n");
  await page.evaluate(() =>
    Promise.all([window.player.append([{ sold: 5, shop: "West" }]), window.player.append("shop,sold\nNorth,3")]),
  );
  await assertShows(page, view, "shop,sold\nNorth,1\nSouth,2\nWest,5\nNorth,3\n");
  await page.evaluate(() => window.player.update([{ shop: "East", sold: 7 }]));
  await assertShows(page, view, "shop,sold\nEast,7\n");
});

test("a selection takes in the new rows, and data that does not fit is rejected", async (context) => {
  const page = await mounted(context, "bar:shop,sold", "shop,sold\nNorth,9\nSouth,2\n");
  await page.locator("canvas").click({ position: { x: 200, y: 200 } });
  await page.waitForFunction(() => window.rows);
  await page.evaluate(() => window.player.append("shop,sold\nSouth,1\nNorth,1\n"));
  assert.deepEqual(await page.evaluate(() => window.rows), [0, 3]);

  const before = await picture(page);
  const refusal = (call, data) =>
    page.evaluate(([call, data]) => window.player[call](data).catch(String), [call, data]);
  assert.match(await refusal("update", [{ shop: "North", price: 1 }]), /no column named "sold"/);
  assert.match(await refusal("append", [{ a: 1 }]), /the data has "shop", "sold"/);
  assert.equal(difference(await picture(page), before), 0);
});
