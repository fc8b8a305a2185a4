// A chart within an article leaves the wheel and one finger to the article, so that the reader can scroll past it.

import { child } from "./controls.js";

/** In milliseconds. */
const HINT_LASTS = 2000;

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

  /** In a frame, or in a page that scrolls. */
  private get isEmbedded(): boolean {
    const { scrollHeight, clientHeight } = document.documentElement;
    return window.self !== window.top || scrollHeight > clientHeight + 1;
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
