// The canvas that a player draws on: through a GPU if there is one, and otherwise painted on the CPU.

import { type Engine, Screen } from "../generated/engine.js";
import type { Options, Player } from "./types.js";

/** What is used here of WebGPU, whose types not every TypeScript has. */
interface GpuContext {
  getConfiguration?: () => { device: { lost: Promise<unknown> } } | null;
}

interface Opened {
  screen: Screen;
  canvas: HTMLCanvasElement;
  kind: Player["drawsWith"];
}

async function openWebGpu(): Promise<Opened | undefined> {
  if (!("gpu" in navigator)) return undefined;
  const canvas = document.createElement("canvas");
  const screen = await Screen.open(canvas, true).catch(() => undefined);
  return screen && { screen, canvas, kind: "webgpu" };
}

async function openWebGl(): Promise<Opened | undefined> {
  const canvas = document.createElement("canvas");
  // The engine gets this very context. Its picture is kept, so that it can be copied, saved and printed.
  const settings = { alpha: false, antialias: false, depth: false, preserveDrawingBuffer: true };
  if (!canvas.getContext("webgl2", settings)) return undefined;
  const screen = await Screen.open(canvas, false).catch(() => undefined);
  return screen && { screen, canvas, kind: "webgl2" };
}

function openPainted(): Opened {
  const canvas = document.createElement("canvas");
  // This keeps the pixels in memory, where they are painted, and safe from a GPU that fails.
  const context = canvas.getContext("2d", { alpha: false, willReadFrequently: true });
  if (!context) throw new Error("this browser has no canvas to draw on");
  return { screen: Screen.painted(context), canvas, kind: "canvas2d" };
}

function release({ screen, canvas, kind }: Opened): void {
  screen.free();
  // A browser keeps only so many contexts, and would drop that of a live chart before this one is collected.
  const context = kind === "webgl2" ? canvas.getContext("webgl2") : null;
  context?.getExtension("WEBGL_lose_context")?.loseContext();
}

async function openBest(): Promise<Opened> {
  for (const open of [openWebGpu, openWebGl]) {
    const opened = await open();
    if (opened && !opened.screen.isSoftware()) return opened;
    if (opened) release(opened);
  }
  return openPainted();
}

export class Surface {
  /** The first canvas. It takes the focus and the pointers for good, even if another comes to show the picture. */
  readonly input: HTMLCanvasElement;
  readonly backend: Player["backend"];
  /** Told when the picture needs drawing again. */
  onLoss: (() => void) | undefined;
  private isWatched = false;

  private constructor(private opened: Opened) {
    this.input = opened.canvas;
    this.backend = opened.kind === "webgpu" ? "webgpu" : "webgl2";
  }

  static async open(wanted: Options["backend"]): Promise<Surface> {
    const open = { webgpu: openWebGpu, webgl2: openWebGl, canvas2d: openPainted, best: openBest }[wanted ?? "best"];
    const opened = await open();
    if (!opened) throw new Error(`this browser has no ${wanted === "webgpu" ? "WebGPU" : "WebGL2"}`);
    return new Surface(opened);
  }

  get screen(): Screen {
    return this.opened.screen;
  }

  get canvas(): HTMLCanvasElement {
    return this.opened.canvas;
  }

  get kind(): Player["drawsWith"] {
    return this.opened.kind;
  }

  /** If the GPU fails, the frame is painted, and so are all later ones. */
  draw(engine: Engine): void {
    if (this.kind === "webgl2" && this.canvas.getContext("webgl2")?.isContextLost()) this.fallBack();
    try {
      this.screen.draw(engine);
    } catch (error) {
      if (this.kind === "canvas2d") throw error;
      this.fallBack();
      this.screen.draw(engine);
    }
    this.watch();
  }

  free(): void {
    this.onLoss = undefined;
    release(this.opened);
  }

  /** WebGPU names its device only once a frame has been drawn. */
  private watch(): void {
    if (this.isWatched || this.kind === "canvas2d") return;
    this.isWatched = true;
    const lose = (): void => {
      if (!this.onLoss) return;
      this.fallBack();
      this.onLoss();
    };
    this.canvas.addEventListener("webglcontextlost", lose);
    const context = this.canvas.getContext("webgpu") as GpuContext | null;
    void context?.getConfiguration?.()?.device.lost.then(lose);
  }

  /** A canvas cannot change its kind of context, so a new one shows through the first. */
  private fallBack(): void {
    if (this.kind === "canvas2d") return;
    const lost = this.opened;
    this.opened = openPainted();
    this.input.before(Object.assign(this.canvas, { ariaHidden: "true", className: "vizmorph-fallback" }));
    this.input.style.opacity = "0";
    release(lost);
  }
}
