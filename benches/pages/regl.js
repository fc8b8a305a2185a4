// regl-scatterplot moves the dots with its own transition, which runs on the GPU.

import createScatterplot from "regl-scatterplot";

import * as dots from "./dots.js";

async function start() {
  const canvas = dots.newCanvas();
  const plot = createScatterplot({
    canvas,
    width: dots.WIDTH,
    height: dots.HEIGHT,
    aspectRatio: dots.WIDTH / dots.HEIGHT,
    backgroundColor: "#ffffff",
    colorBy: "valueA",
    pointColor: dots.COLORS.map((color) => [...color.map((channel) => channel / 255), 1]),
    pointSize: dots.DIAMETER,
    opacity: dots.OPACITY,
    renderPointsAsSquares: dots.ARE_MANY,
  });
  let drawn = 0;
  plot.subscribe("drawing", () => drawn++);
  const scatter = () => ({ x: dots.randomColumn(), y: dots.randomColumn(), valueA: dots.groups });
  await plot.draw(scatter(), { zDataType: "categorical" });
  await new Promise((resolve, reject) => {
    plot.subscribe("transitionStart", resolve);
    const transition = { transition: true, transitionDuration: dots.DURATION_MS, transitionEasing: "linear" };
    plot.draw(scatter(), { zDataType: "categorical", ...transition }).catch(reject);
  });
  return { canvas, drawn: () => drawn };
}

window.peer = start();
