// Exported SVG, as a browser shows it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { PNG } from "pngjs";

import { difference, folder, launch, vizmorph } from "./support.js";

function figure(scene) {
  vizmorph(`${scene} --size 480x300 -o figure.svg`);
  return readFileSync(join(folder, "figure.svg"), "utf8");
}

test("an inline figure looks the same when another is in the page", async (context) => {
  const first = figure("chart demo:cars --view bar:Origin --title Jumping");
  const second = figure("chart demo:penguins --view pie:Species");
  const browser = await launch("none");
  context.after(() => browser.close());
  const page = await browser.newPage();
  const pictureOfFirst = async (html) => {
    await page.setContent(html);
    await page.evaluate(() => Promise.all([...document.fonts].map((font) => font.load())));
    return PNG.sync.read(await page.screenshot({ clip: { x: 8, y: 8, width: 480, height: 300 } }));
  };

  const alone = await pictureOfFirst(first);
  assert.equal(difference(await pictureOfFirst(first + second), alone), 0);
  // The figure's own fonts are what drew it.
  assert.ok(difference(await pictureOfFirst(first.replace(/<style>.*<\/style>/s, "")), alone) > 0.1);
});
