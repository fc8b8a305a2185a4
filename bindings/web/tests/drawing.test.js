// The three ways in which a page draws, against the CPU painter of the program, and what happens when a GPU is lost.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";

import { PNG } from "pngjs";

import { ROOT, close, difference, launch, nativePicture, open, picture } from "./support.js";

const SCATTER = "morph demo:cars --from scatter:Weight,MPG --to bar:Origin --color Origin";
const SMALL = { viewport: { width: 640, height: 448 } };
const SCENES = readFileSync(join(ROOT, "assets/verify.txt"), "utf8")
  .split("\n")
  .map((line) => /^([\d.,]+) (.*)/.exec(line))
  .filter(Boolean)
  .map(([, positions, scene]) => [scene, positions.split(",").map(Number)]);

/** In a page, notes which of the calls that tell the paths apart have been made. */
function noteCalls() {
  window.calls = new Set();
  const watched = [
    [window.GPUComputePassEncoder, "dispatchWorkgroups", "compute"],
    [window.GPURenderPassEncoder, "draw", "instances"],
    [window.WebGL2RenderingContext, "drawArraysInstanced", "instances"],
    [window.CanvasRenderingContext2D, "putImageData", "pixels"],
  ];
  for (const [owner, method, name] of watched.filter(([owner]) => owner)) {
    const original = owner.prototype[method];
    owner.prototype[method] = function (...values) {
      // A painted frame is copied as a single instance.
      if (name !== "instances" || values[method === "draw" ? 1 : 3] > 1) window.calls.add(name);
      return original.apply(this, values);
    };
  }
}

const references = new Map();

/** The program's picture. A page frames a canvas in its own way, so for that it is the first page's, which is painted. */
function reference(scene, at, shown) {
  const key = `${scene} ${at}`;
  if (!references.has(key))
    references.set(key, scene.startsWith("transmogrify") ? shown : nativePicture(scene, at, shown));
  return references.get(key);
}

const CALLS = { canvas2d: ["pixels"], webgpu: ["compute", "instances"], webgl2: ["instances"] };
const drawsWith = (page) => page.evaluate(() => window.player.drawsWith);

for (const [backend, expected] of Object.entries(CALLS)) {
  describe(backend, () => {
    let browser;
    before(async () => {
      browser = await launch(backend);
      browser.prelude.push(noteCalls);
    });
    after(() => browser.close());

    test("every view and every kind of mark looks as the CPU paints it", async () => {
      const calls = new Set();
      for (const [scene, positions] of SCENES) {
        const page = await open(browser, scene, SMALL);
        for (const at of positions) {
          await page.evaluate((at) => vizmorph.seek(at), at);
          const shown = await picture(page);
          const apart = difference(shown, reference(scene, at, shown));
          assert.ok(apart < 1, `${scene} at ${at}: ${apart}`);
        }
        assert.equal(await drawsWith(page), backend, scene);
        for (const call of await page.evaluate(() => [...window.calls])) calls.add(call);
        await close(page);
      }
      assert.deepEqual([...calls].sort(), expected);
    });

    if (backend === "canvas2d") return;
    test("a lost GPU leaves the chart on a 2D canvas, with the reader's work", async () => {
      const page = await open(browser, SCATTER);
      await page.getByRole("button", { name: "Box" }).click();
      await page.mouse.move(600, 70);
      await page.mouse.down();
      await page.mouse.move(900, 500, { steps: 2 });
      await page.mouse.up();
      await page.mouse.move(300, 580);
      const selected = () =>
        page.evaluate(async () => (await window.player.settled(), window.player.selection()?.length ?? 0));
      const screenshot = async () => (await picture(page), PNG.sync.read(await page.screenshot()));
      const [before, count] = [await screenshot(), await selected()];
      assert.ok(count > 20);

      await page.evaluate(() => {
        const { canvas } = window.player;
        canvas.getContext("webgpu")?.getConfiguration().device.destroy();
        canvas.getContext("webgl2")?.getExtension("WEBGL_lose_context").loseContext();
      });
      await page.waitForFunction(() => window.player.drawsWith === "canvas2d");
      assert.ok(difference(await screenshot(), before) < 0.5);
      assert.equal(await selected(), count);
      await page.keyboard.press("Control+z");
      assert.equal(await selected(), 0);
      assert.ok(difference(await screenshot(), before) > 0.5);
      page.faults = page.faults.filter((fault) => !/CONTEXT_LOST_WEBGL/.test(fault));
      await close(page);
    });
  });
}

test("a browser with no 3D at all paints too", async (context) => {
  const browser = await launch("none");
  context.after(() => browser.close());
  const page = await open(browser, SCATTER);
  const shown = await picture(page);
  assert.ok(difference(shown, nativePicture(SCATTER, 0, shown)) < 1);
  await close(page);
});
