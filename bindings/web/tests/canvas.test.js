// The page as a touch table.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import { PNG } from "pngjs";

import { close, difference, folder, launch, open, picture, touch } from "./support.js";

const browser = await launch("webgl2");
after(() => browser.close());

const COLORS = [
  [230, 120, 40],
  [90, 170, 220],
  [120, 200, 110],
];
const SHARES = [50, 30, 20];
const TABLET = { hasTouch: true, viewport: { width: 1180, height: 760 } };

/** Each wedge has a black L as its label. */
function drawPie() {
  const pie = new PNG({ width: 600, height: 400 });
  for (let index = 0; index < 600 * 400; index += 1) {
    const [x, y] = [index % 600, Math.floor(index / 600)];
    const percent = ((Math.atan2(x - 299.5, 199.5 - y) / Math.PI) * 50 + 100) % 100;
    const inLetter = (left, top) =>
      x >= left && x < left + 14 && y >= top && y < top + 20 && (x < left + 4 || y >= top + 16);
    const wedge = Math.hypot(x - 299.5, y - 199.5) > 150 ? [255, 255, 255] : COLORS[(percent > 50) + (percent > 80)];
    pie.data.set(
      [...(inLetter(380, 190) || inLetter(230, 250) || inLetter(240, 120) ? [0, 0, 0] : wedge), 255],
      4 * index,
    );
  }
  writeFileSync(join(folder, "pie.png"), PNG.sync.write(pie));
}
drawPie();

function places({ width, height, data }, test) {
  const all = Array.from({ length: width * height }, (_, index) => index);
  const found = all.filter((index) => data[4 * index + 3] > 200 && test(data.subarray(4 * index, 4 * index + 3)));
  return found.map((index) => [index % width, Math.floor(index / width)]);
}

const near = (color) => (pixel) => color.every((channel, at) => Math.abs(channel - pixel[at]) < 6);
const isDark = (pixel) => pixel.every((channel) => channel < 70);
const span = (points, axis) => points.reduce(([a, b], at) => [Math.min(a, at[axis]), Math.max(b, at[axis])], [1e9, 0]);

function assertLabelledBars(image, leftmost = 0) {
  // The soft edge of a handle may have a bar's colour, but not for long.
  const isSolid = ([x], index, all) => x >= leftmost && all[index + 8]?.[0] === x + 8;
  const bars = COLORS.map((color) => places(image, near(color)).filter(isSolid));
  const [top, baseline] = span(bars[0], 1);
  for (const [index, bar] of bars.entries()) {
    const [[left, right], [head, foot]] = [span(bar, 0), span(bar, 1)];
    assert.ok(Math.abs(foot - baseline) <= 1 && Math.abs((50 * (foot - head)) / (baseline - top) - SHARES[index]) < 1);
    const label = places(image, isDark).filter(([x, y]) => x > left && x < right && y > foot + 4 && y < foot + 40);
    assert.ok(label.length > 20);
  }
}

/** The first chip: nothing else is dark for 60 pixels on end. */
async function tapChip(page) {
  const dark = places(await picture(page), isDark);
  const starts = dark.filter(([x, y], index) => dark[index + 60]?.[0] === x + 60 && dark[index + 60][1] === y);
  const [x, y] = starts.reduce((leftmost, own) => (own[0] < leftmost[0] ? own : leftmost));
  await touch(page, [[x + 20, y]]);
}

const button = (page, name) => page.getByRole("button", { name, exact: true });

async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return readFileSync(await download.path());
}

async function reload(page) {
  await page.waitForTimeout(1500);
  await page.reload();
  await page.evaluate(async () => void (window.player = await vizmorph.ready));
}

const hasBars = async (page) => !(await button(page, "Save").isDisabled());

