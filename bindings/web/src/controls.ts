// The bar under the picture.

import type { Engine } from "../generated/engine.js";
import type { Act } from "./input.js";
import type { Tool } from "./types.js";

const TOOLS: [Tool, string, string][] = [
  ["pan", "Pan", "A drag moves the view"],
  ["box", "Box", "A drag selects with a box"],
  ["lasso", "Lasso", "A drag selects with a lasso"],
];
/** Outlines in a square of 24. */
const ICONS = {
  previous: "M6 5h2v14H6zM19 5v14L9 12z",
  next: "M16 5h2v14h-2zM5 5v14l10-7z",
  play: "M7 4v16l13-8z",
  pause: "M6 5h4v14H6zM14 5h4v14h-4z",
};
const SLIDER_STEPS = 1000;

export function child<Tag extends keyof HTMLElementTagNameMap>(
  parent: Element,
  tag: Tag,
  className = "",
): HTMLElementTagNameMap[Tag] {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className;
  return element;
}

function setIcon(button: HTMLButtonElement, name: keyof typeof ICONS, label: string): void {
  if (button.title === label) return;
  button.innerHTML = `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${ICONS[name]}"/></svg>`;
  button.title = label;
  button.ariaLabel = label;
}

export class Controls {
  private readonly play: HTMLButtonElement;
  private readonly undo: HTMLButtonElement;
  private readonly slider: HTMLInputElement;
  private readonly counter: HTMLElement;
  private readonly tools = new Map<Tool, HTMLButtonElement>();
  private readonly steps: number;

  constructor(
    parent: HTMLElement,
    engine: Engine,
    private readonly act: Act,
    setTool: (tool: Tool) => void,
  ) {
    const bar = child(parent, "div", "vizmorph-bar");
    const transport = child(bar, "div", "vizmorph-transport");
    const stops = engine.stops();
    this.steps = stops.length;
    if (this.steps > 1) setIcon(this.keyButton(transport, "previous"), "previous", "Previous step");
    this.play = this.keyButton(transport, "play");
    if (this.steps > 1) setIcon(this.keyButton(transport, "next"), "next", "Next step");

    const track = child(transport, "div", "vizmorph-track");
    for (const stop of this.steps > 1 ? stops : []) {
      child(track, "i").style.setProperty("--at", String(stop));
    }
    this.slider = Object.assign(child(track, "input"), {
      type: "range",
      max: String(SLIDER_STEPS),
      ariaLabel: "Position",
    });
    this.slider.oninput = (): void => {
      act((own) => {
        own.seek(this.slider.valueAsNumber / SLIDER_STEPS);
      }, true);
    };
    this.counter = child(transport, "span", "vizmorph-counter");

    const tools = child(bar, "div", "vizmorph-tools");
    for (const [tool, textContent, title] of ["chart", "sampled"].includes(engine.kind()) ? TOOLS : []) {
      this.tools.set(
        tool,
        Object.assign(
          this.button(tools, () => {
            setTool(tool);
          }),
          { textContent, title },
        ),
      );
    }
    // A canvas has its own palette.
    if (engine.kind() === "canvas") tools.remove();
    this.undo = Object.assign(this.keyButton(tools, "undo"), { textContent: "Undo", title: "Take back the last edit" });
    Object.assign(this.keyButton(tools, "reset"), {
      textContent: "Reset",
      title: "Take back every selection and zoom",
    });
    this.mark("pan");
  }

  follow(engine: Engine): void {
    if (engine.isPlaying()) setIcon(this.play, "pause", "Pause");
    else setIcon(this.play, "play", "Play");
    this.undo.disabled = !engine.canUndo();
    this.slider.valueAsNumber = Math.round(engine.position() * SLIDER_STEPS);
    const count = this.steps > 1 ? `${String(engine.step() + 1)} / ${String(this.steps)}` : "";
    if (this.counter.textContent !== count) this.counter.textContent = count;
  }

  mark(chosen: Tool): void {
    for (const [tool, button] of this.tools) button.ariaPressed = String(tool === chosen);
  }

  private button(parent: HTMLElement, onclick: () => void): HTMLButtonElement {
    return Object.assign(child(parent, "button"), { type: "button", onclick });
  }

  private keyButton(parent: HTMLElement, key: string): HTMLButtonElement {
    return this.button(parent, () => {
      this.act((engine) => {
        engine.key(key);
      }, true);
    });
  }
}
