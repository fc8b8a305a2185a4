// The layout in which scrolling the text plays the steps.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import { PHONE, crop, numbers, restingOffset, screenshot, scrollPage } from "./reader.js";
import {
  ROOT,
  close,
  difference,
  folder,
  launch,
  open,
  openBesideModule,
  picture,
  touch,
  vizmorph,
} from "./support.js";

const browser = await launch("canvas2d");
after(() => browser.close());

const TOUR = "play demo:tour --page-layout scroll";
const boxesOf = (page, step) =>
  Promise.all([page.locator("canvas").boundingBox(), page.locator(".vizmorph-card").nth(step).boundingBox()]);

for (const [device, settings] of Object.entries({ desktop: {}, phone: PHONE })) {
  test(`on a ${device}, each card brings its step, and rests clear of the chart`, async () => {
    const page = await open(browser, TOUR, settings);
    const stops = await page.evaluate(() => window.player.stops);
    const { width, height } = page.viewportSize();
    for (const step of [1, 5, 2, 0]) {
      assert.equal(await scrollPage(page, (await restingOffset(page, step)) + 0.22 * height), stops[step]);
      const [chart, card] = await boxesOf(page, step);
      assert.ok(chart.y >= -80 && chart.y < 20 && chart.height > 0.6 * height, JSON.stringify(chart));
      assert.ok(card.y > 0 && card.y + card.height < height);
      assert.ok(device === "phone" ? card.y >= chart.y + chart.height : card.x + card.width <= chart.x);
    }
    const [{ x, y }] = await boxesOf(page, 0);
    const drawn = await picture(page);
    assert.equal(difference(crop(await screenshot(page), x, y, drawn.width, drawn.height), drawn), 0);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);

    const between = await scrollPage(page, (await restingOffset(page, 1)) - 0.2 * height);
    assert.ok(between > 0 && between < stops[1], String(between));
    await close(page);
  });
}

test("the wheel and a finger scroll over the chart, and a selection lasts while its step does", async () => {
  const page = await open(browser, TOUR, PHONE);
  await touch(
    page,
    [400, 340, 280, 220].map((y) => [200, y]),
  );
  await page.waitForFunction(() => scrollY > 100);
  await page.reload();
  await page.evaluate(async () => void (window.player = await vizmorph.ready));
  const rest = (await restingOffset(page, 2)) + 100;
  await scrollPage(page, rest);
  await page.touchscreen.tap(150, 300);
  await page.waitForFunction(() => window.player.selection()?.length > 0);
  await scrollPage(page, rest + 60);
  assert.ok(await page.evaluate(() => window.player.selection()?.length > 0));
  await page.mouse.move(200, 200);
  await page.mouse.wheel(0, 700);
  await page.waitForFunction(() => window.player.step === 3 && !window.player.selection());
  await close(page);
});

test("a link and the keys scroll the text, and with reduced motion steps change at once", async () => {
  const page = await open(browser, TOUR, { reducedMotion: "reduce" });
  const stops = await page.evaluate(() => window.player.stops);
  const assertAt = async (step) => {
    await picture(page);
    const [, card] = await boxesOf(page, step);
    assert.ok(Math.abs(card.y - 0.36 * 588) < 2, `the card of step ${step} is at ${card.y}`);
    assert.equal(await page.evaluate(() => window.player.position), stops[step]);
  };
  await page.goto(`${page.url()}#step=4`);
  await page.waitForFunction(() => scrollY > 0);
  await assertAt(3);
  await page.keyboard.press("ArrowLeft");
  await assertAt(2);
  const rest = await restingOffset(page, 1);
  assert.deepEqual([await scrollPage(page, rest - 30), await scrollPage(page, rest - 240)], [stops[1], 0]);
  await close(page);
});

test("a story asks for it, and its text stays text", async () => {
  const text = '</script><img src=x onerror="window.taken=1"> & @@layout@@';
  writeFileSync(join(folder, "tags.csv"), `n,<b>kind</b>\n1,<img src=x>\n2,plain\n`);
  const story = `version = 3\ndata.file = "tags.csv"\nplayback.page-layout = "scroll"
    step = [{ view = "bar:<b>kind</b>,n", caption = '${text}' }]`;
  writeFileSync(join(folder, "tags.toml"), story);
  const page = await open(browser, "play tags.toml");
  assert.equal(await page.innerText(".vizmorph-card"), text);
  const { header, rows } = await numbers(page, "Bar chart");
  assert.deepEqual([header[0], rows.map(([label]) => label).sort()], ["<b>kind</b>", ["<img src=x>", "plain"]]);
  assert.equal(await page.locator("#player :is(img, b)").count(), 0);
  await close(page);
  assert.match(vizmorph("play tags.toml -o tags.png"), /--page-layout has no effect without --interactive/);
});

test("the module lays out an article in a box that scrolls, and takes it away again", async (context) => {
  const html = "<link rel=icon href=data:,><div style='height:100vh;overflow:auto'><h1>Cars</h1><main></main></div>";
  const page = await openBesideModule(browser, context, html);
  const mount = (options) =>
    page.evaluate(async (options) => {
      const { mount } = await import("./vizmorph.js");
      window.player?.destroy();
      window.player = await mount(document.querySelector("main"), options);
      return document.querySelectorAll("section").length;
    }, options);
  const story = readFileSync(join(ROOT, "stories/tour.toml"), "utf8");
  const asking = `${story}\n[playback]\npage-layout = "scroll"`;
  assert.deepEqual([await mount({ story: asking }), await mount({ story: asking, layout: "slides" })], [6, 0]);
  assert.equal(await mount({ story, layout: "scroll" }), 6);
  await page.mouse.move(600, 300);
  await page.mouse.wheel(0, 700);
  await page.waitForFunction(() => window.player.step === 1);
  await page.evaluate(() => window.player.seek(window.player.stops[4]));
  const [, card] = await boxesOf(page, 4);
  assert.ok(card.y > 150 && card.y < 300, String(card.y));

  await assert.rejects(mount({ story, layout: "sideways" }), /give "slides", or "scroll"/);
  assert.equal(await page.innerHTML("main"), "");
  await page.close();
});
