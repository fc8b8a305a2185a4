// The page round the canvas, as the browser composes it, on a desktop and on a phone.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { PHONE, crop, pixelsWhere, screenshot } from "./reader.js";
import { close, difference, folder, launch, newTab, open, picture, vizmorph } from "./support.js";

const browser = await launch("canvas2d");
after(() => browser.close());

/** The screenshot must show all that the canvas holds above the caption. */
async function assertUncovered(page, least = 0) {
  const drawn = await picture(page);
  const top = Math.floor((await page.locator(".vizmorph-caption").boundingBox()).y);
  assert.ok(top >= least, `the chart is ${top} high`);
  const [seen, wanted] = [await screenshot(page), drawn].map((image) => crop(image, 2, 2, drawn.width - 4, top - 2));
  assert.equal(difference(seen, wanted), 0);
  return { drawn, top };
}

test("with no GPU, the top of the chart is not blank", async (context) => {
  for (const backend of ["canvas2d", "webgl2"]) {
    const other = await launch(backend);
    context.after(() => other.close());
    const page = await open(other, "play demo:tour");
    await assertUncovered(page, 400);
    await close(page);
  }
});

test("on a phone, a long caption fits under the x axis, and a tap does not move the chart", async () => {
  const long =
    "Heavier cars use much more fuel, whichever country they come from. The lightest of them go four times as far " +
    "on a gallon as the heaviest do, and nearly all of those are Japanese or European.";
  const step = (caption) => `[[step]]\nview = "scatter:Weight,MPG"\ncaption = "${caption}"\n`;
  writeFileSync(join(folder, "long.toml"), `version = 3\ndata.file = "demo:cars"\n${step(long)}${step("Short.")}`);
  const page = await open(browser, "play long.toml", { ...PHONE, reducedMotion: "reduce" });
  const { drawn, top } = await assertUncovered(page, 380);
  const inked = (image) => pixelsWhere(image, (red) => red < 128).map(([, y]) => y);
  // The x axis's title is the last text of the chart. The drawn caption starts lower, after an empty strip.
  assert.ok(inked(drawn).some((y) => y < top && y > top - 40));
  assert.ok(!inked(drawn).some((y) => Math.abs(y - top) < 3));
  const text = await page.locator(".vizmorph-caption").evaluate((caption) => ({
    isWhole: caption.scrollHeight <= caption.clientHeight,
    size: getComputedStyle(caption).fontSize,
  }));
  assert.deepEqual(text, { isWhole: true, size: "17px" });

  await page.keyboard.press("ArrowRight");
  const before = await picture(page);
  await page.touchscreen.tap(370, 100);
  assert.equal(difference(await picture(page), before), 0);
  await close(page);
});

test("on a phone, a page of frames has a slider that a finger can use", async () => {
  vizmorph("morph demo:cars --from splom --to parallel --duration 0.2 --size 480x270 -o frames.html");
  const page = await newTab(browser, PHONE);
  await page.goto(pathToFileURL(join(folder, "frames.html")).href);
  const { x, y, width, height } = await page.getByRole("slider").boundingBox();
  assert.ok(width > 300 && height >= 40, `${width} by ${height}`);
  const first = await screenshot(page);
  await page.touchscreen.tap(x + width - 5, y + height / 2);
  await page.waitForFunction(() => document.querySelector("input").value === document.querySelector("input").max);
  assert.ok(difference(await screenshot(page), first) > 0.5);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
  await close(page);
});

test("Previous leaves a step at the very end, and while its caption fades", async () => {
  const page = await open(browser, "play demo:tour", { reducedMotion: "reduce" });
  const stops = await page.evaluate(() => window.player.stops);
  const previous = async () => {
    await page.getByRole("button", { name: "Previous step" }).click();
    return page.evaluate(() => window.player.position);
  };
  await page.keyboard.press("End");
  assert.equal(await previous(), stops.at(-2));
  await page.evaluate(async (position) => {
    while (window.player.step > 1) await vizmorph.seek((position -= 0.004));
  }, stops[2]);
  assert.equal(await previous(), 0);
  await close(page);
});

test("zoomed bars leave no numbers of the bars that are out of view", async () => {
  const rows = Array.from({ length: 20 }, (_, bar) => `g${10 + bar},${bar >= 7 && bar < 13 ? 1 : 5e9 + bar * 2e8}`);
  writeFileSync(join(folder, "sums.csv"), ["group,sum", ...rows].join("\n"));
  const page = await open(browser, "chart sums.csv --view bar:group,sum --number-format sum=,.0f --hide grid");
  await page.mouse.move(530, 150);
  for (let press = 0; press < 4; press++) await page.keyboard.press("+");
  await page.mouse.move(530, 587);
  const zoomed = await picture(page);
  // Only short bars are in view, so the upper part of the plot is empty.
  assert.deepEqual(
    pixelsWhere(crop(zoomed, 110, 70, 850, 330), (red) => red < 200),
    [],
  );
  await close(page);
});

test("a page without a title is called after what it shows", () => {
  const titles = {
    "chart demo:cars --view scatter:Weight,MPG --name MPG=<Miles> --interactive": "Scatterplot: Weight, &lt;Miles&gt;",
    "morph demo:cars --from bar:Origin --to pie:Origin --duration 0.1": "Bar chart → Pie chart: Origin",
    "play demo:nations --duration 0.1": "The world in 1955",
    "pixelplex demo:cars --columns MPG,Weight --duration 0.1": "Sampled chart: MPG, Weight",
  };
  for (const [scene, title] of Object.entries(titles)) {
    vizmorph(`${scene} --size 320x180 -o named.html`);
    assert.equal(/<title>(.*?)<\/title>/.exec(readFileSync(join(folder, "named.html"), "utf8"))[1], title);
  }
});
