// The script of frames.html.

import { Flipbook, connectTransport, dataOf, element } from "./flipbook.js";

const picture = element("picture", HTMLCanvasElement);
const frames = /** @type {import("./flipbook.js").Reel["frames"]} */ (dataOf("frames"));
const flipbook = new Flipbook(picture, { width: picture.width, height: picture.height, frames });
const slider = Object.assign(element("slider", HTMLInputElement), { max: String(flipbook.last) });
const fps = Number(element("frames", HTMLScriptElement).dataset.fps);
connectTransport(
  element("play", HTMLButtonElement),
  slider,
  () => fps,
  (frame) => void flipbook.show(frame),
);
