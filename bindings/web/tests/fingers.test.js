// A finger cannot hover: what is left on show once it has been lifted.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { PHONE, crop, isColorful, numbers, pixelsWhere } from "./reader.js";
import { close, difference, launch, nativePicture, open, picture } from "./support.js";

const browser = await launch("canvas2d");
after(() => browser.close());

const SCATTER = "chart demo:cars --view scatter:Weight,MPG --color Origin";

async function tap(page, at) {
  await page.touchscreen.tap(...at);
  return picture(page);
}

test("a second tap on a legend's entry or on a bar leaves the chart as it was", async () => {
  const targets = {
    [SCATTER]: (plain) => pixelsWhere(plain, isColorful)[8],
    "chart demo:cars --view bar:Origin": () => [800, 400],
  };
  for (const [scene, targetIn] of Object.entries(targets)) {
    const page = await open(browser, scene, { hasTouch: true });
    const plain = await picture(page);
    assert.ok(difference(await tap(page, targetIn(plain)), plain) > 0.2);
    assert.ok(await page.evaluate(() => window.player.selection().length > 0));
    assert.equal(difference(await tap(page, targetIn(plain)), plain), 0, scene);
    await close(page);
  }
});

test("a tap that makes the legend wrap names the row that was tapped", async () => {
  const page = await open(browser, SCATTER, PHONE);
  const rowAt = (at) => page.evaluate((at) => window.player.pick(...at), at);
  const dots = pixelsWhere(await picture(page), isColorful);
  const at = dots.find(([x, y]) => x > 100 && x < 120 && y > 260);
  const row = await rowAt(at);
  const tooltipOf = (image) => crop(image, at[0] + 20, at[1] + 20, 100, 50);
  await page.mouse.move(...at);
  const hovered = await picture(page);
  await page.mouse.move(200, 699);
  assert.ok(difference(tooltipOf(await picture(page)), tooltipOf(hovered)) > 3);

  const tapped = await tap(page, at);
  assert.notEqual(await rowAt(at), row, "the rows have moved under the finger");
  assert.equal(difference(tooltipOf(tapped), tooltipOf(hovered)), 0);
  await close(page);
});

test("on a board, the details stay with the circle that is painted", async () => {
  const page = await open(browser, "explore demo:cars --view scatter:Weight,MPG", { hasTouch: true });
  const plain = await picture(page);
  const nameOf = (image) => crop(image, 720, 10, 230, 40);
  const [circle] = pixelsWhere(plain, isColorful).filter(([x, y]) => x > 220 && x < 240 && y > 270);
  const chosen = await tap(page, circle);
  assert.ok(difference(nameOf(chosen), nameOf(plain)) > 1);
  // The circles are blue, so what is red is of the palette. Another circle lies under it.
  const swatch = pixelsWhere(chosen, (red, green, blue) => red > 200 && Math.max(green, blue) < 140);
  const under = new Set(pixelsWhere(plain, isColorful).map(String));
  const painted = await tap(
    page,
    swatch.find((at) => under.has(String(at))),
  );
  assert.ok(difference(painted, chosen) > 0.1);
  assert.equal(difference(nameOf(painted), nameOf(chosen)), 0);
  await close(page);
});

test("a board's table offers other views: holding one previews it, and a tap accepts it", async () => {
  const page = await open(browser, "explore demo:cars --view table", { hasTouch: true });
  const plain = await picture(page);
  const session = await page.context().newCDPSession(page);
  const start = Date.now() / 1000;
  const card = [60, 490];
  const finger = (type, touchPoints, timestamp) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints, timestamp });
  await finger("touchStart", [{ x: card[0], y: card[1] }], start);
  await page.evaluate(() => new Promise(requestAnimationFrame));
  assert.ok(difference(await picture(page), plain) > 3, "a preview");
  await finger("touchEnd", [], start + 1);
  assert.equal(difference(await picture(page), plain), 0);
  await numbers(page, "Table");

  await finger("touchStart", [{ x: card[0], y: card[1] }], start + 2);
  await finger("touchEnd", [], start + 2.1);
  await numbers(page, "Scatterplot");
  await close(page);
});

test("a country that the reader follows stays followed as the years move, until a reset", async () => {
  const page = await open(browser, "play demo:nations", { hasTouch: true });
  const stops = await page.evaluate(() => window.player.stops);
  const [place, row] = await page.evaluate(() => {
    const places = Array.from({ length: 60 }, (_, index) => [200, 120 + 5 * index]);
    const [x, y] = places.find((at) => window.player.pick(...at) !== undefined);
    // That is the edge of a bubble's reach, which is wider for pointing than for a tap.
    return [[x, y + 6], window.player.pick(x, y + 6)];
  });
  await tap(page, place);
  const isLike = async (flags, at) => {
    const shown = await picture(page);
    const [same, other] = [flags, flags ? "" : ` --highlight ${row}`].map((flags) =>
      difference(shown, nativePicture(`play demo:nations${flags}`, at, shown)),
    );
    assert.ok(same < 0.2 && other > 2 * same, `${same} against ${other} at ${at}`);
  };
  await page.evaluate((at) => vizmorph.seek(at), stops[1] / 2);
  await isLike(` --highlight ${row}`, stops[1] / 2);
  await page.keyboard.press("ArrowRight");
  await isLike(` --highlight ${row}`, stops[1]);
  // A zoom builds the step anew, and the next seek brings the story back.
  await page.keyboard.press("+");
  await picture(page);
  await page.mouse.move(480, 10);
  await page.mouse.move(480, 585);
  await page.evaluate((at) => vizmorph.seek(at), stops[2]);
  await isLike(` --highlight ${row}`, stops[2]);
  await page.keyboard.press("Escape");
  await isLike("", stops[2]);
  await close(page);
});
