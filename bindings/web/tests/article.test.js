// A page among other things: in an article, behind a link, and beside other charts.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import {
  close,
  difference,
  folder,
  launch,
  newTab,
  open,
  openBesideModule,
  picture,
  touch,
  vizmorph,
} from "./support.js";

const browser = await launch("webgl2");
after(() => browser.close());

async function article() {
  vizmorph("chart demo:cars --view scatter:Weight,MPG --interactive -o chart.html");
  const frame = "<iframe src=chart.html width=900 height=500></iframe>";
  writeFileSync(
    join(folder, "article.html"),
    `<!doctype html><link rel=icon href=data:,>${frame}<p style=height:3000px>`,
  );
  const page = await newTab(browser, { hasTouch: true });
  await page.goto(pathToFileURL(join(folder, "article.html")).href);
  const chart = page.frames()[1];
  await chart.evaluate(async () => void (window.player = await vizmorph.ready));
  return { page, chart };
}

test("in an article, the wheel scrolls past the chart, and zooms with Ctrl", async () => {
  const { page, chart } = await article();
  await page.mouse.move(700, 150);
  const plain = await picture(chart);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -200);
  await page.keyboard.up("Control");
  await chart.getByRole("button", { name: "Undo", disabled: false }).waitFor();
  assert.ok(difference(await picture(chart), plain) > 0.5);
  assert.equal(await page.evaluate(() => window.scrollY), 0);
  await page.mouse.wheel(0, 100);
  await page.waitForFunction(() => window.scrollY > 50);
  assert.match(await chart.textContent(".vizmorph-hint"), /Ctrl/);
  await close(page);
});

test("in an article, one finger scrolls unless it selects, and two zoom", async () => {
  const { page, chart } = await article();
  const path = ([x, y], [across, down]) => [0, 1, 2, 3, 4, 5].map((step) => [x + across * step, y + down * step]);
  const plain = await picture(chart);
  await touch(page, path([400, 220], [-20, -10]), path([500, 260], [20, 10]));
  assert.ok(difference(await picture(chart), plain) > 0.5);
  await chart.evaluate(() => window.player.setTool("box"));
  await picture(chart);
  await touch(page, path([200, 380], [80, -50]));
  await chart.waitForFunction(() => window.player.selection()?.length > 0);
  assert.equal(await page.evaluate(() => window.scrollY), 0);
  await chart.evaluate(() => window.player.setTool("pan"));
  await picture(chart);
  await touch(page, path([800, 380], [0, -40]));
  await page.waitForFunction(() => window.scrollY > 50);
  assert.match(await chart.textContent(".vizmorph-hint"), /two fingers/);
  await close(page);
});

test("a link opens a step, and the keys work after a click on a control", async () => {
  const page = await open(browser, "play demo:tour", { reducedMotion: "reduce" });
  const atStep = (step) => page.waitForFunction((step) => window.player.step === step, step);
  await page.goto(`${page.url()}#step=3`);
  await atStep(2);
  await page.reload();
  assert.equal(await page.evaluate(async () => (window.player = await vizmorph.ready).step), 2);

  await page.getByRole("button", { name: "Next step" }).click();
  await atStep(3);
  await page.keyboard.press("Space");
  assert.deepEqual(await page.evaluate(() => [window.player.playing, window.player.step]), [true, 3]);
  await page.getByLabel("Position").click({ position: { x: 3, y: 22 } });
  await atStep(0);
  await page.keyboard.press("ArrowRight");
  assert.equal(await page.evaluate(() => window.player.step), 1);
  await close(page);
});

test("a destroyed player gives up its context, so that others live on", async (context) => {
  const page = await openBesideModule(browser, context, "<link rel=icon href=data:,><p style=width:200px>");
  const isLost = await page.evaluate(async () => {
    const { mount } = await import("./vizmorph.js");
    const story = 'version = 3\ndata.file = "demo:cars"\nstep = [{ view = "bar:Origin" }]';
    const players = [await mount(document.querySelector("p"), { story })];
    while (players.length < 18) {
      players.push(await mount(document.querySelector("p"), { story }));
      players.at(-1).destroy();
    }
    return players.map((player) => player.canvas.getContext("webgl2").isContextLost());
  });
  assert.deepEqual(isLost, [false, ...Array(17).fill(true)]);
  await page.close();
});
