// A chart within an article leaves the wheel and one finger to the article, so that the reader can scroll past it.

import { child } from "./controls.js";

/** In milliseconds. */
const HINT_LASTS = 2000;

/** The nearest ancestor that scrolls up and down, which may be the page itself. */
export function scrollerOf(element: Element): Element | undefined {
  const overflows = (box: Element): boolean => box.scrollHeight > box.clientHeight + 1;
  const page = document.scrollingElement ?? document.documentElement;
  for (let box = element.parentElement; box && box !== page; box = box.parentElement) {
    if (overflows(box) && ["auto", "scroll"].includes(getComputedStyle(box).overflowY)) return box;
  }
  return overflows(page) ? page : undefined;
}

export class Embedding {
  private readonly hint: HTMLElement;
  private timer: number | undefined;

  /** `needsFinger` says whether one finger draws or selects, as opposed to panning. */
  constructor(
    stage: HTMLElement,
    private readonly canvas: HTMLCanvasElement,
    private readonly needsFinger: () => boolean,
  ) {
    this.hint = Object.assign(child(stage, "p", "vizmorph-hint"), { hidden: true, role: "status" });
  }

  /** In a frame, or in something that scrolls. */
  private get isEmbedded(): boolean {
    return window.self !== window.top || scrollerOf(this.hint) !== undefined;
  }

  /** A browser reads this before a finger lands. */
  follow(): void {
    this.canvas.style.touchAction = this.isEmbedded && !this.needsFinger() ? "pan-y" : "";
  }

  /** Says whether the article gets this event. If so, the reader is told how to zoom. */
  yields(event: WheelEvent | TouchEvent): boolean {
    const isWheel = event instanceof WheelEvent;
    const isPlain = isWheel ? !event.ctrlKey && !event.metaKey : event.touches.length < 2 && !this.needsFinger();
    if (!isPlain || !this.isEmbedded) return false;
    this.hint.textContent = isWheel ? "To zoom, hold Ctrl and scroll" : "To zoom, use two fingers";
    this.hint.hidden = false;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => (this.hint.hidden = true), HINT_LASTS);
    return true;
  }
}
