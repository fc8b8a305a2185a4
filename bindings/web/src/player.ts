// An engine on a canvas in a page. It draws only while something changes.

import type { Engine } from "../generated/engine.js";
import { Controls, child } from "./controls.js";
import { Embedding } from "./embedding.js";
import { type Act, CANVAS_KEY_HELP, KEY_HELP, hearKeys, hearPointers, pixelAt } from "./input.js";
import { type Layout, layOut } from "./layout.js";
import { engineOf, fileOf, start, unpacked } from "./load.js";
import style from "./style.css";
import { Surface } from "./surface.js";
import { Table } from "./table.js";
import type { Data, Options, Player, Tool } from "./types.js";

function isSame(a: Uint32Array | undefined, b: Uint32Array | undefined): boolean {
  return a && b ? a.length === b.length && a.every((row, index) => row === b[index]) : a === b;
}

/** What the notebook widget needs beyond the public options. */
interface WidgetOptions extends Options {
  /** Told the reader's domains and brushes as JSON, after each frame. */
  onFocus?: (focus: string) => void;
}

export class LivePlayer implements Player {
  readonly backend: Player["backend"];
  stops: number[];
  warnings: string[];
  readonly table: Table | undefined;
  private readonly root: HTMLElement;
  private readonly layout: Layout;
  private readonly controls: Controls | undefined;
  private readonly embedding: Embedding;
  private readonly ended = new AbortController();
  private readonly resizes = new ResizeObserver(() => {
    this.draw();
  });
  private readonly waiting: (() => void)[] = [];
  /** Those who wait for the chart to take in new data. */
  private readonly updating: (() => void)[] = [];
  private request: number | undefined;
  /** When the last frame began, if things have been moving since. */
  private lastFrame: number | undefined;
  private tool: Tool = "pan";
  private mayHaveSelected = false;
  private selected: Uint32Array | undefined;
  private failure: Error | undefined;

  constructor(
    element: Element,
    private readonly engine: Engine,
    private readonly surface: Surface,
    private readonly options: WidgetOptions,
  ) {
    this.backend = surface.backend;
    this.stops = [...engine.stops()];
    this.warnings = engine.warnings();
    this.root = child(element, "div", "vizmorph");
    child(this.root, "style").textContent = style;
    const [ground = "", ink = ""] = engine.colors();
    this.root.style.cssText = `--ground: ${ground}; --ink: ${ink}; color-scheme: ${ground < ink ? "dark" : "light"}`;
    const isCanvas = engine.kind() === "canvas";
    const body = child(this.root, "div", "vizmorph-body");
    const stage = child(body, "div", "vizmorph-stage");
    const ariaLabel = `${engine.title()}. ${isCanvas ? CANVAS_KEY_HELP : KEY_HELP}`;
    stage.append(Object.assign(this.canvas, { tabIndex: 0, role: "application", ariaLabel }));
    this.layout = layOut({ root: this.root, stage }, engine, options, this.act, this.ended.signal);
    this.controls =
      options.controls === false ? undefined : new Controls(this.root, engine, this.act, this.setTool.bind(this));
    this.embedding = new Embedding(stage, this.canvas, () => isCanvas || this.tool !== "pan");

    const { signal } = this.ended;
    hearPointers(this.canvas, this.embedding, this.act, signal);
    // A control that kept the focus after a click would take the arrows, Space and Enter for itself.
    const refocus = (event: MouseEvent): void => {
      const isControl = event
        .composedPath()
        .some((own) => own instanceof Element && own.matches(".vizmorph-bar, .vizmorph-palette"));
      if (isControl && event.detail > 0) surface.input.focus({ preventScroll: true });
    };
    this.root.addEventListener("click", refocus, { signal, capture: true });
    hearKeys(options.keys ?? this.root, isCanvas, this.act, signal);
    if (isCanvas && options.controls !== false) {
      this.table = new Table(body, engine, surface, this.act, signal);
      this.table.hear(this.root, options.keys ?? this.root);
    }
    surface.onLoss = (): void => {
      this.draw();
    };
    const calm = matchMedia("(prefers-reduced-motion: reduce)");
    calm.addEventListener(
      "change",
      () => {
        engine.reduceMotion(calm.matches);
      },
      { signal },
    );
    engine.reduceMotion(calm.matches);
    this.resizes.observe(stage);
    this.followScaleFactor();
    // Sampling means nothing until it runs.
    if (engine.kind() === "sampled" && !calm.matches) engine.key("play");
  }

  get canvas(): HTMLCanvasElement {
    return this.surface.canvas;
  }

  get drawsWith(): Player["drawsWith"] {
    return this.surface.kind;
  }

  get position(): number {
    return this.engine.position();
  }

  get step(): number {
    return this.engine.step();
  }

  get playing(): boolean {
    return this.engine.isPlaying();
  }

  async seek(position: number): Promise<void> {
    if (!(position >= 0 && position <= 1)) throw new RangeError(`a position is from 0 to 1, not ${String(position)}`);
    if (!this.failure) this.engine.seek(position);
    this.mayHaveSelected = true;
    await this.shown();
  }

  play(): void {
    if (!this.playing) this.press("play");
  }

  pause(): void {
    if (this.playing) this.press("play");
  }

  next(): void {
    this.press("next");
  }

  previous(): void {
    this.press("previous");
  }

  undo(): void {
    this.press("undo");
  }

  redo(): void {
    this.press("redo");
  }

  setTool(tool: Tool): void {
    this.engine.setTool(tool);
    this.tool = tool;
    this.controls?.mark(tool);
    this.embedding.follow();
  }

  pick(x: number, y: number): number | undefined {
    return this.engine.pick(...pixelAt(this.canvas, x, y));
  }

