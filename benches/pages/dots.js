// The job of every WebGL peer: the dots of our own page in benches/web.py, which go from one scatterplot to another.
//
// A peer's script sets `window.peer` to a promise that resolves once they are moving. It gives the peer's `canvas`, and
// `drawn()`, the number of frames that it has drawn. bindings/web/bench.js times those.

export const WIDTH = 1280;
export const HEIGHT = 720;
export const ROWS = Number(document.body.dataset.rows);
/** Longer than any peer is given, so that the dots move in every frame. */
export const DURATION_MS = 120_000;
export const OPACITY = 0.7;
/** Our page draws many dots as squares two pixels wide, and few as larger circles. */
export const ARE_MANY = ROWS > 10_000;
export const DIAMETER = ARE_MANY ? 2 : 6;
export const COLORS = [
  [66, 105, 176],
  [238, 102, 119],
  [46, 139, 78],
  [204, 187, 68],
  [79, 184, 230],
  [136, 34, 85],
  [68, 170, 153],
  [51, 34, 136],
];
export const groups = Uint8Array.from({ length: ROWS }, (_, row) => row % COLORS.length);

/** Numbers spread evenly from -1 to 1. */
export function randomColumn(length = ROWS) {
  return Float32Array.from({ length }, () => 2 * Math.random() - 1);
}

export function newCanvas() {
  const canvas = Object.assign(document.createElement("canvas"), { width: WIDTH, height: HEIGHT });
  return document.body.appendChild(canvas);
}
