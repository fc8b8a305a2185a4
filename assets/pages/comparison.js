// The script of comparison.html. One slider plays every variant, and only those in view are drawn.

import { Flipbook, connectTransport, dataOf, download, element } from "./flipbook.js";

const report = /** @type {{ duration: number, variants: { name: string, notes: string[] }[] }} */ (dataOf("report"));
const reels = /** @type {import("./flipbook.js").Reel[]} */ (dataOf("reels"));
const slider = element("slider", HTMLInputElement);
const speed = element("speed", HTMLSelectElement);
const grid = element("variants", HTMLElement);
/** @type {Set<Flipbook>} */
const inView = new Set();

function show() {
  const position = slider.valueAsNumber / Number(slider.max);
  for (const flipbook of inView) void flipbook.show(Math.round(position * flipbook.last));
}

for (const [index, reel] of reels.entries()) {
  const { name = "", notes = [] } = report.variants[index] ?? {};
  const figure = grid.appendChild(document.createElement("figure"));
  const canvas = figure.appendChild(Object.assign(document.createElement("canvas"), { role: "img", ariaLabel: name }));
  const remarks = notes.map((textContent) => Object.assign(document.createElement("small"), { textContent }));
  figure.appendChild(document.createElement("figcaption")).append(name, ...remarks);
  const flipbook = new Flipbook(canvas, reel);
  new IntersectionObserver((entries) => {
    if (entries.at(-1)?.isIntersecting) inView.add(flipbook);
    else inView.delete(flipbook);
    show();
  }).observe(canvas);
}
// Four variants stand two by two.
if (reels.length === 4) grid.style.setProperty("--least", "max(420px, 40%)");
if (reels.length > 4) grid.style.setProperty("--least", "340px");

const stepsASecond = () => (Number(slider.max) / report.duration) * Number(speed.value);
connectTransport(element("play", HTMLButtonElement), slider, stepsASecond, show);
element("save", HTMLButtonElement).onclick = () => {
  download("comparison.json", "application/json", JSON.stringify(report, null, 2));
};
