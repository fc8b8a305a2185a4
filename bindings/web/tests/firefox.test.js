// The main things that a page does, in Firefox. Playwright drives only its own build of that, so Puppeteer drives this one.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import puppeteer from "puppeteer-core";

import { crop, numbers, records, restingOffset, screenshot, scrollPage } from "./reader.js";
import { difference, folder, nativePicture, picture, poseAsHardware, vizmorph } from "./support.js";

// Even headless, Firefox has WebGL only with a display.
const display = spawn("Xvfb", ["-displayfd", "1", "-nolisten", "tcp"], { stdio: ["ignore", "pipe", "ignore"] });
process.on("exit", () => display.kill());
const [displayNumber] = await once(display.stdout, "data");
const places = process.env.PATH.split(delimiter);
const browser = await puppeteer.launch({
  browser: "firefox",
  executablePath: ["firefox-esr", "firefox"]
    .flatMap((name) => places.map((place) => join(place, name)))
    .find(existsSync),
  env: { ...process.env, DISPLAY: `:${String(displayNumber).trim()}` },
  extraPrefsFirefox: { "webgl.force-enabled": true },
});
after(async () => {
  await browser.close();
  display.kill();
});

/** Opens a file in a tab that is closed after the test, and must have thrown nothing by then. */
async function openFile(context, name, viewport = { width: 960, height: 588 }, hasGpu = false) {
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  context.after(async () => {
    await page.close();
    assert.deepEqual(errors, []);
  });
  if (hasGpu) await page.evaluateOnNewDocument(poseAsHardware);
  await page.setViewport(viewport);
  await page.goto(pathToFileURL(join(folder, name)).href);
  return page;
}

async function open(context, scene, viewport, hasGpu = false) {
  vizmorph(`${scene} --interactive -o page.html`);
  const page = await openFile(context, "page.html", viewport, hasGpu);
  const backend = await page.evaluate(async () => (window.player = await vizmorph.ready)?.drawsWith);
  assert.equal(backend, hasGpu ? "webgl2" : "canvas2d");
  return page;
}

test("frames match the native ones, and the whole page shows them", async (context) => {
  const scenes = Object.entries({ "play demo:tour": [0, 0.3, 0.7, 1], "pixelplex demo:cars": [0.3] });
  for (const [scene, positions, hasGpu] of scenes.flatMap((entry) => [
    [...entry, false],
    [...entry, true],
  ])) {
    const page = await open(context, scene, undefined, hasGpu);
    for (const at of positions) {
      await page.evaluate((at) => vizmorph.seek(at), at);
      const shown = await picture(page);
      const apart = difference(shown, nativePicture(scene, at, shown));
      assert.ok(apart < 1, `${scene} at ${at}: ${apart}`);
      const [seen, drawn] = [await screenshot(page), shown].map((image) => crop(image, 0, 0, 960, 470));
      assert.ok(difference(seen, drawn) < 0.01);
    }
  }
});

test("the keys and buttons step, the mouse selects, and each step has its caption and its numbers", async (context) => {
  const page = await open(context, "play demo:tour");
  const state = () =>
    page.evaluate(async () => {
      await window.player.settled();
      return [window.player.step, document.querySelector(".vizmorph-caption").textContent];
    });
  await page.keyboard.press("End");
  await page.click("[title='Previous step']");
  assert.deepEqual(await state(), [4, "Each tile grows into a line."]);
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await state(), [1, "The dots pack into bars."]);

  const fours = records("cars.csv").filter((car) => car.Cylinders === "4");
  const { rows } = await numbers(page, "Bar chart");
  const japanese = fours.filter((car) => car.Origin === "Japan");
  assert.ok(rows.some((row) => String(row) === `4,${japanese.length},Japan`));
  await page.mouse.click(310, 380);
  await page.waitForFunction(() => window.player.selection());
  assert.equal(await page.evaluate(() => window.player.selection().length), fours.length);
  await page.keyboard.press("Escape");
  await page.waitForFunction(() => !window.player.selection());
});

test("in an article, the wheel scrolls past the chart", async (context) => {
  vizmorph("chart demo:cars --view scatter:Weight,MPG --interactive -o chart.html");
  const html = "<!doctype html><iframe src=chart.html width=900 height=500></iframe><p style=height:3000px>";
  writeFileSync(join(folder, "article.html"), html);
  const page = await openFile(context, "article.html");
  const chart = page.frames()[1];
  await chart.evaluate(async () => void (await vizmorph.ready));
  await page.mouse.move(700, 150);
  await page.mouse.wheel({ deltaY: 100 });
  await page.waitForFunction(() => scrollY > 50);
  await chart.waitForFunction(() => /Ctrl/.test(document.querySelector(".vizmorph-hint").textContent));
});

test("at a phone's width, scrolling the text plays the steps", async (context) => {
  const page = await open(context, "play demo:tour --page-layout scroll", { width: 390, height: 700 });
  const stops = await page.evaluate(() => window.player.stops);
  for (const step of [2, 5, 1]) {
    assert.equal(await scrollPage(page, (await restingOffset(page, step)) + 150), stops[step]);
  }
  const drawn = await picture(page);
  assert.ok(difference(crop(await screenshot(page), 0, 0, drawn.width, drawn.height), drawn) < 0.01);
});

test("a page of frames plays to its end", async (context) => {
  const scene = "morph demo:cars --from bar:Origin --to pie:Origin";
  vizmorph(`${scene} --duration 0.4 --size 480x270 -o frames.html`);
  const page = await openFile(context, "frames.html", { width: 480, height: 400 });
  const end = nativePicture(scene, 1, { width: 480, height: 270 });
  const apart = async () => difference(crop(await screenshot(page), 0, 0, 480, 270), end);
  assert.ok((await apart()) > 5);
  await page.click("button");
  await page.waitForFunction(() => document.querySelector("button").textContent === "Play");
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  assert.ok((await apart()) < 1);
});
