// From options to an engine with its data.

import { XzReadableStream } from "xz-decompress";

import init, { Engine, Folder } from "../generated/engine.js";
import { checkLayout } from "./layout.js";
import type { Bytes, Data, Options } from "./types.js";

/** The engine is in xz, which is a third smaller than gzip. Data is in gzip, which the browser undoes faster. */
export async function unpacked(bytes: Uint8Array): Promise<Uint8Array> {
  const packed = new Blob([bytes as BlobPart]).stream();
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
  if (!isGzip && bytes[0] !== 0xfd) return bytes;
  const stream = isGzip ? packed.pipeThrough(new DecompressionStream("gzip")) : new XzReadableStream(packed);
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

async function fetched(address: URL): Promise<Uint8Array> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address.href} could not be fetched (${String(response.status)})`);
  return new Uint8Array(await response.arrayBuffer());
}

let started: Promise<unknown> | undefined;

/** Players share one instance of the engine. */
export async function start(wasm: Uint8Array | URL): Promise<void> {
  if (!("WebAssembly" in globalThis)) throw new Error("this browser has no WebAssembly");
  const instantiate = async (): Promise<unknown> =>
    init({ module_or_path: await unpacked(wasm instanceof URL ? await fetched(wasm) : wasm) });
  started ??= instantiate().catch((error: unknown) => {
    started = undefined;
    throw error;
  });
  await started;
}

function bytesOf(file: Bytes): Uint8Array {
  if (typeof file === "string") return new TextEncoder().encode(file);
  return file instanceof Uint8Array ? file : new Uint8Array(file);
}

/** Objects become JSON, in which a date is written as an ISO time. */
export function fileOf(data: Data): Uint8Array {
  const isFile = typeof data === "string" || data instanceof Uint8Array || data instanceof ArrayBuffer;
  return bytesOf(isFile ? data : JSON.stringify(data));
}

export async function engineOf(options: Options): Promise<Engine> {
  const { story, files = {}, bundle } = options;
  if (bundle) return checkLayout(Engine.ofBundle(await unpacked(bundle)), options);
  if (typeof story !== "string") throw new Error("give the text of a story as `story`");
  const folder = new Folder();
  for (const [name, file] of Object.entries(files)) folder.add(name, bytesOf(file));
  return checkLayout(Engine.ofStory(story, folder), options);
}
