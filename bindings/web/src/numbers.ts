// A chart's numbers as a table. Screen readers read it, and it takes no room on the screen.

import type { Engine } from "../generated/engine.js";
import { child } from "./controls.js";

/** How long the chart must rest before its table is written, in milliseconds. */
const REST = 200;

export class NumberTable {
  private readonly holder: HTMLElement;
  private timer: number | undefined;
  private written = "";

  /** The table is of one step, or without a `step`, of whatever is on show. */
  constructor(
    parent: HTMLElement,
    private readonly engine: Engine,
    private readonly signal: AbortSignal,
    private readonly step?: number,
  ) {
    this.holder = child(parent, "div", "vizmorph-numbers");
  }

  /** Writes it once the chart has rested, so that no frame of a move waits for it. */
  writeSoon(rests = 1): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (!this.signal.aborted) this.write();
    }, REST * rests);
  }

  private write(): void {
    const numbers = this.engine.numbers(this.step);
    const { caption = "", header = [], cells = [] } = numbers ?? {};
    numbers?.free();
    // A screen reader would lose its place in a table that was replaced.
    const text = JSON.stringify([caption, header, cells]);
    if (text === this.written) return;
    this.written = text;
    this.holder.replaceChildren();
    if (cells.length === 0) return;

    const table = child(this.holder, "table");
    table.createCaption().textContent = caption;
    const head = table.createTHead().insertRow();
    for (const textContent of header) Object.assign(child(head, "th"), { scope: "col", textContent });
    const body = table.createTBody();
    for (let start = 0; start < cells.length; start += header.length) {
      const row = child(body, "tr");
      Object.assign(child(row, "th"), { scope: "row", textContent: cells[start] });
      for (const cell of cells.slice(start + 1, start + header.length)) child(row, "td").textContent = cell;
    }
  }
}
