// The caption of the step on show, as real text. It covers the caption that is drawn, which stays in copies of the picture.
//
// A reader's font is not the chart's, so the text is measured here, and the engine is asked to leave that much room.

import type { Engine } from "../generated/engine.js";
import { child } from "./controls.js";

/** The size of a drawn caption, in points. Twin: `CAPTION` in src/morph/captions.rs. */
const DRAWN_SIZE = 17;
/** In CSS pixels. */
const LEAST_SIZE = 14;
/** The share of the picture's height that captions may take. A longer one scrolls. */
const MOST_SHARE = 0.45;

export class Captions {
  private readonly band: HTMLElement;
  private readonly texts: string[];
  /** The size of the stage and the scale of its text, when the captions were last measured. */
  private measuredFor = "";

  constructor(
    private readonly stage: HTMLElement,
    private readonly engine: Engine,
  ) {
    this.band = Object.assign(child(stage, "p", "vizmorph-caption"), { ariaLive: "polite" });
    this.texts = engine.captions();
  }

  /** Makes room for the longest caption. `ratio` is the canvas's pixels to one of CSS. */
  fit(ratio: number): void {
    const { band, engine, stage } = this;
    const size = [stage.clientWidth, stage.clientHeight, engine.textScale(), ratio].join();
    if (size === this.measuredFor) return;
    this.measuredFor = size;
    engine.setCaptionHeight(undefined);
    const drawn = engine.captionHeight() / ratio;
    band.hidden = drawn === 0;
    if (band.hidden) return;
    band.style.fontSize = `${String(Math.max(LEAST_SIZE, (DRAWN_SIZE * engine.textScale()) / ratio))}px`;
    const needed = Math.min(this.tallest(), stage.clientHeight * MOST_SHARE);
    const pixels = Math.round(Math.max(drawn, needed) * ratio);
    engine.setCaptionHeight(pixels);
    band.style.height = `${String(pixels / ratio)}px`;
  }

  follow(): void {
    const text = this.texts[this.engine.step()] ?? "";
    if (this.band.textContent !== text) this.band.textContent = text;
  }

  /** The height of the longest caption, in CSS pixels. It is set in a copy, so that a screen reader hears nothing. */
  private tallest(): number {
    const copy = child(this.stage, "p", this.band.className);
    copy.style.cssText = `font-size: ${this.band.style.fontSize}; visibility: hidden`;
    const heights = this.texts.map((textContent) => Object.assign(copy, { textContent }).offsetHeight);
    copy.remove();
    return Math.max(...heights) + 1;
  }
}
