// Frames on a canvas, each a PNG of what has changed. Twin: `Flipbook` in src/export/flipbook.rs.

/** @typedef {{ left: number, top: number, isWhole: boolean, data: string }} Patch */
/** @typedef {{ width: number, height: number, frames: (Patch | null)[] }} Reel */

/** So many frames past the one on show are decoded beforehand. */
const DECODED_AHEAD = 12;

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has lost its ${id}`);
  return found;
}

/**
 * The JSON in a script element.
 * @param {string} id
 * @returns {unknown}
 */
export function dataOf(id) {
  return JSON.parse(element(id, HTMLScriptElement).text);
}

/**
 * @param {HTMLCanvasElement} canvas
 * @returns {CanvasRenderingContext2D}
 */
export function penOf(canvas) {
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("this browser cannot draw on a canvas");
  return pen;
}

/**
 * Offers text as a file to save.
 * @param {string} name
 * @param {string} type
 * @param {string} text
 */
export function download(name, type, text) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export class Flipbook {
  #pen;
  #frames;
  #shown = -1;
  #wanted = 0;
  #drawing = Promise.resolve();
  /** @type {Map<number, Promise<HTMLImageElement>>} */
  #decoded = new Map();

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Reel} reel
   */
  constructor(canvas, { width, height, frames }) {
    this.#pen = penOf(Object.assign(canvas, { width, height }));
    this.#frames = frames;
    this.last = frames.length - 1;
    /** How many different frames it has shown. A slow machine skips some. */
    this.framesShown = 0;
  }

  /**
   * Resolves once this frame is on the canvas, or one that was asked for later.
   * @param {number} index
   */
  show(index) {
    this.#wanted = index;
    const catchUp = () => this.#catchUp();
    this.#drawing = this.#drawing.then(catchUp, catchUp);
    return this.#drawing;
  }

  /**
   * @param {number} index
   * @param {Patch} patch
   */
  #image(index, patch) {
    let decoded = this.#decoded.get(index);
    if (!decoded) {
      const image = Object.assign(new Image(), { src: `data:image/png;base64,${patch.data}` });
      decoded = image.decode().then(() => image);
      this.#decoded.set(index, decoded);
    }
    return decoded;
  }

  /** Goes on from the frame on show, or from the last whole one, to the one that is wanted by now. */
  async #catchUp() {
    const wanted = this.#wanted;
    if (wanted === this.#shown) return;
    const whole = this.#frames.findLastIndex((patch, index) => index <= wanted && patch?.isWhole);
    const first = this.#shown >= whole && this.#shown < wanted ? this.#shown + 1 : whole;
    const needed = this.#frames.slice(first, wanted + 1 + DECODED_AHEAD).map((patch, offset) => {
      return patch && this.#image(first + offset, patch).then((image) => ({ ...patch, image }));
    });
    for (const patch of await Promise.all(needed.slice(0, wanted + 1 - first))) {
      if (patch?.isWhole) this.#pen.clearRect(0, 0, patch.image.width, patch.image.height);
      if (patch) this.#pen.drawImage(patch.image, patch.left, patch.top);
    }
    for (const index of this.#decoded.keys()) {
      if (index <= wanted || index > wanted + DECODED_AHEAD) this.#decoded.delete(index);
    }
    this.#shown = wanted;
    this.framesShown += 1;
  }
}

/**
 * Makes a button play a slider from where it is to its end, and tells `show` its every value.
 * @param {HTMLButtonElement} button
 * @param {HTMLInputElement} slider
 * @param {() => number} stepsASecond
 * @param {(value: number) => void} show
 */
export function connectTransport(button, slider, stepsASecond, show) {
  /** @type {number | undefined} */
  let request;
  const pause = () => {
    if (request !== undefined) cancelAnimationFrame(request);
    request = undefined;
    button.textContent = "Play";
  };
  const play = () => {
    const last = Number(slider.max);
    const first = slider.valueAsNumber < last ? slider.valueAsNumber : 0;
    const began = performance.now();
    const step = () => {
      slider.valueAsNumber = Math.min(last, first + Math.floor(((performance.now() - began) / 1000) * stepsASecond()));
      show(slider.valueAsNumber);
      if (slider.valueAsNumber < last) request = requestAnimationFrame(step);
      else pause();
    };
    button.textContent = "Pause";
    step();
  };
  button.onclick = () => (request === undefined ? play() : pause());
  slider.oninput = () => {
    pause();
    show(slider.valueAsNumber);
  };
  show(0);
}
