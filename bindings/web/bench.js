// Times an interactive page in headless Chromium: `node bench.js PAGE webgl2|webgpu first|frame`. Prints milliseconds.
// Each frame ends with its pixels in memory, as Vizzu's do in benches/vizzu.html.

import { pathToFileURL } from "node:url";

import { launch, newTab } from "./tests/support.js";

const [file, backend, measure] = process.argv.slice(2);
const browser = await launch(backend);
const page = await newTab(browser, { viewport: { width: 1280, height: 768 } });
await page.goto(pathToFileURL(file).href);
const report = await page.evaluate(async (measure) => {
  const player = await vizmorph.ready;
  if (measure === "first") return { backend: player.backend, time: performance.now() };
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
  return { backend: player.backend, time: times.slice(1).sort((a, b) => a - b)[10] };
}, measure);
await browser.close();
if (report.backend !== backend) throw new Error(`it drew with ${report.backend}`);
console.log(report.time);