test("two taps turn a pie into labelled bars, which are saved, copied, and kept through a reload", async () => {
  const page = await open(browser, "transmogrify pie.png", TABLET);
  const plain = await picture(page);
  assert.ok(places(plain, near(COLORS[0])).length > 70_000, "the picture opens large, and alone");
  await touch(page, [[560, 480]]);
  await tapChip(page);
  assertLabelledBars(await picture(page), 610);

  assertLabelledBars(PNG.sync.read(await downloaded(page, () => button(page, "Save").tap())));
  const rows = (await downloaded(page, () => tapChip(page))).toString().trim().split("\n").slice(1);
  assert.deepEqual(
    rows.map((row) => Math.round(row.split(",")[2])),
    SHARES,
  );
  await page.keyboard.press("Escape");
  await button(page, "Reset").tap();
  await button(page, "Keep working").tap();
  await reload(page);
  assertLabelledBars(await picture(page), 610);

  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  const before = await picture(page);
  await button(page, "Copy").tap();
  await page.waitForFunction(async () => (await navigator.clipboard.read())[0]?.types.includes("image/png"));
  await page.waitForTimeout(500);
  await button(page, "Paste").tap();
  await button(page, "Use whole").waitFor();
  assert.ok(difference(await picture(page), before) > 1);

  await button(page, "Reset").tap();
  await button(page, "Clear").tap();
  await reload(page);
  assert.ok(difference(await picture(page), plain) < 0.05 && !(await hasBars(page)));
  await close(page);
});

test("an empty page takes a picture that is picked, dropped or pasted, and says what is none", async () => {
  const page = await open(browser, "transmogrify", TABLET);
  const pies = async (count) => {
    for (let found = 0; found !== count;) {
      const columns = new Set(places(await picture(page), near(COLORS[0])).map(([x]) => x));
      found = [...columns].filter((x) => !columns.has(x - 1)).length;
    }
  };
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Open…").tap()]);
  await chooser.setFiles(join(folder, "pie.png"));
  await pies(1);
  const hand = (type, bytes) =>
    page.evaluate(
      ([type, bytes]) => {
        const data = new DataTransfer();
        data.items.add(new File([new Uint8Array(bytes)], "own.png", { type: "image/png" }));
        const settings = { bubbles: true, dataTransfer: data, clipboardData: data };
        window.player.canvas.dispatchEvent(
          type === "drop" ? new DragEvent(type, settings) : new ClipboardEvent(type, settings),
        );
      },
      [type, [...bytes]],
    );
  await hand("drop", readFileSync(join(folder, "pie.png")));
  await pies(2);
  await hand("paste", readFileSync(join(folder, "pie.png")));
  await pies(3);
  const before = await picture(page);
  await hand("drop", Buffer.from("no picture"));
  await page.waitForTimeout(1000);
  assert.ok(difference(await picture(page), before) > 0.01, "the hint gives way to a notice");
  await pies(3);
  await close(page);
});

test("a shape has number fields, arrow keys and undo, and a wide pinch draws none", async () => {
  const page = await open(browser, "transmogrify pie.png --magnet", TABLET);
  assert.equal(await button(page, "Magnet").getAttribute("aria-pressed"), "true");
  const field = async (label) => (await picture(page)) && Number(await page.getByLabel(label).inputValue());
  await touch(page, [[560, 480]]);
  assert.ok(Math.abs((await field("Centre x")) - 300) < 0.5 && Math.abs((await field("Radius")) - 150) < 0.5);
  await page.getByLabel("Centre x").fill("310");
  await page.getByLabel("Centre x").press("Enter");
  await page.locator("canvas").focus();
  await page.waitForTimeout(1000);
  await page.keyboard.press("ArrowRight");
  assert.equal(await field("Centre x"), 311);
  await button(page, "Undo").tap();
  assert.equal(await field("Centre x"), 310);
  await button(page, "Straighten").tap();
  await picture(page);
  assert.ok(await hasBars(page));

  await button(page, "Reset").tap();
  await button(page, "Clear").tap();
  const ink = async () => places(await picture(page), near(COLORS[0])).length;
  const before = await ink();
  const path = (from, by) => [0, 1, 2, 3, 4, 5].map((step) => [from + by * step, 380]);
  await touch(page, path(270, 20), path(670, -20));
  assert.ok(Math.abs((await ink()) / before - 0.25) < 0.03);
  assert.ok(await button(page, "Delete").isDisabled());
  await close(page);
});
