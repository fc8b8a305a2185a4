// The script of an exported page: assets/pages/live.html holds what it reads.

import { mountWith } from "./player.js";
import type { Options, Player } from "./types.js";

declare global {
  interface Window {
    vizmorph: {
      /** Resolves with the player, or with nothing where the page shows stills in its place. */
      ready: Promise<Player | undefined>;
      seek: (position: number) => Promise<void>;
    };
  }
  interface Uint8ArrayConstructor {
    fromBase64?: (text: string) => Uint8Array;
  }
}

function part(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has lost its ${id}`);
  return element;
}

function takeText(id: string): string {
  const text = part(id).textContent;
  part(id).remove();
  return text;
}

/** An xz file, whose length is a multiple of four. Twin: `base91` in `src/export/live.rs`. */
function fromBase91(text: string): Uint8Array {
  const digit = (index: number): number => text.charCodeAt(index) - (text.charCodeAt(index) > 60 ? 36 : 35);
  const bytes = new Uint8Array(Math.floor((text.length * 13) / 64) * 4);
  let [bits, count, filled] = [0, 0, 0];
  for (let index = 0; index < text.length; index += 2) {
    bits |= (digit(index) + 91 * digit(index + 1)) << count;
    for (count += 13; count >= 8; count -= 8, bits >>= 8) bytes[filled++] = bits;
  }
  return bytes;
}

function fromBase64(text: string): Uint8Array {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  const letters = atob(text);
  return new Uint8Array(letters.length).map((_, index) => letters.charCodeAt(index));
}

function showStills(error: unknown): undefined {
  part("player").hidden = true;
  part("stills").hidden = false;
  part("cause").textContent = `These are stills: ${error instanceof Error ? error.message : String(error)}.`;
}

/** An address may end in `#step=3`. Steps count from 1 there, as on the page's own counter. */
async function goToLinkedStep(player: Player): Promise<void> {
  const stop = player.stops[Number(new URLSearchParams(location.hash.slice(1)).get("step")) - 1];
  if (stop !== undefined) await player.seek(stop);
}

async function play(): Promise<Player> {
  const bundle = fromBase64(takeText("bundle"));
  // A gzip file ends with its checksum. So a page that is exported anew with other content starts afresh.
  const keepAs = `${location.pathname} ${bundle.slice(-8).join(".")}`;
  const layout = part("player").dataset.layout === "scroll" ? "scroll" : "slides";
  const options: Options = { bundle, keepAs, layout, keys: window, onError: showStills };
  const player = await mountWith(part("player"), options, fromBase91(takeText("engine")));
  addEventListener("hashchange", () => void goToLinkedStep(player).catch(showStills));
  await goToLinkedStep(player);
  return player;
}

const ready = play().catch(showStills);
window.vizmorph = { ready, seek: async (position): Promise<void> => (await ready)?.seek(position) };
