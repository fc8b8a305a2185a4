// Times an interactive page in headless Chromium: `node bench.js PAGE canvas2d|webgl2|webgpu MEASURE`. Prints milliseconds.
// - `first` is the time until the first frame.
// - `frame` is a frame that ends with its pixels in memory, as Vizzu's do in benches/vizzu.html.
// - `playing` is the mean time from frame to frame as the page plays, which is what a reader sees.
// - `filling` is the same for a bare 2D canvas of that size, filled in each frame.

import { pathToFileURL } from "node:url";

import { launch, newTab } from "./tests/support.js";

const [file, backend, measure] = process.argv.slice(2);
const browser = await launch(backend);
const page = await newTab(browser, { viewport: { width: 1280, height: 768 } });
await page.goto(pathToFileURL(file).href);
const report = await page.evaluate(async (measure) => {
  const player = await vizmorph.ready;
  if (measure === "first") return { backend: player.drawsWith, time: performance.now() };
  if (measure !== "frame") {
    const bare = Object.assign(document.createElement("canvas"), { width: 1280, height: 720 }).getContext("2d");
    if (measure === "filling") document.body.replaceChildren(bare.canvas);
    else player.play();
    const times = [];
    while (measure === "filling" ? times.length < 120 : player.playing) {
      times.push(await new Promise(requestAnimationFrame));
      if (measure === "playing") continue;
      bare.fillStyle = `hsl(${times.length} 50% 50%)`;
      bare.fillRect(0, 0, 1280, 720);
    }
    return { backend: player.drawsWith, time: (times.at(-1) - times[1]) / (times.length - 2) };
  }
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
  return { backend: player.drawsWith, time: times.slice(1).sort((a, b) => a - b)[10] };
}, measure);
await browser.close();
if (report.backend !== backend) throw new Error(`it drew with ${report.backend}`);
console.log(report.time);