  selection(): Uint32Array | undefined {
    return this.engine.selection();
  }

  async update(data: Data): Promise<void> {
    await this.changeData((engine) => {
      engine.update(fileOf(data));
    });
  }

  async append(rows: Data): Promise<void> {
    if (Array.isArray(rows) && rows.length === 0) return;
    await this.changeData((engine) => {
      engine.append(fileOf(rows));
    });
  }

  /** Like `update`, with a later bundle of the same story. */
  async updateFromBundle(bundle: Uint8Array): Promise<void> {
    const bytes = await unpacked(bundle);
    await this.changeData((engine) => {
      engine.updateFromBundle(bytes);
    });
  }

  async settled(): Promise<void> {
    if (this.request !== undefined) await new Promise<void>((resolve) => this.waiting.push(resolve));
  }

  destroy(): void {
    const isAlive = !this.failure;
    this.stop(new Error("the player has been destroyed"));
    this.root.remove();
    if (!isAlive) return;
    this.engine.free();
    this.surface.free();
  }

  /** Draws now, and resolves once the browser has taken the frame. A hidden tab takes none, so a timer stands in. */
  async shown(): Promise<void> {
    this.draw();
    await new Promise((resolve) => {
      requestAnimationFrame(resolve);
      setTimeout(resolve, 250);
    });
    if (this.failure) throw this.failure;
  }

  private readonly act: Act = (call, ends = false) => {
    if (this.failure) return;
    call(this.engine);
    this.mayHaveSelected ||= ends;
    if (ends) this.layout.noteEdit?.();
    this.request ??= requestAnimationFrame(() => {
      this.draw();
    });
  };

  private async changeData(change: (engine: Engine) => void): Promise<void> {
    this.act(change);
    if (!this.failure) await new Promise<void>((resolve) => this.updating.push(resolve));
    if (this.failure) throw this.failure;
    const refusal = this.engine.updateError();
    if (refusal !== undefined) throw new Error(refusal);
  }

  /** Brings all that depends on the data up to date, once the chart has taken in what was given to it. */
  private followData(): void {
    if (this.updating.length === 0 || this.engine.isUpdating()) return;
    this.stops = [...this.engine.stops()];
    this.warnings = this.engine.warnings();
    this.mayHaveSelected = true;
    this.layout.noteEdit?.();
    for (const resolve of this.updating.splice(0)) resolve();
  }

  private press(key: string): void {
    this.act((engine) => {
      engine.key(key);
    }, true);
  }

  /** The window may be zoomed, or moved to another screen. */
  private followScaleFactor(): void {
    const changed = (): void => {
      this.followScaleFactor();
      this.draw();
    };
    const query = matchMedia(`(resolution: ${String(devicePixelRatio)}dppx)`);
    query.addEventListener("change", changed, { once: true, signal: this.ended.signal });
  }

  private draw(): void {
    if (this.failure) return;
    if (this.request !== undefined) cancelAnimationFrame(this.request);
    const now = performance.now();
    let isMoving = false;
    try {
      isMoving = this.drawFrame((now - (this.lastFrame ?? now)) / 1000);
    } catch (error) {
      this.fail(error instanceof Error ? error : new Error(String(error)));
      return;
    } finally {
      this.lastFrame = isMoving ? now : undefined;
      this.request = isMoving
        ? requestAnimationFrame(() => {
            this.draw();
          })
        : undefined;
    }
    this.followData();
    this.options.onFocus?.(this.engine.focus());
    this.table?.follow();
    if (!isMoving) this.table?.rest();
    if (this.request === undefined) this.release();
    this.reportSelection();
  }

  /** Says whether the next frame will differ. */
  private drawFrame(elapsed: number): boolean {
    const { engine } = this;
    const canvas = this.surface.input;
    const box = canvas.getBoundingClientRect();
    // It is hidden, or not in the document yet.
    if (box.width < 1 || box.height < 1) {
      // New data must not pile up meanwhile.
      return engine.isUpdating() && engine.advance(elapsed);
    }
    const ratio = Math.min(devicePixelRatio, this.surface.screen.largest() / Math.max(box.width, box.height));
    engine.resize(Math.round(box.width * ratio), Math.round(box.height * ratio), ratio);
    this.layout.fit?.(ratio);
    const isMoving = engine.advance(elapsed);
    this.surface.draw(engine);
    canvas.style.cursor = engine.cursor();
    this.layout.follow();
    this.controls?.follow(engine);
    this.embedding.follow();
    return isMoving;
  }

  private reportSelection(): void {
    if (!this.mayHaveSelected || !this.options.onSelect) return;
    this.mayHaveSelected = false;
    const before = this.selected;
    this.selected = this.selection();
    if (!isSame(before, this.selected)) this.options.onSelect(this.selected);
  }

  private release(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  private stop(cause: Error): void {
    this.failure ??= cause;
    this.ended.abort();
    this.resizes.disconnect();
    this.request = undefined;
    this.release();
    for (const resolve of this.updating.splice(0)) resolve();
  }

  private fail(error: Error): void {
    this.stop(error);
    this.root.replaceChildren();
    child(this.root, "p", "vizmorph-failure").textContent = `The chart has stopped: ${error.message}`;
    this.options.onError?.(error);
  }
}

export async function mountWith(element: Element, options: WidgetOptions, wasm: Uint8Array | URL): Promise<LivePlayer> {
  await start(wasm);
  const surface = await Surface.open(options.backend);
  const engine = await engineOf(options).catch((error: unknown) => {
    surface.free();
    throw error;
  });
  const player = new LivePlayer(element, engine, surface, options);
  if (options.keepAs !== undefined) await player.table?.keepAs(options.keepAs);
  await player.shown();
  return player;
}
