// A story as an article. The chart stays in view, and how far the text has scrolled decides the position.
//
// Each step has a section with a card of text. The card comes to rest on the reading line, which style.css sets. The
// chart moves as the card approaches, and holds the step until the next card does. Scrolling scrubs, and does not
// trigger: a reader who flings the page or scrolls back sees the right frame at once.
//
// When a key, a link or a script moves the chart, the text is scrolled to match.

import type { Engine } from "../generated/engine.js";
import { child } from "./controls.js";
import { scrollerOf } from "./embedding.js";
import type { Act } from "./input.js";
import { NumberTable } from "./numbers.js";

// Distances are in heights of the chart.
/** How far a card travels to the reading line while the chart moves. */
const APPROACH = 0.45;
/** A move of up to so many seconds ends as its card arrives. A longer one goes on while the card rests. */
const USUAL_SECONDS = 3;
/** The scrolling that each further second takes, and the most that they all take. */
const PER_SECOND = 0.2;
const MOST_EXTRA = 3;

interface Section {
  element: HTMLElement;
  card: HTMLElement;
  /** The positions at which its move starts and ends. */
  from: number;
  to: number;
  /** How far its move goes on after its card has come to rest. */
  extra: number;
}

/** A scrolled distance in CSS pixels, and the position that belongs to it. */
type Knot = [offset: number, position: number];

/** Reads a rising polyline, from one of its coordinates to the other. On a level stretch it gives the start. */
function interpolate(knots: Knot[], value: number, from: 0 | 1): number {
  const to = from === 0 ? 1 : 0;
  const index = knots.findIndex((knot) => knot[from] >= value);
  const [before, after] = index < 0 ? [undefined, knots.at(-1)] : [knots[index - 1], knots[index]];
  if (!before || !after) return after?.[to] ?? 0;
  if (value === after[from]) return after[to];
  return before[to] + ((after[to] - before[to]) * (value - before[from])) / (after[from] - before[from]);
}

export class Article {
  private readonly element = document.createElement("div");
  private readonly sections: Section[];
  private readonly calm = matchMedia("(prefers-reduced-motion: reduce)");
  /** How far the text had scrolled, and where the chart was, when the two last agreed. */
  private offset = 0;
  private position = 0;

  /** `chart` holds the canvas and its controls. */
  constructor(
    private readonly chart: HTMLElement,
    private readonly engine: Engine,
    act: Act,
    signal: AbortSignal,
  ) {
    engine.setCaptionHeight(0);
    const captions = engine.captions();
    this.element.className = "vizmorph-article";
    this.element.classList.toggle("vizmorph-wordless", !captions.some(Boolean));
    this.element.style.cssText = chart.style.cssText;
    chart.replaceWith(this.element);
    const columns = child(this.element, "div", "vizmorph-columns");
    columns.append(chart);
    const text = child(columns, "div", "vizmorph-text");

    const stops = [...engine.stops()];
    const departures = engine.departures();
    this.sections = stops.map((to, step) => {
      const from = departures[step - 1] ?? 0;
      const seconds = (to - from) * engine.duration();
      // The first card is at rest from the start, so all of its move is extra.
      const extra = Math.min(MOST_EXTRA, PER_SECOND * Math.max(0, step === 0 ? seconds : seconds - USUAL_SECONDS));
      const element = child(text, "section");
      element.ariaLabel = `Step ${String(step + 1)} of ${String(stops.length)}`;
      element.style.setProperty("--extra", String(extra));
      const card = Object.assign(child(element, "p", "vizmorph-card"), { textContent: captions[step] ?? "" });
      new NumberTable(element, engine, signal, step).writeSoon(step + 1);
      return { element, card, from, to, extra };
    });

    if (stops.some((stop) => stop > 0)) this.sections[0]?.card.classList.add("vizmorph-cue");

    const onScroll = (): void => {
      if (Math.abs(this.scrolled() - this.offset) >= 1) this.followText(act);
    };
    // Scroll events do not bubble, and any ancestor may be the one that scrolls.
    document.addEventListener("scroll", onScroll, { signal, capture: true, passive: true });
    signal.addEventListener("abort", () => {
      this.element.replaceWith(chart);
    });
  }

  /** Scrolls the text to the chart, if something else has moved that. */
  follow(): void {
    const position = this.engine.position();
    if (Math.abs(position - this.position) < 1e-9) return;
    this.position = position;
    const scroller = scrollerOf(this.element);
    if (!scroller) return;
    const top = scroller === document.scrollingElement ? 0 : scroller.getBoundingClientRect().top;
    const wanted = Math.ceil(interpolate(this.knots(), position, 1));
    scroller.scrollBy({ top: this.element.getBoundingClientRect().top - top + wanted, behavior: "instant" });
    this.offset = this.scrolled();
  }

  private followText(act: Act): void {
    this.offset = this.scrolled();
    const exact = interpolate(this.knots(), this.offset, 0);
    const passed = this.sections.findLast(({ from, to }) => exact >= (from + to) / 2);
    const position = this.calm.matches ? (passed?.to ?? 0) : exact;
    // Scrolling within a step leaves the reader's selection and zoom alone.
    if (position === this.position && !this.engine.isPlaying()) return;
    this.position = position;
    act((engine) => {
      engine.seek(position);
    }, true);
  }

  /** How far the text has moved past the chart, in CSS pixels. */
  private scrolled(): number {
    return this.chart.getBoundingClientRect().top - this.element.getBoundingClientRect().top;
  }

  /** Where each move starts and ends. From the end of one to the start of the next, the chart holds its step. */
  private knots(): Knot[] {
    const height = this.chart.offsetHeight;
    const { top } = this.element.getBoundingClientRect();
    return this.sections.flatMap(({ element, card, from, to, extra }, step): Knot[] => {
      const rest = element.getBoundingClientRect().top - top - parseFloat(getComputedStyle(card).top);
      const start = step === 0 ? 0 : rest - APPROACH * height;
      // The hold before this move stays on one frame, so it ends where it began.
      const held = this.sections[step - 1]?.to ?? 0;
      return [
        [start, held],
        [start, from],
        [Math.max(start, rest + extra * height), to],
      ];
    });
  }
}
