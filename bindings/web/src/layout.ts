// Where a story's words go: under the chart one step at a time, or beside it as an article that scrolls.

import type { Engine } from "../generated/engine.js";
import { Article } from "./article.js";
import { Captions } from "./captions.js";
import type { Act } from "./input.js";
import { NumberTable } from "./numbers.js";
import type { Options } from "./types.js";

export interface Layout {
  /** Called before a frame is drawn. `ratio` is the canvas's pixels to one of CSS. */
  fit?(ratio: number): void;
  /** Called after a frame. */
  follow(): void;
  /** Called when a gesture or a key may have changed the chart's numbers. */
  noteEdit?(): void;
}

class Slides implements Layout {
  private readonly captions: Captions;
  private readonly numbers: NumberTable;
  private position: number | undefined;

  constructor(
    stage: HTMLElement,
    private readonly engine: Engine,
    signal: AbortSignal,
  ) {
    this.captions = new Captions(stage, engine);
    this.numbers = new NumberTable(stage, engine, signal);
  }

  fit(ratio: number): void {
    this.captions.fit(ratio);
  }

  follow(): void {
    this.captions.follow();
    if (this.position !== this.engine.position()) this.numbers.writeSoon();
    this.position = this.engine.position();
  }

  noteEdit(): void {
    this.numbers.writeSoon();
  }
}

/** Gives the engine back if it can have the layout that is asked for. Otherwise it frees it, and throws. */
export function checkLayout(engine: Engine, { layout = "slides" }: Options): Engine {
  if (layout === "slides" || ((layout as string) === "scroll" && engine.canScroll())) return engine;
  engine.free();
  throw new Error(
    `the layout "${layout}" cannot be had: give "slides", or "scroll" for steps, a morph or an animation`,
  );
}

function isArticle(engine: Engine, { layout, story }: Options): boolean {
  if (layout !== undefined) return layout === "scroll";
  // A bundle may be in a notebook's cell, which has no room for an article. An exported page names its layout.
  return story !== undefined && engine.asksToScroll() && engine.canScroll();
}

/** `root` holds the whole player, and `stage` its canvas. */
export function layOut(
  { root, stage }: { root: HTMLElement; stage: HTMLElement },
  engine: Engine,
  options: Options,
  act: Act,
  signal: AbortSignal,
): Layout {
  return isArticle(engine, options) ? new Article(root, engine, act, signal) : new Slides(stage, engine, signal);
}
