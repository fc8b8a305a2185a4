/** The bytes of a file. A string is taken as its text. */
export type Bytes = Uint8Array | ArrayBuffer | string;

/** A table: the bytes or the text of a file, or an object for each row. */
export type Data = Bytes | readonly Record<string, unknown>[];

/** What a drag does, where it takes hold of nothing. */
export type Tool = "pan" | "box" | "lasso";

export interface Options {
  /** The text of a story file. */
  story?: string;
  /** The files that the story names: Arrow, CSV, JSON, graphs, regions, PNG or JPEG. */
  files?: Record<string, Bytes>;
  /** In place of those two, what the Python package and exported pages hand over. */
  bundle?: Uint8Array;
  /** The engine, or where to fetch it. By default that is `vizmorph.wasm.xz`, beside this module. */
  wasm?: Uint8Array | URL;
  /** By default WebGPU or else WebGL2 where there is a GPU, and otherwise a 2D canvas that the CPU paints. */
  backend?: "webgpu" | "webgl2" | "canvas2d";
  /** Whether to show the bar of buttons and the slider. By default it is shown. */
  controls?: boolean;
  /**
   * With "scroll", the captions are an article, and scrolling it plays the chart. The element then grows to hold the
   * text. By default it is the story's `playback.page-layout`, or else "slides".
   */
  layout?: "slides" | "scroll";
  /** What to hear keys on. By default it is the player, while it has the focus. */
  keys?: EventTarget;
  /** A name under which the browser keeps the work on a canvas, through a reload. By default it is not kept. */
  keepAs?: string;
  /** Told when the reader's selection changes. */
  onSelect?: (rows: Uint32Array | undefined) => void;
  /** Told if the player stops for good, as when it runs out of memory. */
  onError?: (error: Error) => void;
}

export interface Player {
  /** The canvas that holds the picture. It is another one after the GPU has been lost. */
  readonly canvas: HTMLCanvasElement;
  /** What draws now. It changes to "canvas2d" if the GPU is lost. */
  readonly drawsWith: "webgpu" | "webgl2" | "canvas2d";
  /** "webgpu" if the player started on WebGPU, and otherwise "webgl2". `drawsWith` also tells of a 2D canvas. */
  readonly backend: "webgpu" | "webgl2";
  /** The position at which each step has been reached. */
  readonly stops: readonly number[];
  /** What was guessed in reading the data, and what is not drawn. */
  readonly warnings: readonly string[];
  /** From 0 to 1. */
  readonly position: number;
  /** The step on show, counted from 0. */
  readonly step: number;
  readonly playing: boolean;
  /** Pauses at a position from 0 to 1. It resolves once that frame is on the canvas. */
  seek(position: number): Promise<void>;
  play(): void;
  pause(): void;
  /** Plays to the next step, and waits. */
  next(): void;
  previous(): void;
  /** Takes back the reader's last selection, zoom or drawing. */
  undo(): void;
  redo(): void;
  setTool(tool: Tool): void;
  /** The row of a chart at a place on the canvas, in CSS pixels. Rows count from 0. */
  pick(x: number, y: number): number | undefined;
  /** The selected rows, or nothing if there is no selection. */
  selection(): Uint32Array | undefined;
  /**
   * Replaces the story's data, and morphs to it. The reader's zoom and selection stay, and so do the colours. It
   * resolves once the chart has the data, and is rejected if the chart cannot be made of it.
   */
  update(data: Data): Promise<void>;
  /** Like `update`, but the rows join those that the chart has. Text needs its header each time. */
  append(rows: Data): Promise<void>;
  /** Resolves once nothing moves. */
  settled(): Promise<void>;
  /** Takes the player out of its element, and frees its data. */
  destroy(): void;
}
