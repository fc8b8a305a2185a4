// Times a page in headless Chromium: `node bench.js PAGE BROWSER MEASURE [SCREENSHOT.png]`. Prints milliseconds.
//
// BROWSER is `canvas2d` for one with no GPU, or `webgl2` or `webgpu` for one with SwiftShader. The player chooses what
// it draws with, as it does for a reader. MEASURE is one of `MEASURES`.

import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";

import { launch } from "./tests/support.js";

/** A page that has not been timed after so many milliseconds is given up on, and its time is `Infinity`. */
const PATIENCE = 60_000;

/** Each runs in the page. */
const MEASURES = {
  /** The time until the first frame. */
  async first() {
    await vizmorph.ready;
    return performance.now();
  },

  /** The median frame that ends with its pixels in memory, as Vizzu's do in benches/vizzu.html. */
  async frame() {
    const player = await vizmorph.ready;
    const pen = new OffscreenCanvas(1280, 720).getContext("2d", { willReadFrequently: true });
    const times = [];
    let last;
    for (let frame = 0; frame <= 21; frame++) {
      const start = performance.now();
      const shown = player.seek(0.2 + (0.6 * frame) / 21);
      pen.drawImage(player.canvas, 0, 0);
      const pixels = pen.getImageData(0, 0, 1280, 720).data;
      times.push(performance.now() - start);
      if (last && pixels.every((value, at) => value === last[at])) throw new Error("a frame was drawn twice");
      last = pixels;
      await shown;
    }
    return times.slice(1).sort((a, b) => a - b)[10];
  },

  /** The mean time from frame to frame as the page plays, which is what a reader sees. */
  async playing() {
    const player = await vizmorph.ready;
    // The first frame of a move places every row. That is left out, as a peer's uploads are.
    await player.seek(0.5);
    await player.seek(0);
    player.play();
    const times = [];
    while (player.playing) times.push(await new Promise(requestAnimationFrame));
    return (times.at(-1) - times[1]) / (times.length - 2);
  },

  /** The same for a bare 2D canvas of that size, filled in each frame. */
  async filling() {
    await vizmorph.ready;
    const bare = Object.assign(document.createElement("canvas"), { width: 1280, height: 720 }).getContext("2d");
    document.body.replaceChildren(bare.canvas);
    const times = [];
    while (times.length < 120) {
      times.push(await new Promise(requestAnimationFrame));
      bare.fillStyle = `hsl(${times.length} 50% 50%)`;
      bare.fillRect(0, 0, 1280, 720);
    }
    return (times.at(-1) - times[1]) / (times.length - 2);
  },

  /** The same for a page of benches/pages, over four seconds or more. Loading and uploading the dots are not timed. */
  async peer() {
    const { canvas, drawn } = await window.peer;
    const pen = new OffscreenCanvas(1280, 720).getContext("2d", { willReadFrequently: true });
    // WebGL queues frames. Reading the pixels waits for them, so that the span holds just the frames that it counts.
    const checkpoint = async (isDue) => {
      while (!isDue()) await new Promise(requestAnimationFrame);
      pen.reset();
      pen.drawImage(canvas, 0, 0);
      return { pixels: pen.getImageData(0, 0, 1280, 720).data, frames: drawn(), time: performance.now() };
    };
    const earlier = drawn();
    const start = await checkpoint(() => drawn() > earlier);
    const end = await checkpoint(() => drawn() > start.frames && performance.now() > start.time + 4000);
    if (end.pixels.every((value, at) => value === start.pixels[at])) throw new Error("the peer's dots did not move");
    return (end.time - start.time) / (end.frames - start.frames);
  },
};

const [file, kind, measure, screenshot] = process.argv.slice(2);
const browser = await launch(kind);
const page = await browser.newPage({ viewport: { width: 1280, height: 768 } });
await page.goto(pathToFileURL(file).href);
const time = await Promise.race([page.evaluate(MEASURES[measure]), sleep(PATIENCE, Infinity)]);
if (screenshot) await page.screenshot({ path: screenshot, timeout: PATIENCE });
// Exiting ends the browser at once. Closing it would wait for a peer that may be stuck in a frame.
process.stdout.write(`${time}\n`, () => process.exit());
