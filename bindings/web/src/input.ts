// The mouse, fingers and keys, as the engine's events.

import type { Engine } from "../generated/engine.js";
import type { Embedding } from "./embedding.js";

/** Runs a call into the engine, and asks for a frame. `ends` says that a gesture may have ended with it. */
export type Act = (call: (engine: Engine) => void, ends?: boolean) => void;

const KEYS: Record<string, string | undefined> = {
  ArrowRight: "next",
  PageDown: "next",
  ArrowLeft: "previous",
  PageUp: "previous",
  " ": "play",
  Home: "home",
  End: "end",
  Enter: "tap",
  "+": "in",
  "=": "in",
  "-": "out",
  Delete: "delete",
  Backspace: "delete",
  Escape: "reset",
};
const POINTING_KEYS: Record<string, string | undefined> = {
  ArrowLeft: "left",
  ArrowRight: "right",
  ArrowUp: "up",
  ArrowDown: "down",
};
const NUDGES: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
/** CSS pixels to a pixel, a line and a page of a wheel. */
const WHEEL_UNITS = [1, 24, 400];

export const KEY_HELP =
  "Left and right arrows step, and Space plays. Shift and an arrow moves a pointer, Enter selects, " +
  "plus and minus zoom, Control and Z undoes, and Escape starts afresh.";

export const CANVAS_KEY_HELP =
  "Shift and an arrow moves a pointer, and Enter taps. The arrows nudge the selected shape, and Control and Z undoes.";

/** From CSS pixels within the canvas to its own. */
export function pixelAt(canvas: HTMLCanvasElement, x: number, y: number): [number, number] {
  const { width, height } = canvas.getBoundingClientRect();
  return [(x * canvas.width) / width, (y * canvas.height) / height];
}

export function hearPointers(canvas: HTMLCanvasElement, embedding: Embedding, act: Act, signal: AbortSignal): void {
  const place = ({ clientX, clientY }: MouseEvent): [number, number] => {
    const { left, top } = canvas.getBoundingClientRect();
    return pixelAt(canvas, clientX - left, clientY - top);
  };
  const send = (phase: string, event: PointerEvent): void => {
    act((engine) => {
      engine.pointer(phase, event.pointerId, ...place(event));
    }, phase === "release");
  };
  const hear = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    listener: (event: HTMLElementEventMap[Name]) => void,
  ): void => {
    canvas.addEventListener(name, listener, { signal, passive: false });
  };

  /** Where the mouse last was, while it pans with its middle or its right button. */
  let panned: [number, number] | undefined;
  /** When each finger came down, in milliseconds. A slow frame does not make a tap look long by these times. */
  const touchedAt = new Map<number, number>();
  hear("pointerdown", (event) => {
    if (event.pointerType === "touch") touchedAt.set(event.pointerId, event.timeStamp);
    // An event that a script has made has no pointer to capture.
    if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
    if (event.button === 0) send("press", event);
    if (event.button === 2) send("secondary", event);
    panned = event.button === 1 || event.button === 2 ? place(event) : undefined;
  });
  hear("contextmenu", (event) => {
    // With Shift, the browser's own menu opens.
    if (!event.shiftKey) event.preventDefault();
  });
  hear("pointermove", (event) => {
    const [from, to] = [panned, place(event)];
    if (from) {
      panned = to;
      act((engine) => {
        engine.pan(...from, to[0] - from[0], to[1] - from[1]);
      });
    } else {
      send("move", event);
    }
  });
  hear("pointerup", (event) => {
    panned = undefined;
    const start = touchedAt.get(event.pointerId);
    touchedAt.delete(event.pointerId);
    if (start === undefined) {
      send("release", event);
      return;
    }
    act((engine) => {
      engine.lift(event.pointerId, ...place(event), (event.timeStamp - start) / 1000);
    }, true);
  });
  hear("pointercancel", (event) => {
    panned = undefined;
    touchedAt.delete(event.pointerId);
    send("cancel", event);
  });
  hear("pointerleave", (event) => {
    if (event.pointerType !== "touch") send("leave", event);
  });
  // Or Chromium takes a quick stroke for a fling, and the next tap on a button only stops that.
  hear("touchmove", (event) => {
    if (!embedding.yields(event) && event.cancelable) event.preventDefault();
  });
  hear("wheel", (event) => {
    if (embedding.yields(event)) return;
    event.preventDefault();
    const unit = -(WHEEL_UNITS[event.deltaMode] ?? 1);
    const [across, down] = pixelAt(canvas, event.deltaX * unit, event.deltaY * unit);
    // A trackpad's pinch comes as a wheel with Ctrl.
    const pinch = Math.exp(Math.max(-0.3, Math.min(0.3, (event.deltaY * unit) / 100)));
    act((engine) => {
      if (event.ctrlKey || event.metaKey) engine.zoom(...place(event), pinch);
      else engine.scroll(...place(event), across, down);
    });
  });
}

function meaningOf({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): string | undefined {
  if (!ctrlKey && !metaKey) return (shiftKey ? POINTING_KEYS[key] : undefined) ?? KEYS[key];
  if (key.toLowerCase() === "z") return shiftKey ? "redo" : "undo";
  return key === "y" ? "redo" : undefined;
}

export function hearKeys(target: EventTarget, isCanvas: boolean, act: Act, signal: AbortSignal): void {
  const listener = (event: Event): void => {
    if (!(event instanceof KeyboardEvent) || event.altKey) return;
    if (event.target instanceof Element && event.target.closest(".vizmorph-panel, dialog")) return;
    const nudge = isCanvas && !event.shiftKey ? NUDGES[event.key] : undefined;
    // On a canvas, Escape would throw away work.
    const name = nudge ? "nudge" : isCanvas && event.key === "Escape" ? undefined : meaningOf(event);
    // A button has its own use for these keys, and the slider for those.
    const isTaken =
      (event.target instanceof HTMLButtonElement && (name === "play" || name === "tap")) ||
      (event.target instanceof HTMLInputElement && !event.shiftKey && event.key.startsWith("Arrow"));
    if (name === undefined || isTaken) return;
    event.preventDefault();
    event.stopPropagation();
    act((engine) => {
      if (nudge) engine.nudge(...nudge);
      else engine.key(name);
    }, true);
  };
  target.addEventListener("keydown", listener, { signal });
}
