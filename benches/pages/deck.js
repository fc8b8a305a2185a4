// deck.gl moves the dots with an attribute transition, which runs on the GPU.

import { Deck, OrthographicView } from "@deck.gl/core";
import { ScatterplotLayer } from "@deck.gl/layers";

import * as dots from "./dots.js";

const colors = new Uint8Array(4 * dots.ROWS);
dots.groups.forEach((group, row) => colors.set([...dots.COLORS[group], 255 * dots.OPACITY], 4 * row));

function scatter(onStart) {
  const reach = [dots.WIDTH / 2, dots.HEIGHT / 2, 0];
  const positions = dots.randomColumn(3 * dots.ROWS).map((unit, index) => unit * reach[index % 3]);
  const attributes = { getPosition: { value: positions, size: 3 }, getFillColor: { value: colors, size: 4 } };
  return new ScatterplotLayer({
    id: "dots",
    data: { length: dots.ROWS, attributes },
    radiusUnits: "pixels",
    getRadius: dots.DIAMETER / 2,
    antialiasing: !dots.ARE_MANY,
    transitions: { getPosition: { duration: dots.DURATION_MS, onStart } },
  });
}

async function start() {
  const canvas = dots.newCanvas();
  const deck = new Deck({
    canvas,
    width: dots.WIDTH,
    height: dots.HEIGHT,
    views: new OrthographicView(),
    initialViewState: { target: [0, 0, 0], zoom: 0 },
    // Multisampling is slow without a GPU, and our page has none.
    deviceProps: { webgl: { antialias: false, preserveDrawingBuffer: true } },
  });
  await new Promise((onAfterRender, onError) => deck.setProps({ layers: [scatter()], onAfterRender, onError }));
  let drawn = 0;
  await new Promise((onStart, onError) => {
    deck.setProps({ layers: [scatter(onStart)], onAfterRender: () => drawn++, onError });
  });
  return { canvas, drawn: () => drawn };
}

window.peer = start();
